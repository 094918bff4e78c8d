// Every run has a job id and a cluster id of its own, so a day keeps 16 bytes of each thing that it depends on.
import { hashOf } from '@/lib/base/text-hash';
import type { Dependency } from './day-rollup';

export interface PackedDependencies {
  workspaceIds: string[];
  /** In order. Two things with one hash only have a day redone without need. */
  hashes: Float64Array;
  /** Two numbers for each hash: the place of its workspace, and its fingerprint. */
  facts: Uint32Array;
}

export function dependencyHash({ subject, id }: Pick<Dependency, 'subject' | 'id'>): number {
  return hashOf(`${subject}/${id}`);
}

export function packDependencies(
  dependencies: Dependency[],
  fingerprintOf: (one: Dependency) => number,
): PackedDependencies {
  const sorted = [...new Set(dependencies)]
    .map((one) => ({ one, hash: dependencyHash(one) }))
    .sort((a, b) => a.hash - b.hash);
  const distinct = sorted.filter(({ one, hash }, place) => {
    const before = sorted[place - 1];
    return before?.hash !== hash || before.one.workspaceId !== one.workspaceId || before.one.ofJob !== one.ofJob;
  });
  const workspaceIds = [...new Set(distinct.map(({ one }) => one.workspaceId))];
  const places = new Map(workspaceIds.map((id, place) => [id, place]));
  return {
    workspaceIds,
    hashes: Float64Array.from(distinct, ({ hash }) => hash),
    facts: Uint32Array.from(distinct.flatMap(({ one }) => [places.get(one.workspaceId) as number, fingerprintOf(one)])),
  };
}

/** The places at which two lists in order have the same hash, with every pair of a hash that comes again. */
export function* matchingPlaces(left: Float64Array, right: Float64Array): Generator<[left: number, right: number]> {
  let from = 0;
  for (let at = 0; at < left.length; at += 1) {
    const hash = left[at] as number;
    while (from < right.length && (right[from] as number) < hash) from += 1;
    for (let other = from; right[other] === hash; other += 1) yield [at, other];
  }
}

/** Or -1. */
export function placeOfHash(hashes: Float64Array, hash: number): number {
  let [low, high] = [0, hashes.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((hashes[middle] as number) < hash) low = middle + 1;
    else high = middle;
  }
  return hashes[low] === hash ? low : -1;
}
