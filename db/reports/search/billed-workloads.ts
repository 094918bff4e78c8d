import { toAmount } from '@/lib/base/money';
import { matcherOf } from '@/lib/base/text-search';
import type { Day } from '@/lib/base/time';
import { roughCost } from '@/lib/cost/amounts';
import type { CostSelection } from '@/lib/cost/cost-query';
import { ownerLabel } from '@/lib/model/subject';
import { cachedQuery } from '../../cache';
import { tallyCost } from '../../cost/tally-cost';
import { readWorkspaceNames } from '../../ingest/directory';
import type { SubjectFilter } from '../../lists';
import { workloads } from '../../schema/analysis';
import { wholeStore } from '../../scope';
import type { Store } from '../../store';

/** Anything that the bill names, however long ago it ran. */
export interface BilledWorkload {
  resourceKey: string;
  kind: string;
  id: string | null;
  workspaceId: string;
  name: string;
  owner: string | null;
  team: string | null;
  /** At list price. Null where none of its usage has a price. */
  cost: number | null;
}

/** The costliest first. */
export const listBilledWorkloads = cachedQuery(
  'billed workloads',
  (store: Store, selection: CostSelection = {}): BilledWorkload[] =>
    tallyCost(store, selection, { keyOf: (line) => line.workloadKey })
      .flatMap(({ key, line, amounts }): BilledWorkload[] => {
        if (key === null) return [];
        const { resource, workspaceId, owner } = line.group;
        const unpriced = amounts.cost === 0n && toAmount(amounts.unpricedDbus) !== 0;
        return [
          {
            resourceKey: key,
            kind: resource.kind,
            id: resource.id,
            workspaceId,
            name: line.name() ?? key,
            owner,
            team: line.team?.team ?? null,
            cost: unpriced ? null : roughCost(amounts),
          },
        ];
      })
      .sort((a, b) => (b.cost ?? 0) - (a.cost ?? 0) || a.resourceKey.localeCompare(b.resourceKey)),
);

export function withLastDays<Row extends { resourceKey: string }>(
  store: Store,
  rows: Row[],
): (Row & { lastDay: Day | null })[] {
  if (rows.length === 0) return [];
  const lastDays = new Map(
    readLastDays(
      store,
      rows.map(({ resourceKey }) => resourceKey),
    ),
  );
  return rows.map((row) => ({ ...row, lastDay: lastDays.get(row.resourceKey) ?? null }));
}

const readLastDays = cachedQuery('last days', (store: Store, keys: string[]): [string | null, Day][] => {
  const days = tallyCost(
    store,
    { filters: [{ by: 'workload', keys }] },
    { step: 'day', keyOf: (line) => line.workloadKey },
  );
  return [...new Map(days.map(({ key, period }) => [key, period]))];
});

const BILLED_KEYS = `select distinct attributes ->> '$.resource.key' from cost_groups`;

/** Compute that has cost but no place in the latest analysis, since it last ran before its days. */
export function listEarlierWorkloads(
  store: Store,
  { search, owner, team, workspaceId }: SubjectFilter,
): BilledWorkload[] {
  const keys = new Set(
    store
      .selectDistinct({ key: workloads.resourceKey })
      .from(workloads)
      .all()
      .map(({ key }) => key),
  );
  const matches = workloadMatcher(store, search ?? '');
  const billed = wholeStore(store).$client.prepare<[], string | null>(BILLED_KEYS).pluck().all();
  const others = billed.filter((key) => key === null || !keys.has(key));
  // A group of format 2 may tell its workload only when it is read.
  const filters = others.includes(null) ? [] : [{ by: 'workload' as const, keys: others }];
  return (others.length === 0 ? [] : listBilledWorkloads(store, { filters })).filter(
    (its) =>
      !keys.has(its.resourceKey) &&
      matches(its) &&
      its.owner === (owner ?? its.owner) &&
      its.team === (team ?? its.team) &&
      its.workspaceId === (workspaceId ?? its.workspaceId),
  );
}

export function workloadMatcher(store: Store, text: string): (workload: BilledWorkload) => boolean {
  const [matches, workspaceNames] = [matcherOf(text), readWorkspaceNames(store)];
  return ({ name, id, owner, team, workspaceId }) =>
    matches(name, id, owner, ownerLabel(owner), team, workspaceNames.get(workspaceId));
}
