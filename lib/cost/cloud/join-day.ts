// Gives each line of a day's cloud bills to the usage that ran it up. No money is lost or made on the way.
import { apportion, sumOf } from '@/lib/base/apportion';
import { groupBy, sum } from '@/lib/base/collections';
import { divideRounded, ONE, toAmount, toFloat, type Billionths } from '@/lib/base/money';
import { dayOf, type Day, type Instant } from '@/lib/base/time';
import type { CloudDelivery, CloudLine, CloudProvider } from '@/lib/model/cloud-bill';
import { VMS_WITHOUT_USAGE } from '@/lib/model/product-name';
import type { CostGroup } from '../cost-group';
import type { RunIds } from '../day-rollup';
import type { NodeCatalog } from '../nodes/catalog';
import { tableRate } from '../pricing';
import { payersAmong, type DayUsage, type Payer, type UsageLine } from './day-usage';
import { splitPool, type PoolTime } from './pool-split';

export type BilledLine = CloudLine & Pick<CloudDelivery, 'provider' | 'currency' | 'through'>;

export interface CloudCharge extends RunIds {
  group: CostGroup;
  amount: Billionths;
}

/** Databricks' VMs that name no workload. The estimate stands for the same VMs, so they count in no total. */
export interface UntaggedVms {
  provider: CloudProvider;
  currency: string;
  amount: number;
}

export interface JoinedDay {
  charges: CloudCharge[];
  /** How much of each usage line has its VMs billed, and so needs no estimate. */
  covered: Map<UsageLine, Billionths>;
  billedPools: string[];
  untaggedVms: UntaggedVms[];
}

export interface JoinSources {
  day: Day;
  usage: DayUsage;
  /** Of the day before and the day after. A VM starts before its first DBU, and a disk outlives its last. */
  around(): DayUsage[];
  /** False when no usage at all is stored for the day. */
  hasUsage: boolean;
  catalog: NodeCatalog;
  poolTimeOf(poolId: string): PoolTime;
  /** The share of a line's DBUs that came before a time of the day. */
  shareBefore(line: UsageLine, time: Instant): number;
  /** These three are for a charge that no usage stands behind. */
  overheadGroupOf(line: BilledLine): CostGroup;
  strayGroupOf(line: BilledLine): CostGroup;
  poolGroupOf(line: BilledLine, users: Payer[]): CostGroup;
}

export function joinDay(lines: BilledLine[], sources: JoinSources): JoinedDay {
  const joined: JoinedDay = { charges: [], covered: new Map(), billedPools: [], untaggedVms: [] };
  const ofWorkloads = lines.filter(({ part }) => part === 'workloads');
  const mayBeAWarehouse = unnamedWarehouseTest(ofWorkloads, sources);
  const ofUnnamedWarehouses: BilledLine[] = [];
  const billedClusters = new Set(ofWorkloads.map(({ clusterId }) => clusterId));
  for (const alike of groupBy(ofWorkloads, subjectOf).values()) {
    if (alike.every(mayBeAWarehouse)) {
      ofUnnamedWarehouses.push(...alike);
      continue;
    }
    const [line] = alike;
    const usage =
      line.poolId && !line.warehouseId
        ? joinPool(alike, sources, joined, billedClusters)
        : joinWorkload(alike, sources, joined);
    // A disk or an address alone says nothing of the VMs.
    if (alike.some(({ category }) => category === 'vm')) cover(usage, line, sources, joined);
  }
  const overhead = [...lines.filter(({ part }) => part === 'overhead'), ...ofUnnamedWarehouses];
  const estimated = new Set(
    sources.usage.all.filter((line) => !joined.covered.has(line)).map(({ group }) => group.cloud),
  );
  const isEstimated = ({ category, provider }: BilledLine) =>
    category === 'vm' && (estimated.has(provider.toUpperCase()) || estimated.has(null));
  for (const line of overhead.filter((its) => !isEstimated(its)))
    joined.charges.push(chargeOn({ ...NO_RUN, group: sources.overheadGroupOf(line) }, line, line.cost, 'overhead'));
  for (const untagged of groupBy(
    overhead.filter(isEstimated),
    ({ provider, currency }) => provider + currency,
  ).values()) {
    const [{ provider, currency }] = untagged;
    joined.untaggedVms.push({ provider, currency, amount: toAmount(costOf(untagged)) });
  }
  return joined;
}

type Alike = [BilledLine, ...BilledLine[]];

const NO_RUN: RunIds = { clusterId: null, jobId: null };

function subjectOf(line: BilledLine): string {
  const { currency, warehouseId, poolId, clusterId, jobId, pipelineId, workspaceId } = line;
  return JSON.stringify([currency, warehouseId ?? poolId ?? clusterId ?? [jobId, pipelineId, workspaceId]]);
}

/**
 * Without their own tag, a warehouse's VMs show only a cluster id, which its usage lacks. As a cluster without usage
 * they would count beside the warehouse's estimate. Azure exports every tag.
 */
function unnamedWarehouseTest(lines: BilledLine[], { usage, around }: JoinSources): (line: BilledLine) => boolean {
  const withUsage = new Set(usage.all.flatMap(({ group }) => (group.warehouseId ? [group.cloud] : [])));
  const withTag = new Set(lines.flatMap(({ warehouseId, provider }) => (warehouseId ? provider : [])));
  return (line) =>
    line.provider !== 'azure' &&
    !withTag.has(line.provider) &&
    (withUsage.has(line.provider.toUpperCase()) || withUsage.has(null)) &&
    !(line.poolId ?? line.jobId ?? line.pipelineId) &&
    usageOf(line, usage).length === 0 &&
    around().every((other) => usageOf(line, other).length === 0);
}

/** Returns the usage of the day that these lines pay for. */
function joinWorkload(alike: Alike, sources: JoinSources, { charges }: JoinedDay): UsageLine[] {
  // A disk may carry fewer tags than its VM.
  const line = alike.find(({ jobId, pipelineId }) => jobId ?? pipelineId) ?? alike[0];
  const own = usageOf(line, sources.usage);
  const payers = firstWithAny(
    () => payersAmong(own),
    () => payersAmong(sources.around().flatMap((usage) => usageOf(line, usage))),
    // Another run of the same job or pipeline tells whose it is.
    () => payersAmong(usageOfParent(line, sources.usage)).map((payer) => ({ ...payer, clusterId: line.clusterId })),
    () => [{ group: sources.strayGroupOf(line), clusterId: line.clusterId, jobId: line.jobId, dbus: ONE }],
  );
  const amounts = apportion(
    costOf(alike),
    payers.map(({ dbus }) => dbus),
  );
  payers.forEach((payer, place) => charges.push(chargeOn(payer, line, amounts[place] as bigint)));
  return own;
}

/** A warehouse's VMs have a cluster id too, which its usage lacks. */
function usageOf(line: BilledLine, usage: DayUsage): UsageLine[] {
  if (line.warehouseId) return usage.withId('warehouseId', line.warehouseId);
  return firstWithAny(
    () => usage.withId('clusterId', line.clusterId),
    () => usageOfParent(line, usage).filter(({ clusterId }) => clusterId === null || line.clusterId === null),
  );
}

/** Job ids are unique only within a workspace. */
function usageOfParent({ pipelineId, jobId, workspaceId }: BilledLine, usage: DayUsage): UsageLine[] {
  const lines = pipelineId ? usage.withId('pipelineId', pipelineId) : usage.withId('jobId', jobId);
  return firstWithAny(
    () => lines.filter(({ group }) => group.workspaceId === workspaceId),
    () => lines,
  );
}

function joinPool(
  alike: Alike,
  sources: JoinSources,
  joined: JoinedDay,
  billedClusters: Set<string | null>,
): UsageLine[] {
  const [line] = alike;
  const poolId = line.poolId as string;
  const { usage, catalog, hasUsage } = sources;
  const time = sources.poolTimeOf(poolId);
  const placed = [...time.placedHours.keys()].flatMap((clusterId) => usage.withId('clusterId', clusterId));
  const vms = alike.filter(({ category }) => category === 'vm');
  // The legacy usage file, which alone has machine hours, names no pool. Its clusters would be estimated as well.
  const mayHaveDrawn = ({ group, clusterId }: UsageLine) =>
    group.measure !== 'billed' &&
    !billedClusters.has(clusterId) &&
    vms.some(({ nodeType }) => nodeType === group.nodeType);
  const own = firstWithAny(
    () => [...new Set([...usage.withId('poolId', poolId), ...placed])],
    () => usage.all.filter(mayHaveDrawn),
  );
  const { users, idle, unknown } = splitPool({
    ...{ users: payersAmong(own), time, hasUsage, billedHours: sum(vms, ({ hours }) => hours) },
    nodeHoursOf({ group, dbus }) {
      const nodeType = group.nodeType ?? vms[0]?.nodeType ?? null;
      const rate = tableRate({ ...group, nodeType }, group.product === 'ALL_PURPOSE', catalog);
      return rate === null ? null : toFloat(dbus) / rate;
    },
  });
  const weights = [idle, unknown, ...users.map(({ weight }) => weight)].map((weight) =>
    BigInt(Math.ceil(weight * Number(ONE))),
  );
  const [ofIdle = 0n, ofUnknown = 0n, ...ofUsers] = apportion(costOf(alike), weights);
  const nearby = [...own, ...sources.around().flatMap((other) => other.withId('poolId', poolId))];
  const pool = sources.poolGroupOf(line, payersAmong(nearby));
  joined.charges.push(
    chargeOn({ ...NO_RUN, group: pool }, line, ofIdle, 'idle'),
    chargeOn({ ...NO_RUN, group: { ...pool, sku: VMS_WITHOUT_USAGE, product: VMS_WITHOUT_USAGE } }, line, ofUnknown),
    ...users.map(({ payer }, place) => chargeOn(payer, line, ofUsers[place] as bigint)),
  );
  if (vms.length > 0) joined.billedPools.push(poolId.toLowerCase());
  return own;
}

/** A bill that stops within the day leaves the later usage to the estimate. */
function cover(
  usage: UsageLine[],
  { through }: BilledLine,
  { day, shareBefore }: JoinSources,
  { covered }: JoinedDay,
): void {
  for (const line of usage) {
    const share = through !== null && dayOf(through) === day ? shareBefore(line, through) : 1;
    covered.set(line, divideRounded(line.quantity * BigInt(Math.round(share * Number(ONE))), ONE));
  }
}

function chargeOn(
  { group, clusterId, jobId }: Omit<Payer, 'dbus'>,
  { currency }: BilledLine,
  amount: Billionths,
  part?: 'idle' | 'overhead',
): CloudCharge {
  return { group: { ...group, cloudBill: { currency, part } }, clusterId, jobId, amount };
}

const costOf = (lines: BilledLine[]): Billionths => sumOf(lines.map(({ cost }) => cost));

function firstWithAny<Item>(...lists: (() => Item[])[]): Item[] {
  for (const list of lists) {
    const items = list();
    if (items.length > 0) return items;
  }
  return [];
}
