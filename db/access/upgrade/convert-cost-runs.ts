import type { Day } from '@/lib/base/time';
import { quantityOf, triplesOf } from '@/lib/cost/packed-quantities';
import type { RunLine } from '@/lib/cost/run-columns';
import { saveRunLines } from '../../cost/run-lines';
import type { Conversion } from './conversion';

type Id = string | null;

/** Format 1 has a list of lines, and format 2 has packed quantities in base64 with the cluster and job of each. */
type ClusterDay =
  [groupId: number, clusterId: Id, jobId: Id, quantity: string][] | { triples: string; clusterIds: Id[]; jobIds: Id[] };

/** So that cost by cluster and by job is there before each day has been rolled up again. */
export const COST_RUNS: Conversion = {
  name: 'the cost of each run',
  format: 3,
  tables: ['cost_cluster_days'],
  prepare(store) {
    const takeOne = store.$client.prepare<[], { day: Day; lines: string }>(
      'delete from old_cost_cluster_days where day = (select min(day) from old_cost_cluster_days) returning day, lines',
    );
    return () => {
      const row = takeOne.get();
      if (row) saveRunLines(store, 'usage', row.day, linesOf(JSON.parse(row.lines) as ClusterDay));
      return row ? 1 : 0;
    };
  },
};

function linesOf(stored: ClusterDay): RunLine[] {
  if (Array.isArray(stored))
    return stored.map(([groupId, clusterId, jobId, quantity]) => ({
      groupId,
      clusterId,
      jobId,
      quantity: BigInt(quantity),
    }));
  const triples = triplesOf(Buffer.from(stored.triples, 'base64'));
  return stored.clusterIds.map((clusterId, place) => ({
    ...{ groupId: triples[3 * place] as number, clusterId, jobId: stored.jobIds[place] as Id },
    quantity: quantityOf(triples[3 * place + 1] as number, triples[3 * place + 2] as number),
  }));
}
