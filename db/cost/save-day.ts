import { and, between, eq } from 'drizzle-orm';
import { addDays, type Day, type Instant } from '@/lib/base/time';
import type { DayRollup, Dependency } from '@/lib/cost/day-rollup';
import { packDependencies, type PackedDependencies } from '@/lib/cost/packed-dependencies';
import { fingerprintOf } from '@/lib/workloads/billing/watched-directory';
import type { Directory } from '@/lib/workloads/descriptor/directory';
import { saveDependencies } from '../ingest/day-dependencies';
import { cloudDays, costDays } from '../schema/cost';
import { pendingChanges } from '../schema/loads';
import { bumpRevision } from '../settings';
import { inTransaction, type Store } from '../store';
import { doubtCloudDays, removeCloudDay } from './cloud-days';
import { removeRunLines, saveRunLines } from './run-lines';
import { groupInterner } from './stored-groups';
import { forgetSumsOfDay } from './stored-sums';

interface DayToSave extends DayRollup {
  day: Day;
  /** Null when the day has no usage left. */
  newestEnd: Instant | null;
  /** The keys of its tags that are new for each run. */
  runKeys: ReadonlySet<string>;
  summarized: typeof costDays.$inferSelect.summarized;
}

/** For one refresh: it keeps the ids of groups and the fingerprints of dependencies from day to day. */
export function daySaver(store: Store, directory: Directory): (day: DayToSave) => void {
  const interned = groupInterner(store);
  const fingerprints = new WeakMap<Dependency, number>();
  const fingerprinted = (dependency: Dependency): number => {
    const fingerprint = fingerprints.get(dependency) ?? fingerprintOf(dependency, directory);
    fingerprints.set(dependency, fingerprint);
    return fingerprint;
  };
  return (day) => saveDay(store, day, packDependencies(day.dependencies, fingerprinted), interned);
}

/** Replaces a day's rollups and clears its pending mark, all or nothing. */
function saveDay(
  store: Store,
  { day, newestEnd, summarized, lines, runKeys }: DayToSave,
  dependencies: PackedDependencies,
  interned: ReturnType<typeof groupInterner>,
): void {
  inTransaction(store, () => {
    bumpRevision(store);
    doubtCloudDays(store);
    store.delete(costDays).where(eq(costDays.day, day)).run();
    removeRunLines(store, 'usage', day);
    forgetSumsOfDay(store, 'usage', day);
    // It takes back usage that is now gone. Until the day is joined again, its VMs are estimated.
    removeCloudDay(store, day);
    store
      .update(cloudDays)
      .set({ fingerprint: '' })
      .where(between(cloudDays.day, addDays(day, -1), addDays(day, 1)))
      .run();
    store
      .delete(pendingChanges)
      .where(and(eq(pendingChanges.subject, 'day'), eq(pendingChanges.id, day)))
      .run();
    saveDependencies(store, day, dependencies);
    if (newestEnd === null) return;
    const quantities = saveRunLines(
      store,
      'usage',
      day,
      lines.map((line) => interned(line, runKeys)),
    );
    store.insert(costDays).values({ day, newestEnd, summarized, quantities }).run();
  });
}
