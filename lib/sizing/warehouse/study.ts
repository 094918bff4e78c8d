// Gathers what a warehouse did under its present size, or says why that is too little to judge by.
import { groupBy, sum } from '@/lib/base/collections';
import { formatCount } from '@/lib/base/format';
import { DAY, dayOf, floorTo, HOUR, periodOf, type Day, type Instant } from '@/lib/base/time';
import type { NodeCatalog } from '@/lib/cost/nodes/catalog';
import { warehouseNodes, warehouseSizeNamed, type WarehouseSize } from '@/lib/cost/nodes/warehouses';
import { vmCost } from '@/lib/cost/pricing';
import type { BillLine, Cost } from '@/lib/model/charge';
import type { StatementGroup } from '@/lib/model/query-records';
import type { WarehouseRecord } from '@/lib/model/records';
import { WINDOW_DAYS, type Window } from '@/lib/model/window';
import type { ManagedOutline } from '@/lib/model/workload';
import type { Activity } from '@/lib/workloads/estate/activity';
import { knownTime } from '@/lib/workloads/warehouse/known-time';
import { common, lengthOf, outside, unite } from '@/lib/workloads/warehouse/spells';
import { warehouseVmPricing } from '@/lib/workloads/warehouse/vm-prices';
import { demandByHour, type HourDemand } from './hour-demand';
import type { WarehouseShape, WarehouseSizing } from './warehouse-sizing';

/** A shorter history may miss the busiest day of the week. */
export const LEAST_DAYS = 7;
/** What ran once or twice is no habit. */
export const LEAST_DAYS_WITH_QUERIES = 3;
/** Statements that only touch metadata report no task time. More than this share of the time is a missing column. */
const MOST_UNTIMED_SHARE = 0.1;

export interface BilledWarehouseOutline extends Pick<ManagedOutline, 'ref' | 'cloud'> {
  warehouse: WarehouseRecord | null;
  bill: BillLine[];
}

export interface StudyBasis {
  window: Window;
  catalog: NodeCatalog;
  currency: string;
  activity?: Activity;
}

export interface StudiedHour extends HourDemand {
  /** By the bill. */
  clusterHours: number;
}

export interface WarehouseStudy {
  current: WarehouseShape;
  size: WarehouseSize;
  serverless: boolean;
  /** Only those of days with query history, in order. */
  hours: StudiedHour[];
  days: number;
  mostAtOnce: number;
  /** Of its query history. */
  end: Instant;
  /** The days of bill from which a month is scaled. */
  billedDays: number;
  /** The part of that bill which falls on days with query history. */
  coveredShare: number;
  monthlyClusterHours: number;
  clusterHourCost(size: WarehouseSize): Cost;
}

export type UnsizedWarehouse = Required<Pick<WarehouseSizing, 'lacks' | 'reason' | 'current'>>;

export function studyWarehouse(workload: BilledWarehouseOutline, basis: StudyBasis): WarehouseStudy | UnsizedWarehouse {
  const { warehouse, ref, cloud } = workload;
  const { window, activity } = basis;
  const size = warehouseSizeNamed(warehouse?.size);
  if (!warehouse || !size) {
    const reason = warehouse?.size
      ? `The cores and the price of the size ${warehouse.size} are not known.`
      : 'Its size is not known. That needs compute.warehouses.';
    return { lacks: 'warehouse-settings', reason, current: null };
  }
  const minClusters = Math.max(1, warehouse.minClusters ?? 1);
  const current = { size: size.name, minClusters, maxClusters: Math.max(minClusters, warehouse.maxClusters ?? 1) };
  const decline = (lacks: UnsizedWarehouse['lacks'], reason: string): UnsizedWarehouse => ({ lacks, reason, current });

  const use = activity?.warehouseUse(ref);
  if (!activity || !use?.history)
    return decline('queries', 'There is no query history for it. That needs query.history.');
  const known = knownTime(workload, use);
  if (known.length === 0) {
    return decline(
      'queries',
      'It is billed, but the query history has none of its queries. Check that query.history includes it.',
    );
  }
  const start = Math.max(window.start, Math.ceil((use.sizeSince ?? -Infinity) / HOUR) * HOUR);
  const billedDays = Math.min(window.coveredDays, (window.end - start) / DAY);
  if (billedDays < LEAST_DAYS) {
    return decline('history', `It has under ${LEAST_DAYS} days of usage at its present size and number of clusters.`);
  }
  const bill = workload.bill.filter((line) => line.start >= start && line.dbus > 0);
  const latest = bill.at(-1);
  if (!latest || latest.end < window.end - LEAST_DAYS * DAY) {
    return decline('history', `It has not run in the last ${LEAST_DAYS} days.`);
  }
  const billedSize = warehouseSizeNamed(latest.nodeType) ?? size;
  if (billedSize !== size) {
    return decline(
      'warehouse-settings',
      `It is billed as ${billedSize.name}, but its settings say ${size.name}. Load compute.warehouses again.`,
    );
  }

  const records = activity.queryHours(ref).filter(({ hour }) => hour >= start && hour < window.end);
  const demands = demandByHour(records);
  const withQueries = new Set([...demands.keys()].map(dayOf));
  const outdated = new Set(records.flatMap(({ hour, load }) => (load ? [] : dayOf(hour))));
  const span = { start: Math.max(start, use.history.start), end: Math.min(window.end, use.history.end) };
  // A billed day without queries is missing from the history, unless it is a weekend of a warehouse that never stops.
  const nearby = warehouse.autoStopMinutes === 0 ? [-2, -1, 0, 1, 2] : [0];
  const isCovered = (time: Instant): boolean =>
    time >= span.start &&
    time < span.end &&
    !outdated.has(dayOf(time)) &&
    nearby.some((days) => withQueries.has(dayOf(time + days * DAY)));
  const covered = bill.filter((line) => isCovered(line.start));
  const missing = bill.filter((line) => line.start >= span.start && line.start < span.end && !isCovered(line.start));
  const gaps = new Set<Day>([...outdated, ...missing.map((line) => dayOf(line.start))]);
  const whole = common([span], known, outside(unite([...gaps].map((day) => periodOf({ from: day, to: day })))));
  const days = Math.min(billedDays, Math.floor(lengthOf(whole) / DAY));
  if (days < LEAST_DAYS || !covered.some((line) => line.end >= window.end - LEAST_DAYS * DAY)) {
    if (outdated.size > 0) {
      return decline(
        'query-details',
        'Its query history was stored without the details that sizing needs. Import it again, or wait for a week of syncs.',
      );
    }
    return decline(
      'queries',
      `Its query history covers ${formatCount(days, 'day')}. Sizing needs ${LEAST_DAYS}, and some in the last week.`,
    );
  }

  const billed = groupBy(covered, (line) => floorTo(line.start, HOUR));
  const hours = [...new Set([...billed.keys(), ...demands.keys()])]
    .sort((a, b) => a - b)
    .map((hour) => ({
      ...(demands.get(hour) ?? { hour, groups: [], taskMs: 0, activeMs: 0, mostAtOnce: 0 }),
      clusterHours: dbusOf(billed.get(hour) ?? []) / size.dbusPerHour,
    }));
  const worked = hours.filter(({ groups }) => groups.length > 0);
  if (new Set(worked.map(({ hour }) => dayOf(hour))).size < LEAST_DAYS_WITH_QUERIES) {
    return decline(
      'history',
      `It ran queries on fewer than ${LEAST_DAYS_WITH_QUERIES} days, which is too little to size it by.`,
    );
  }
  const groups = worked.flatMap((hour) => hour.groups);
  if (runTimeOf(groups.filter(({ taskMs }) => taskMs === null)) > MOST_UNTIMED_SHARE * runTimeOf(groups)) {
    return decline(
      'query-details',
      'Its query history lacks total_task_duration_ms, which shows how many cores a query used.',
    );
  }

  const serverless = warehouse.type === 'SERVERLESS' || latest.sku.includes('SERVERLESS');
  const dbuPrice = sum(bill, (line) => line.cost) / dbusOf(bill);
  const { vmPerHour } = warehouseVmPricing({ ref, cloud }, basis);
  return {
    ...{ current, size, serverless, hours, days, billedDays, end: span.end },
    mostAtOnce: groups.reduce((most, { atOnce }) => Math.max(most, atOnce), 0),
    coveredShare: dbusOf(covered) / dbusOf(bill),
    monthlyClusterHours: (dailyDbus(bill, billedDays, use.autoStopSince, window) * WINDOW_DAYS) / size.dbusPerHour,
    clusterHourCost: (other) => ({
      dbu: other.dbusPerHour * dbuPrice,
      vm: serverless || !cloud ? 0 : vmCost(warehouseNodes(other, cloud), vmPerHour),
    }),
  };
}

/** What a shorter auto-stop has already saved cannot be saved again. */
function dailyDbus(bill: BillLine[], days: number, autoStopSince: Instant | null, window: Window): number {
  const since = autoStopSince ?? window.start;
  const daysSince = Math.min(days, (window.end - since) / DAY);
  const lately = dbusOf(bill.filter((line) => line.start >= since)) / daysSince;
  return Math.min(dbusOf(bill) / days, daysSince >= LEAST_DAYS_WITH_QUERIES ? lately : Infinity);
}

function dbusOf(lines: BillLine[]): number {
  return sum(lines, (line) => line.dbus);
}

export function runTimeOf(groups: Pick<StatementGroup, 'runs' | 'runMs'>[]): number {
  return sum(groups, ({ runs, runMs }) => runs * runMs);
}
