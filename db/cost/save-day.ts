import { and, between, eq } from 'drizzle-orm';
import { memoized } from '@/lib/base/memoized';
import { addDays, type Day, type Instant } from '@/lib/base/time';
import { packDay } from '@/lib/cost/cluster-day';
import type { DayRollup, Dependency } from '@/lib/cost/day-rollup';
import { fingerprintOf } from '@/lib/workloads/billing/watched-directory';
import type { Directory } from '@/lib/workloads/descriptor/directory';
import { cloudDays, costClusterDays, costDays } from '../schema/cost';
import { pendingChanges } from '../schema/loads';
import { bumpRevision } from '../settings';
import { inTransaction, type Store } from '../store';

const NOTE_DEPENDENCY = `
  insert into cost_dependencies values (?, ?, ?, ?, ?, ?)
  on conflict do update set
    first_day = min(first_day, excluded.first_day), last_day = max(last_day, excluded.last_day),
    fingerprint = excluded.fingerprint`;

type Noted = [dependency: Dependency, fingerprint: string];

interface DayToSave extends DayRollup {
  day: Day;
  /** Null when the day has no usage left. */
  newestEnd: Instant | null;
  summarized: typeof costDays.$inferSelect.summarized;
}

const MOST_CACHED_GROUPS = 20_000;

/** For one refresh: it keeps the ids of groups and the fingerprints of dependencies from day to day. */
export function daySaver(store: Store, directory: Directory): (day: DayToSave) => void {
  const idOf = groupInterner(store);
  const fingerprints = new WeakMap<Dependency, string>();
  const fingerprinted = (dependency: Dependency): Noted => {
    const fingerprint = fingerprints.get(dependency) ?? fingerprintOf(dependency, directory);
    fingerprints.set(dependency, fingerprint);
    return [dependency, fingerprint];
  };
  return (day) => saveDay(store, day, day.dependencies.map(fingerprinted), idOf);
}

/** Replaces a day's rollups and clears its pending mark, all or nothing. */
function saveDay(
  store: Store,
  { day, newestEnd, summarized, lines }: DayToSave,
  noted: Noted[],
  idOf: (group: string) => number,
): void {
  const noteDependency = store.$client.prepare(NOTE_DEPENDENCY);
  inTransaction(store, () => {
    bumpRevision(store);
    store.delete(costDays).where(eq(costDays.day, day)).run();
    store.delete(costClusterDays).where(eq(costClusterDays.day, day)).run();
    // It takes back usage that is now gone. Until the day is joined again, its VMs are estimated.
    store.delete(cloudDays).where(eq(cloudDays.day, day)).run();
    store
      .update(cloudDays)
      .set({ fingerprint: '' })
      .where(between(cloudDays.day, addDays(day, -1), addDays(day, 1)))
      .run();
    store
      .delete(pendingChanges)
      .where(and(eq(pendingChanges.subject, 'day'), eq(pendingChanges.id, day)))
      .run();
    if (newestEnd === null) return;
    const packed = packDay(lines.map((line) => ({ ...line, groupId: idOf(line.group) })));
    store.insert(costDays).values({ day, newestEnd, summarized, quantities: packed.quantities }).run();
    store.insert(costClusterDays).values({ day, lines: packed.lines }).run();
    for (const [{ subject, id, workspaceId }, fingerprint] of noted)
      noteDependency.run(subject, id, workspaceId, day, day, fingerprint);
  });
}

export function groupInterner(store: Store): (group: string) => number {
  const find = store.$client.prepare<[string], number>('select id from cost_groups where attributes = ?').pluck();
  const add = store.$client.prepare<[string]>('insert into cost_groups (attributes) values (?)');
  return memoized((group) => find.get(group) ?? Number(add.run(group).lastInsertRowid), MOST_CACHED_GROUPS);
}
