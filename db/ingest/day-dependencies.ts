import { eq, notInArray } from 'drizzle-orm';
import type { Day } from '@/lib/base/time';
import type { Dependency } from '@/lib/cost/day-rollup';
import { dependencyHash, placeOfHash, type PackedDependencies } from '@/lib/cost/packed-dependencies';
import { bytesOf } from '@/lib/cost/packed-quantities';
import { rowWriter } from '../prepared';
import { costDayDependencies } from '../schema/cost';
import { pendingChanges } from '../schema/loads';
import type { Store } from '../store';

const saveRow = rowWriter(costDayDependencies);

export function saveDependencies(store: Store, day: Day, { workspaceIds, hashes, facts }: PackedDependencies): void {
  if (hashes.length === 0) store.delete(costDayDependencies).where(eq(costDayDependencies.day, day)).run();
  else saveRow(store, { day, workspaceIds, hashes: bytesOf(hashes), facts: bytesOf(facts) });
}

/** The days whose rollups stand unless something that they depend on has changed. */
export function readSettledDays(store: Store): Day[] {
  const { day } = costDayDependencies;
  const pending = store.select({ id: pendingChanges.id }).from(pendingChanges).where(eq(pendingChanges.subject, 'day'));
  const days = store.select({ day }).from(costDayDependencies).where(notInArray(day, pending)).orderBy(day).all();
  return days.map((row) => row.day);
}

export function readDependencyHashes(store: Store, day: Day): Float64Array {
  const hashes = store.$client.prepare<[Day], Buffer>('select hashes from cost_day_dependencies where day = ?').pluck();
  const { buffer, byteOffset, byteLength } = hashes.get(day) as Buffer;
  return new Float64Array(buffer, byteOffset, byteLength / Float64Array.BYTES_PER_ELEMENT);
}

/** Takes a place among the day's hashes. */
export function readDependencyFacts(
  store: Store,
  day: Day,
): (place: number) => { workspaceId: string; fingerprint: number } {
  const { workspaceIds, facts } = costDayDependencies;
  const row = store
    .select({ workspaceIds, facts })
    .from(costDayDependencies)
    .where(eq(costDayDependencies.day, day))
    .get();
  return (place) => ({
    workspaceId: row?.workspaceIds[row.facts.readUInt32LE(8 * place)] as string,
    fingerprint: row?.facts.readUInt32LE(8 * place + 4) as number,
  });
}

/** Of anything that has had usage. The first call reads the hashes of all days. */
export function billedWorkspaceFinder(store: Store): (thing: Pick<Dependency, 'subject' | 'id'>) => string | null {
  let days: { day: Day; hashes: Float64Array }[] | undefined;
  return (thing) => {
    days ??= readSettledDays(store).map((day) => ({ day, hashes: readDependencyHashes(store, day) }));
    const hash = dependencyHash(thing);
    const found = days.find(({ hashes }) => placeOfHash(hashes, hash) >= 0);
    return found ? readDependencyFacts(store, found.day)(placeOfHash(found.hashes, hash)).workspaceId : null;
  };
}
