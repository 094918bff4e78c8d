import type { ClusterLine, GroupUsage, RunIds } from './day-rollup';
import { packQuantities, quantityOf, triplesOf } from './packed-quantities';

type Id = string | null;

/** A day's packed quantities in base64, with the cluster and job of each triple. Format 1 has a list of lines. */
export type StoredClusterDay = { triples: string; clusterIds: Id[]; jobIds: Id[] } | ClusterLine[];

/** A day's lines in both of their stored forms: by group, and by run. */
export function packDay(usage: GroupUsage[]): { quantities: Buffer; lines: StoredClusterDay } {
  const totals = new Map<number, bigint>();
  const lines = usage.map(({ groupId, clusterId, jobId, quantity }): ClusterLine => {
    totals.set(groupId, (totals.get(groupId) ?? 0n) + quantity);
    return [groupId, clusterId, jobId, String(quantity)];
  });
  return { quantities: Buffer.from(packQuantities(totals).buffer), lines: storedClusterDay(lines) };
}

export function storedClusterDay(lines: ClusterLine[]): StoredClusterDay {
  // A very large quantity takes several triples, so each is first packed under the place of its line.
  const triples = packQuantities(lines.map((line, place) => [place, BigInt(line[3])]));
  const [clusterIds, jobIds]: [Id[], Id[]] = [[], []];
  for (let at = 0; at < triples.length; at += 3) {
    const [groupId, clusterId, jobId] = lines[triples[at] as number] as ClusterLine;
    triples[at] = groupId;
    clusterIds.push(clusterId);
    jobIds.push(jobId);
  }
  return { triples: Buffer.from(triples.buffer).toString('base64'), clusterIds, jobIds };
}

export function usageOfClusterDay(stored: StoredClusterDay, keeps: (run: RunIds) => boolean): GroupUsage[] {
  if (Array.isArray(stored)) return usageOfClusterDay(storedClusterDay(stored), keeps);
  const triples = triplesOf(Buffer.from(stored.triples, 'base64'));
  const usage: GroupUsage[] = [];
  stored.clusterIds.forEach((clusterId, place) => {
    const jobId = stored.jobIds[place] as Id;
    if (!keeps({ clusterId, jobId })) return;
    const quantity = quantityOf(triples[3 * place + 1] as number, triples[3 * place + 2] as number);
    usage.push({ groupId: triples[3 * place] as number, clusterId, jobId, quantity });
  });
  return usage;
}
