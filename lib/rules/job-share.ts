import { groupBy, sum } from '@/lib/base/collections';
import { formatCount, formatPercent } from '@/lib/base/format';
import { addDays, DAY, startOfDay } from '@/lib/base/time';
import type { Finding } from '@/lib/model/finding';
import { NO_WORKSPACE } from '@/lib/model/records';
import { resourceKey, type Subject } from '@/lib/model/subject';
import type { WorkloadOutline } from '@/lib/workloads/kinds';
import { mention, naming } from './engine/mentions';
import { estateRule, type Absence, type AbsenceFacts, type Draft, type Estate, type RuleContext } from './engine/rule';
import { mentioned, MOST_NAMED } from './evidence/wording';

type Sides = Estate['sides'];

/** Daily DBUs are rounded to six decimals, and exactly the target passes. */
const ROUNDING = 1e-7;
const MOST_CLUSTERS_NAMED = 10;
/** A workspace with no bill for this long may only have stopped being loaded. */
const QUIET_DAYS = 7;

export const jobShare = estateRule({
  id: 'job-share',
  name: 'Low job share',
  looksFor: 'Too much work at interactive prices',
  compute: ['all-purpose'],
  needs: [],
  evidence: {
    jobShare: ['Share on job compute', 'share'],
    target: ['Target', 'share'],
    jobDbus: ['DBUs on job compute'],
    interactiveDbus: ['DBUs on interactive compute'],
    trend: ['Week by week', { weekEnding: ['Week ending', 'day'], jobShare: ['Share on job compute', 'share'] }],
    clusters: ['The largest interactive clusters', { key: null, id: ['Id'], name: ['Name'], dbus: ['DBUs'] }],
  },
  proof: { whenAbsent },
  thresholds: { target: { label: 'Jobs should use at least', unit: '% of DBUs', fallback: 80, min: 0, max: 100 } },
  checkEstate: (clusters, context) =>
    [...groupBy(context.sides, (side) => side.workspaceId)].flatMap(([workspaceId, days]) => {
      const share = shareOf(days);
      if (share === null || workspaceId === NO_WORKSPACE) return [];
      const own = clusters.filter(({ ref }) => ref.workspaceId === workspaceId);
      const passes = share >= context.limits.target / 100 - ROUNDING;
      const outcome = passes ? [] : [draftFor(own, days, share, context)];
      return { subject: workspaceSubject(workspaceId, context), outcome };
    }),
});

/** Once a workspace's usage stops coming, the days that are left of it can pass by chance. */
function whenAbsent({ subject }: Finding, { usual, estate }: AbsenceFacts): Absence {
  const since = estate.window.end - QUIET_DAYS * DAY;
  const billedLately =
    estate.sides.some(({ workspaceId, day }) => workspaceId === subject.ref.id && startOfDay(day) >= since) ||
    estate.workloads.some((each) => each.ref.workspaceId === subject.ref.id && (each.billedUntil ?? 0) > since);
  return billedLately ? usual : { state: 'open' };
}

function workspaceSubject(id: string, { workspaces }: Estate): Subject {
  const key = resourceKey('workspace', id);
  const name = workspaces.get(id)?.name ?? `Workspace ${id}`;
  return { key, resourceKey: key, ref: { kind: 'workspace', id, workspaceId: id, name }, owner: null, team: null };
}

function shareOf(days: Sides): number | null {
  const jobs = Math.max(
    0,
    sum(days, (day) => day.jobDbus),
  );
  const interactive = Math.max(
    0,
    sum(days, (day) => day.interactiveDbus),
  );
  return jobs + interactive > ROUNDING ? jobs / (jobs + interactive) : null;
}

function draftFor(allPurpose: WorkloadOutline[], days: Sides, share: number, context: RuleContext<'target'>): Draft {
  const { window } = context;
  const target = context.limits.target / 100;
  const total = sum(days, (day) => day.jobDbus + day.interactiveDbus);
  const gapDbus = (target - share) * total;
  const clusters = clustersToClose(gapDbus, allPurpose);
  const weeks = groupBy(days, ({ day }) => Math.floor((startOfDay(window.asOf) - startOfDay(day)) / (7 * DAY)));
  const trend = [...weeks]
    .sort(([a], [b]) => b - a)
    .map(([weeksAgo, ofWeek]) => ({ weekEnding: addDays(window.asOf, -7 * weeksAgo), jobShare: shareOf(ofWeek) }));
  // Rounded down, so that a share just under the target is not shown as the target.
  const shown = formatPercent(Math.floor(share * 100 + ROUNDING) / 100);
  const names = mentioned(clusters.slice(0, MOST_NAMED).map(({ cluster }) => cluster));
  return {
    mentions: clusters.map(({ cluster }) => cluster),
    title: `Jobs are ${shown} of its work, against a target of ${formatPercent(target)}`,
    summary: `The rest ran at interactive prices. Moving ${formatCount(gapDbus * window.toMonthly, 'DBU')} a month to jobs would close the gap.`,
    action: names.length
      ? naming`Move scheduled work to job compute and stop idle time, starting with ${names}. The money is counted under their own findings.`
      : 'Run notebooks that are used on a schedule as jobs.',
    risk: 'A workspace that is meant for exploration may never reach the target.',
    confidence: 'measured',
    evidence: {
      jobShare: share,
      target,
      jobDbus: sum(days, (day) => day.jobDbus),
      interactiveDbus: sum(days, (day) => day.interactiveDbus),
      trend,
      clusters: clusters.map(({ cluster, dbus }) => ({
        key: cluster.key,
        id: cluster.ref.id,
        name: mention(cluster),
        dbus,
      })),
    },
  };
}

/** The largest all-purpose clusters, as many as it takes. */
function clustersToClose(gapDbus: number, clusters: WorkloadOutline[]) {
  const largestFirst = clusters
    .map((cluster) => ({ cluster, dbus: cluster.dbus }))
    .sort((a, b) => b.dbus - a.dbus)
    .slice(0, MOST_CLUSTERS_NAMED);
  return largestFirst.filter((_, index) => sum(largestFirst.slice(0, index), ({ dbus }) => dbus) < gapDbus);
}
