import { maximum, sum } from '@/lib/base/collections';
import { formatDay } from '@/lib/base/format';
import type { Day } from '@/lib/base/time';
import { dependenciesOfKept, repriceLines } from '@/lib/cost/kept-lines';
import { runTagKeysOf } from '@/lib/cost/run-tags';
import { rollUpDay, type TraceCache } from '@/lib/workloads/billing/roll-up-day';
import { parseGroup } from '@/lib/workloads/billing/trace-usage';
import { readDirectory } from '../ingest/directory';
import { readKeptLines } from '../ingest/pruned-days';
import { removeUnfinishedImports } from '../ingest/remove-import';
import { readUsageOfDay, type ContextCache } from '../ingest/usage-of-day';
import { tryLock } from '../runs';
import { costDays } from '../schema/cost';
import { pendingChanges } from '../schema/loads';
import type { Store } from '../store';
import { hasStaleCloudDays, refreshCloudDays } from './cloud-days';
import { readPriceList } from './price-list';
import { refreshSums } from './refresh-sums';
import { isRecognitionOutdated } from './rollup-state';
import { daySaver } from './save-day';
import { markStaleDays } from './stale-days';
import { removeEarlierGroups } from './stored-groups';
import { readStoredDays } from './usage-span';

/**
 * Redoes the days that loads have touched, each in a short transaction, and returns them. If it is cut off, the next
 * call goes on from there. The caller holds the data lock.
 */
export function refreshRollups(
  store: Store,
  onProgress?: (done: number, total: number) => void,
  notice?: (text: string) => void,
): Day[] {
  const prices = readPriceList(store);
  const directory = readDirectory(store);
  const days = markStaleDays(store, prices, directory);
  const contexts: ContextCache = new Map();
  const traces: TraceCache = new WeakMap();
  const saveDay = daySaver(store, directory);
  const rollUp = (day: Day, tell?: typeof notice) => {
    const records = readUsageOfDay(store, day, contexts, tell);
    // Most contexts are of one run.
    const used = new Set(records.map(({ context }) => context));
    for (const [id, context] of contexts) if (!used.has(context)) contexts.delete(id);
    const kept = readKeptLines(store, day);
    const newestEnd = maximum([...records.map(({ end }) => end), ...(kept ? [kept.newestEnd] : [])]);
    const { lines, dependencies } = rollUpDay(records, prices, directory, traces);
    const pruned = repriceLines(kept?.lines ?? [], prices, parseGroup);
    const summaries = sum(records, ({ context }) => Number(context.origin === 'summary'));
    const summarized: 'part' | 'all' | null =
      summaries === 0 ? null : summaries < records.length || kept ? 'part' : 'all';
    return {
      day,
      newestEnd,
      summarized,
      lines: [...pruned.lines, ...lines],
      dependencies: [...dependencies, ...dependenciesOfKept(pruned.lines)],
      exact: pruned.exact,
    };
  };
  const neighbour = neighbourOfFirst(store, days);
  let nearby = neighbour ? rollUp(neighbour).lines.map(({ group }) => group) : [];
  days.forEach((day, index) => {
    const rollup = rollUp(day, notice);
    const groups = rollup.lines.map(({ group }) => group);
    saveDay({ ...rollup, runKeys: runTagKeysOf(groups, nearby) });
    if (groups.length > 0) nearby = groups;
    if (!rollup.exact) {
      notice?.(
        `A price changes during ${formatDay(day)}, whose hours were pruned. Usage that spans the change takes one price.`,
      );
    }
    onProgress?.(index + 1, days.length);
  });
  refreshCloudDays(store, onProgress);
  removeEarlierGroups(store);
  refreshSums(store);
  return days;
}

/** The day with which the first is compared, to see which of its tags are new. */
function neighbourOfFirst(store: Store, [first, second]: Day[]): Day | undefined {
  if (first === undefined) return undefined;
  const stored = readStoredDays(store);
  return stored.findLast((day) => day < first) ?? second ?? stored.find((day) => day > first);
}

/** Rolls up what an interrupted job or an earlier release left behind. False when a job is loading now, so that figures may lag. */
export function catchUpRollups(store: Store): boolean {
  const pending = store.select().from(pendingChanges).limit(1).get();
  const outdated = isRecognitionOutdated(store) && store.select({ day: costDays.day }).from(costDays).limit(1).get();
  if (!pending && !outdated && !hasStaleCloudDays(store)) return true;
  const release = tryLock(store, 'data');
  if (!release) return false;
  try {
    removeUnfinishedImports(store);
    refreshRollups(store);
    return true;
  } finally {
    release();
  }
}
