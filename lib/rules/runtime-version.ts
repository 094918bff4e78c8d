import { formatCount, formatDay } from '@/lib/base/format';
import { those } from '@/lib/base/sentences';
import { workloadRule } from './engine/rule';
import { ltsReleasedBy, parseRuntime, rankOf, supportOf } from './evidence/runtimes';

export const runtimeVersion = workloadRule({
  id: 'runtime-version',
  name: 'Runtime version',
  looksFor: 'Runtime that is unsupported, short-lived or far behind',
  compute: ['all-purpose', 'job'],
  needs: ['configuration'],
  widespread: true,
  evidence: {
    runtime: ['Runtime today'],
    cause: null,
    supportEnds: ['Last day of support', 'day'],
    releasesBehind: ['Long-term releases behind'],
  },
  proof: { settings: ['runtime'] },
  thresholds: {
    behind: { label: 'An all-purpose cluster is far behind from', unit: 'LTS releases', fallback: 4, min: 1, max: 20 },
  },
  check({ compute, config }, { window, limits }) {
    if (!config?.runtime) return { needs: 'configuration' };
    const runtime = parseRuntime(config.runtime);
    const support = runtime && supportOf(runtime);
    const releases = ltsReleasedBy(window.asOf);
    const target = releases.at(-1);
    if (!runtime || !support || !target || target.name === runtime.name) return 'not-applicable';

    const behind = releases.filter((release) => rankOf(release.name) > runtime.rank).length;
    const ended = support.ends < window.asOf;
    const cause = ended
      ? 'past-support'
      : compute === 'job'
        ? !support.lts && 'not-lts'
        : behind >= limits.behind && 'far-behind';
    if (!cause) return [];

    const name = `Runtime ${runtime.name}`;
    const [title, summary] = {
      'past-support': [
        `${name} is past support`,
        `Its support ${support.exact ? `ended on ${formatDay(support.ends)}` : 'has ended'}, so it gets no more security fixes.`,
      ],
      'not-lts': [
        `${name} is not a long-term release`,
        'It is supported for about six months. A long-term (LTS) release gives a job three years without a forced move.',
      ],
      'far-behind': [
        `${name} is ${formatCount(behind, 'long-term release')} behind`,
        'Newer runtimes often run the same work faster, and are supported for longer.',
      ],
    }[cause] as [string, string];
    return [
      {
        title,
        summary,
        action: `Move it to Runtime ${target.name} LTS, which is supported until ${formatDay(target.ends)}.`,
        risk: 'Another runtime brings other versions of Spark, Python and libraries, which can break code.',
        checks: those(
          'Run its work once on the new runtime first, and compare the results.',
          runtime.scala &&
            runtime.scala !== target.scala &&
            `JARs must be built for Scala ${target.scala}, not ${runtime.scala}.`,
          behind === 0 &&
            `Runtime ${target.name} is older than what it runs on now. If it needs newer features, wait for the next LTS release.`,
        ),
        severe: ended,
        confidence: 'measured',
        evidence: {
          runtime: config.runtime,
          cause,
          supportEnds: support.exact ? support.ends : null,
          releasesBehind: behind,
        },
        change: {
          kind: 'runtime',
          from: config.runtime,
          to: `${target.name}.x-${runtime.variant}scala${target.scala}`,
        },
      },
    ];
  },
});
