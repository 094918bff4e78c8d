import { groupBy } from '@/lib/base/collections';
import { matcherOf } from '@/lib/base/text-search';
import { ownerLabel } from '@/lib/model/subject';
import { readCostReport } from '../../cost/cost-report';
import { WORKLOAD_PARTS, workloads } from '../../schema/analysis';
import type { Store } from '../../store';
import { listBilledWorkloads, workloadMatcher, type BilledWorkload } from './billed-workloads';
import { searchOthers, type FoundOther } from './search-others';

interface FoundWorkload extends BilledWorkload {
  /** It is in the latest analysis, and so has a page. */
  analysed: boolean;
}

export interface FoundName {
  name: string;
  /** Null without usage. */
  cost: number | null;
}

interface SearchResults {
  workloads: FoundWorkload[];
  owners: FoundName[];
  teams: FoundName[];
  others: FoundOther[];
}

/** The id of a cluster or a job that existed for one run. Only a slower rollup holds those. */
const ID_OF_ONE_RUN = { cluster: /^\d{4}-\d{6}-[\w-]+$/, job: /^\d{3,}$/ };

/** Within the store's scope and over all stored days. An exact name comes first, and then the costliest. */
export function search(store: Store, text: string): SearchResults {
  const wanted = text.trim().toLowerCase();
  if (wanted === '') return { workloads: [], owners: [], teams: [], others: [] };
  const matches = matcherOf(wanted);
  const all = listEveryWorkload(store);
  const named = all.filter(workloadMatcher(store, wanted));
  const isExact = ({ name, id }: FoundWorkload): number => Number(name.toLowerCase() === wanted || id === wanted);
  const namesOf = (by: 'owner' | 'team'): FoundName[] => {
    const costs = new Map(readCostReport(store, { by }).rows.map(({ key, cost }) => [key, cost]));
    return [...new Set([...costs.keys(), ...all.map((workload) => workload[by])])].flatMap((name) =>
      name !== null && matches(name, by === 'owner' ? ownerLabel(name) : null)
        ? [{ name, cost: costs.get(name) ?? null }]
        : [],
    );
  };
  return {
    workloads: named.length > 0 ? named.sort((a, b) => isExact(b) - isExact(a)) : ranUnderId(store, wanted, all),
    owners: namesOf('owner'),
    teams: namesOf('team'),
    others: searchOthers(store, wanted),
  };
}

/** The analysis knows owners better than the bill does, and also knows compute that has no bill yet. */
function listEveryWorkload(store: Store): FoundWorkload[] {
  const { resourceKey, workspaceId, owner, team, kind, name } = workloads;
  const rows = store
    .select({ resourceKey, workspaceId, owner, team, kind, name, id: WORKLOAD_PARTS.id })
    .from(workloads)
    .orderBy(resourceKey, workloads.key)
    .all();
  const found = new Map(
    listBilledWorkloads(store).map((its): [string, FoundWorkload] => [its.resourceKey, { ...its, analysed: false }]),
  );
  for (const [key, [row]] of groupBy(rows, (its) => its.resourceKey)) {
    found.set(key, { ...row, cost: found.get(key)?.cost ?? null, analysed: true });
  }
  return [...found.values()];
}

function ranUnderId(store: Store, id: string, all: FoundWorkload[]): FoundWorkload[] {
  const by = (['cluster', 'job'] as const).find((kind) => ID_OF_ONE_RUN[kind].test(id));
  if (!by) return [];
  const keys = listBilledWorkloads(store, { filters: [{ by, keys: [id] }] }).map(({ resourceKey }) => resourceKey);
  return all.filter(({ resourceKey }) => keys.includes(resourceKey));
}
