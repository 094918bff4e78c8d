import { groupBy } from '@/lib/base/collections';
import { DAY, periodOf, startOfDay, type DayRange } from '@/lib/base/time';
import type { CostFilter } from '@/lib/cost/cost-query';
import type { CostLine } from '@/lib/cost/dimensions';
import { listTariff } from '@/lib/cost/pricing';
import type { Resource, Subject } from '@/lib/model/subject';
import { seesEverything } from '@/lib/model/viewer';
import { WINDOW_DAYS } from '@/lib/model/window';
import { versionAt, type Directory } from '@/lib/workloads/descriptor/directory';
import { AI_PRODUCTS, splitByRequests, type AiSpend } from '@/lib/workloads/endpoint/ai-cost';
import { PAY_PER_USE } from '@/lib/workloads/endpoint/kind';
import { serviceHours } from '@/lib/workloads/service/billed-hours';
import { tallyCost } from '../cost/tally-cost';
import { readUsageSpan, type UsageSpan } from '../cost/usage-span';
import { readDirectory } from '../ingest/directory';
import type { Store } from '../store';
import { readOutline } from './read-workload';
import { readRequestHours } from './request-hours';

export interface AiCost {
  spend: AiSpend[];
  /** Those of the bill that it covers. */
  products: string[];
}

/** All AI cost in the store's scope, or all the cost of one endpoint. */
export function readAiCost(store: Store, range: DayRange, endpoint?: Subject): AiCost {
  const span = readUsageSpan(store);
  if (!span) return { spend: [], products: [] };
  const filters: CostFilter[] = endpoint ? [{ by: 'workload', keys: [endpoint.resourceKey] }] : [];
  const isOneTeams = endpoint?.ref.clusterKey !== undefined;
  const partOf = isOneTeams ? endpoint.team && endpoint.ref.clusterKey : undefined;
  const isWanted = ({ product, resource }: CostLine['group']) =>
    endpoint ? resource.product === endpoint.ref.product : AI_PRODUCTS.test(product);
  const tallied = tallyCost(
    store,
    { ...range, filters, partOf },
    {
      step: 'day',
      keyOf: ({ group: { resource, product, sku, model, owner }, sharedFrom }) =>
        JSON.stringify([resource.key, resource.id, resource.product, product, sku, model, owner, sharedFrom]),
      tariffOf: (group) => (isWanted(group) ? listTariff(group) : null),
    },
  );

  const directory = readDirectory(store);
  // Who else calls a shared endpoint, or another team's, is not for everyone to see.
  const showsCallers = ({ group: { resource }, sharedFrom }: CostLine) =>
    sharedFrom === undefined &&
    (resource.product === 'MODEL_SERVING' ||
      (resource.product === PAY_PER_USE && seesEverything(store.scope) && !isOneTeams));
  const byEndpoint = groupBy(tallied, ({ line }) => {
    const { key, id, product } = line.group.resource;
    return showsCallers(line) && `${key} ${id} ${product}`;
  });
  const spend = [...byEndpoint].flatMap(([splits, rows]) => {
    const billed = rows.map(({ period, line, amounts: { cost, net, unpricedDbus } }) => ({
      ...asBilled(line, startOfDay(period), directory),
      ...{ cost, net, unpriced: unpricedDbus !== 0n },
    }));
    return splits ? withRequests(store, billed, rows[0].line.group.resource, range, span) : billed;
  });
  return { spend, products: [...new Set(tallied.map(({ line }) => line.group.product))].sort() };
}

function asBilled(line: CostLine, day: number, directory: Directory): Omit<AiSpend, 'cost' | 'net' | 'unpriced'> {
  const { resource, product, sku, model, owner } = line.group;
  const isEndpoint = resource.kind === 'endpoint';
  const isShared = resource.product === PAY_PER_USE;
  const versions =
    isEndpoint && product !== 'VECTOR_SEARCH' ? directory.endpoint(resource.workspaceId, resource.id) : [];
  const served = new Set(versionAt(versions, day + DAY - 1)?.entities.map(({ entityName }) => entityName));
  const [onlyModel] = served.size === 1 ? served : [];
  return {
    day,
    resource: { ...resource, name: line.name() ?? resource.name },
    model: model ?? onlyModel ?? (isShared && resource.name.startsWith('databricks-') ? resource.name : null),
    // The bill of an endpoint with capacity of its own names its owner, and not who calls it.
    user: isEndpoint && !isShared ? null : owner,
    idle: false,
    forCapacity: resource.product === 'MODEL_SERVING' && product === 'MODEL_SERVING' && !sku.includes('LAUNCH'),
  };
}

function withRequests(store: Store, spend: AiSpend[], endpoint: Resource, range: DayRange, span: UsageSpan): AiSpend[] {
  // The weeks around it tell a quiet range from one that was not tracked.
  const [shown, stored] = [periodOf(range), periodOf({ from: span.firstDay, to: span.lastDay })];
  const period = {
    start: Math.max(stored.start, shown.start - WINDOW_DAYS * DAY),
    end: Math.min(stored.end, shown.end + WINDOW_DAYS * DAY),
  };
  const requests = readRequestHours(store, endpoint, period);
  if (!requests?.length) return spend;
  const hours = serviceHours(readOutline(store, endpoint.key)?.bill ?? []);
  const costByHour = new Map([...hours].map(([hour, { cost }]) => [hour, cost]));
  return splitByRequests(spend, { requests, period, costByHour, billedUntil: span.newestEnd });
}
