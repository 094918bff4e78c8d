import type { CostFilter } from './cost-query';
import type { CostLine } from './dimensions';
import { packQuantities } from './packed-quantities';
import type { ClusterLine } from './roll-up-day';

type Id = string | null;

/** A day's packed quantities, with the cluster and job of each triple. */
export interface ClusterDay {
  triples: Int32Array;
  clusterIds: Id[];
  jobIds: Id[];
}

const BILLION = 1e9;

/** A whole number of at most this many digits is read into a float exactly. */
const MOST_EXACT_DIGITS = 15;

/** Such ids are new for each run, so only the lines of a day have them, and groups do not. */
export function isRunId(attribute: string | undefined): boolean {
  return attribute === 'cluster' || attribute === 'job';
}

/** Packs the lines that pass the filters, which are all on cluster or job. */
export function clusterDayOf(lines: ClusterLine[], filters: CostFilter[]): ClusterDay {
  const triples: number[] = [];
  const clusterIds: Id[] = [];
  const jobIds: Id[] = [];
  for (const line of lines) {
    if (!filters.every(({ by, keys }) => keys.includes(by === 'cluster' ? line[1] : line[2]))) continue;
    if (line[3].length <= MOST_EXACT_DIGITS) {
      const quantity = Number(line[3]);
      const units = Math.trunc(quantity / BILLION);
      triples.push(line[0], units, quantity - units * BILLION);
    } else {
      triples.push(...packQuantities([[line[0], BigInt(line[3])]]));
    }
    while (3 * clusterIds.length < triples.length) {
      clusterIds.push(line[1]);
      jobIds.push(line[2]);
    }
  }
  return { triples: new Int32Array(triples), clusterIds, jobIds };
}

/** Spelled out: a spread would take longer than all the rest that is done for a line. */
export function lineOfCluster(line: CostLine, clusterId: Id = null, jobId: Id = null): CostLine {
  const { group, tags, team, workloadKey, name, workspaceName } = line;
  return { group, tags, team, workloadKey, name, workspaceName, clusterId, jobId };
}
