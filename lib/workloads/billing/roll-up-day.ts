import { groupBy, sum } from '@/lib/base/collections';
import { fromFloat, type Billionths } from '@/lib/base/money';
import type { CostGroup } from '@/lib/cost/cost-group';
import type { DayRollup, Dependency } from '@/lib/cost/day-rollup';
import { pricedAt, type PriceList } from '@/lib/cost/price-list';
import type { UsageContext, UsageRecord } from '@/lib/model/records';
import type { Directory } from '../descriptor/directory';
import { traceUsage } from './trace-usage';
import { watchDirectory } from './watched-directory';

/** What is worked out once for the rows of one context and cluster. */
interface Traced extends ReturnType<typeof traceUsage> {
  dependencies: Dependency[];
  groups: Map<string, CostGroup>;
}

/** Usage without a cluster is traced alike day after day. Pass one for all days that share a directory. */
export type TraceCache = WeakMap<UsageContext, Traced>;

export function rollUpDay(
  records: UsageRecord[],
  prices: PriceList,
  directory: Directory,
  traces: TraceCache = new WeakMap(),
): DayRollup {
  const lines: DayRollup['lines'] = [];
  const dependencies: Dependency[] = [];
  const skus = new Set<string>();
  for (const [context, ofContext] of groupBy(records, (record) => record.context)) {
    skus.add(context.sku);
    for (const [cluster, ofCluster] of groupBy(ofContext, clusterOf)) {
      const traced = (cluster === null ? traces.get(context) : null) ?? trace(ofCluster[0], directory);
      if (cluster === null) traces.set(context, traced);
      dependencies.push(...traced.dependencies);
      lines.push(...rollUpCluster(ofCluster, prices, traced));
    }
  }
  for (const id of skus) dependencies.push({ subject: 'sku', id, workspaceId: '' });
  return { lines, dependencies };
}

function clusterOf({ clusterId, clusterName }: UsageRecord): string | null {
  return clusterName === null ? clusterId : `${clusterId}/${clusterName}`;
}

function trace(record: UsageRecord, directory: Directory): Traced {
  const watched = watchDirectory(directory);
  const { changeTimes, jobId, attributionAt } = traceUsage(record, watched);
  for (const one of watched.asked) if (one.subject === 'cluster') one.ofJob = record.context.jobId !== null;
  return { changeTimes, jobId, attributionAt, dependencies: watched.asked, groups: new Map() };
}

/** Rows of one context and cluster are attributed alike, until one of the things that they belong to changes. */
function rollUpCluster(records: UsageRecord[], prices: PriceList, traced: Traced): DayRollup['lines'] {
  const { changeTimes, jobId, attributionAt, groups } = traced;
  const alike: { era: number; price: Billionths | null; same: [UsageRecord, ...UsageRecord[]] }[] = [];
  for (const record of records) {
    const era = sum(changeTimes, (time) => Number(time < record.end));
    const price = prices.priceAt(record.context, pricedAt(record));
    const known = alike.find((it) => it.era === era && it.price === price && kindOf(it.same[0]) === kindOf(record));
    if (known) known.same.push(record);
    else alike.push({ era, price, same: [record] });
  }

  const lines: DayRollup['lines'] = [];
  for (const { era, price, same } of alike) {
    const [first] = same;
    const correction = first.recordType !== 'ORIGINAL';
    const firstEnd = same.reduce((earliest, { end }) => Math.min(earliest, end), Infinity);
    const lastEnd = same.reduce((latest, { end }) => Math.max(latest, end), -Infinity);
    const addLine = (measure: CostGroup['measure'], quantityOf: (record: UsageRecord) => Billionths): void => {
      const key = `${era}/${price}/${correction}/${measure}`;
      let group = groups.get(key);
      if (group === undefined) {
        const terms = { price: price?.toString() ?? null, correction, measure };
        group = Object.assign(attributionAt(first.end - 1), terms);
        groups.set(key, group);
      }
      const quantity = same.reduce((total, record) => total + quantityOf(record), 0n);
      lines.push({ group, clusterId: first.clusterId, jobId, quantity, firstEnd, lastEnd });
    };
    addLine(first.machineHours === null ? 'billed' : 'billed-with-hours', ({ quantity }) => quantity);
    if (first.machineHours !== null) addLine('machine-hours', ({ machineHours }) => fromFloat(machineHours ?? 0));
  }
  return lines;
}

function kindOf({ recordType, machineHours }: UsageRecord): number {
  return 2 * Number(recordType === 'ORIGINAL') + Number(machineHours === null);
}
