import { groupBy, maximum } from '@/lib/base/collections';
import { formatCount, formatDay, formatNumber, formatRoughMoney } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import { DAY, dayOf } from '@/lib/base/time';
import { addCosts, scaleCost, totalOf } from '@/lib/model/charge';
import { isClassic } from '@/lib/model/workload';
import { hasFailed } from '@/lib/workloads/job/runs';
import type { OfKind } from '@/lib/workloads/kinds';
import { workloadRule, type RuleContext } from './engine/rule';
import { costedRuns, medianOf, type CostedRun } from './evidence/runs';
import { duration } from './evidence/wording';

type Context = RuleContext<'lostShare' | 'lostMoney' | 'runaway' | 'timeout' | 'curedDays'>;

/** Fewer good runs do not show what is usual. */
const LEAST_USUAL_RUNS = 4;
/** Large runs that are more common than this are part of the job, such as a weekly full load. */
const MOST_RUNAWAY_SHARE = 0.1;
/** It is cured once so many more failures would have come at the earlier rate. */
const FAILURES_MISSED = 4;
const TIMEOUT_STEP_MINUTES = 5;

export const failedRuns = workloadRule({
  id: 'failed-runs',
  name: 'Failed runs',
  looksFor: 'Money spent on runs that fail or run away',
  kinds: ['job'],
  needs: ['runs'],
  pricesSaving: true,
  evidence: {
    runs: ['Runs seen'],
    runsWithFailures: ['Runs with a failure'],
    runawayRuns: ['Runs that went on far too long'],
    usualRunCost: ['A run usually costs', 'money'],
    terminationCodes: ['Why they failed', { code: ['Databricks’ reason'], attempts: ['Attempts'] }],
  },
  thresholds: {
    lostShare: { label: 'Failures cost at least', unit: "% of the job's cost", fallback: 5, min: 0, max: 100 },
    lostMoney: { label: 'Or at least', unit: 'a month', fallback: 100, min: 0, max: 1e6 },
    runaway: { label: 'A run has run away from', unit: 'times the usual cost', fallback: 5, min: 2, max: 1000 },
    timeout: { label: 'The advised timeout is', unit: 'times the longest good run', fallback: 2, min: 1.1, max: 20 },
    curedDays: { label: 'Failures can count as cured after', unit: 'days', fallback: 5, min: 1, max: 30 },
  },
  prepare: ({ workloads }) =>
    new Set(
      workloads.flatMap((each) =>
        isClassic(each) ? each.clusterIds : each.compute === 'warehouse' ? [each.ref.id] : [],
      ),
    ),
  check(workload, context) {
    // A stream's run did its work before it failed.
    if (workload.streaming) return 'not-applicable';
    const { limits, window, currency } = context;
    // The bill names no serverless compute, so its tasks are those that ran on no cluster or warehouse.
    const ofJob = workload.compute === 'serverless' ? context.jobTasks : undefined;
    const runs = costedRuns(
      workload,
      ofJob?.filter((task) => !task.computeIds.some((id) => context.prepared.has(id))),
    );
    if (!runs.length) return { needs: 'runs' };
    const good = runs.filter(({ run, lostShare }) => run.result === 'SUCCEEDED' && lostShare === 0);
    const usual = good.length >= LEAST_USUAL_RUNS ? medianOf(good, ({ cost }) => totalOf(cost)) : null;
    const large = usual ? runs.filter(({ cost }) => totalOf(cost) >= limits.runaway * usual) : [];
    const rare = large.length <= Math.max(1, MOST_RUNAWAY_SHARE * runs.length);
    const longestGood = maximum(good.filter((each) => !rare || !large.includes(each)).map(({ run }) => run.minutes));
    const present = (workload.job?.timeoutSeconds ?? 0) / 60;
    // A run that the present timeout would have stopped cannot happen again.
    const runaways = rare
      ? large.filter(({ run, lostShare }) => lostShare === 0 && !(present && run.minutes > present))
      : [];
    const failures = openFailures(runs, workload, context);

    const monthly = (parts: [CostedRun, number][]) =>
      scaleCost(addCosts(parts.map(([{ cost }, share]) => scaleCost(cost, share))), window.toMonthly);
    const failed = monthly(failures.map((each) => [each, each.lostShare]));
    const excess = monthly(runaways.map((each) => [each, 1 - (usual ?? 0) / totalOf(each.cost)]));
    const matters =
      totalOf(failed) >= Math.min(limits.lostMoney, (limits.lostShare / 100) * totalOf(workload.monthlyCost));
    if (!runaways.length && !(totalOf(failed) > 0 && matters)) return [];

    const codes = terminationCodes(failures);
    const [worst] = runaways.toSorted((a, b) => totalOf(b.cost) - totalOf(a.cost));
    const advised =
      longestGood && good.length >= LEAST_USUAL_RUNS
        ? Math.ceil((longestGood * limits.timeout) / TIMEOUT_STEP_MINUTES) * TIMEOUT_STEP_MINUTES
        : null;
    const timeout = advised && (!present || (worst && advised < present)) ? advised : null;
    const times = worst && formatNumber(totalOf(worst.cost) / (usual ?? 1));
    return [
      {
        title:
          totalOf(excess) > totalOf(failed)
            ? `One run cost ${times} times the usual`
            : `${formatNumber(failures.length)} of ${formatCount(runs.length, 'run')} failed or needed a retry`,
        summary: sentences(
          failures.length &&
            `Failed attempts in ${formatCount(failures.length, 'run')} cost ${formatRoughMoney(totalOf(failed), currency)} a month.`,
          codes[0] && `The reason that Databricks gives most often is the code ${codes[0].code}.`,
          worst &&
            `Run ${worst.run.runId} on ${formatDay(dayOf(worst.run.start))} took ${duration(worst.run.minutes)} and cost ${formatRoughMoney(totalOf(worst.cost), currency)}, against a usual ${formatRoughMoney(usual ?? 0, currency)}.`,
        ),
        action: sentences(
          failures.length && `Open run ${failures.at(-1)?.run.runId}, the latest with a failure, and fix its cause.`,
          worst && `Find out why run ${worst.run.runId} took so long.`,
          timeout && `Set a timeout of ${duration(timeout)}, so that a run that hangs is stopped.`,
        ),
        risk: timeout
          ? 'A timeout also stops a run that is rightly long, such as a backfill.'
          : 'Fixing the cause carries no risk.',
        checks: those(
          worst?.run.result === 'SUCCEEDED' &&
            `Run ${worst.run.runId} succeeded. If it was a planned backfill, nothing was lost.`,
          'The saving assumes that this would go on at the same rate.',
        ),
        severeRisk: runs.slice(-LEAST_USUAL_RUNS).every(({ run }) => hasFailed(run)),
        confidence: 'measured',
        evidence: {
          runs: runs.length,
          runsWithFailures: failures.length,
          runawayRuns: runaways.length,
          usualRunCost: usual,
          terminationCodes: codes,
        },
        change: timeout ? { kind: 'job-timeout', seconds: timeout * 60 } : null,
        saving: {
          lever: 'other',
          lines: [
            { label: 'Attempts that failed or timed out', cost: failed },
            { label: 'Runs that ran away, beyond the usual cost', cost: excess },
          ].filter((line) => totalOf(line.cost) > 0),
        },
      },
    ];
  },
});

/** None once the job has run cleanly since an edit, or for longer than luck would explain. */
function openFailures(runs: CostedRun[], { job }: OfKind<'job'>, { window, limits }: Context): CostedRun[] {
  const failures = runs.filter((each) => each.lostShare > 0);
  const last = failures.at(-1);
  if (!last || window.end - last.run.end < limits.curedDays * DAY) return failures;
  const clean = runs.length - 1 - runs.indexOf(last);
  const rate = failures.length / (runs.indexOf(last) + 1);
  const edited = job !== null && job.changeTime > last.run.end && clean >= LEAST_USUAL_RUNS;
  return edited || clean * rate >= FAILURES_MISSED ? [] : failures;
}

function terminationCodes(failures: CostedRun[]): { code: string; attempts: number }[] {
  const codes = failures.flatMap(({ run }) =>
    run.attempts.filter(hasFailed).flatMap((attempt) => attempt.terminationCode ?? []),
  );
  return [...groupBy(codes, (code) => code)]
    .map(([code, { length }]) => ({ code, attempts: length }))
    .sort((a, b) => b.attempts - a.attempts);
}
