import { groupBy, sum } from '@/lib/base/collections';
import { DAY, floorTo, HOUR, MINUTE, type Instant, type Period } from '@/lib/base/time';
import { warehouseSizeNamed, warehouseTypeOf, type WarehouseType } from '@/lib/cost/nodes/warehouses';
import { addCosts, scaleCost, subtractCost, type BillLine, type Cost } from '@/lib/model/charge';
import type { WarehouseRecord } from '@/lib/model/records';
import { ownWindow, WINDOW_DAYS, type Window } from '@/lib/model/window';
import type { ClassicOutline, ManagedOutline } from '@/lib/model/workload';
import { warehouseCost, type WarehousePrices } from '../classic/billed-cost';
import { knownTime, STOPPING_MINUTES } from './known-time';
import { common, firstAfter, lengthOf, outside, spanOf, stoppedSpells, unite, type WarehouseUse } from './spells';

/** Less history than a week may miss the weekend, or be nothing else. */
export const MEASURED_DAYS = 7;
/** What a new warehouse did on fewer days is no habit yet. */
export const HABIT_DAYS = 3;

const ON_OWN_MACHINES = { shortest: 10, startUpMinutes: 5, wait: 'about five minutes' };

/** The shortest auto-stop that the UI allows, and the billed time that a start takes. */
export const STARTS = {
  CLASSIC: ON_OWN_MACHINES,
  PRO: ON_OWN_MACHINES,
  SERVERLESS: { shortest: 5, startUpMinutes: 0, wait: 'a few seconds' },
};

export type BilledWarehouse = (ClassicOutline | ManagedOutline) &
  WarehousePrices & { bill: BillLine[]; warehouse: WarehouseRecord | null };

export interface BilledHour extends Period {
  cost: Cost;
  dbus: number;
  up: Period[];
  /** The DBUs an hour of its fewest clusters. Null where its size is unknown. */
  restingDbus: number | null;
  /** What an hour without queries costs, as a multiple of this hour's bill: no more than its fewest clusters do. */
  idleFactor: number;
}

/** Days of a warehouse's bill, all at its present size and type. */
export interface BilledSpan {
  span: Period;
  days: number;
  /** Multiplies an amount over this time into an amount a month. */
  toMonthly: number;
}

/** Its time since its auto-stop, size or type last changed, as far as there is query history. */
export interface WarehouseTime extends BilledSpan {
  hours: BilledHour[];
  busy: Period[];
  up: Period[];
  /** Up for longer after a query than its auto-stop explains. */
  overdue: Period[];
}

/** Amounts a month. */
export interface AutoStopReplay {
  minutes: number;
  hoursSaved: number;
  saved: Cost;
  restarts: number;
  restartCost: Cost;
  /** These two are after the extra starts. */
  net: Cost;
  netDbus: number;
}

/** By its settings, or else by its bill. */
export function typeOfWarehouse({ warehouse, bill }: BilledWarehouse): WarehouseType | null {
  const set = (Object.keys(STARTS) as WarehouseType[]).find((type) => type === warehouse?.type);
  const billed = bill.findLast(({ sku }) => warehouseTypeOf(sku));
  return set ?? warehouseTypeOf(billed?.sku ?? '');
}

/** In minutes, and infinite for never. */
export function autoStopOf(warehouse: WarehouseRecord | null): number | null {
  return warehouse?.autoStopMinutes === 0 ? Infinity : (warehouse?.autoStopMinutes ?? null);
}

/** The part of the window since it was made, or last became another size or type. Null if none of it is. */
export function presentSpan(workload: BilledWarehouse, window: Window, since: Instant = -Infinity): BilledSpan | null {
  const { young, coveredDays } = ownWindow(window, workload);
  const start = Math.max(young ? window.end - coveredDays * DAY : window.start, since, reshapedAt(workload));
  const days = (window.end - start) / DAY;
  const toMonthly = WINDOW_DAYS / Math.max(1, Math.min(days, window.coveredDays));
  return days > 0 ? { span: { start, end: window.end }, days, toMonthly } : null;
}

/** Null without query history. `autoStop` is in minutes, and infinite for never. */
export function warehouseTime(
  workload: BilledWarehouse,
  use: WarehouseUse,
  window: Window,
  autoStop: number,
  since: Instant = -Infinity,
): WarehouseTime | null {
  const present = presentSpan(workload, window, since);
  const unchanged = { start: Math.ceil((use.autoStopSince ?? -Infinity) / HOUR) * HOUR, end: Infinity };
  const known = present ? common([present.span], knownTime(workload, use), [unchanged]) : [];
  const span = spanOf(known);
  if (!present || !span) return null;
  const hours = billedHours(workload, use, known, autoStop);
  const up = unite(hours.flatMap((hour) => hour.up));
  const days = lengthOf(known) / DAY;
  const costIn = (...periods: Period[]): number => sum(linesIn(workload.bill, ...periods), (line) => line.cost);
  // A quiet warehouse's few days of history must not stand for more than its whole bill.
  const billed = costIn(...known) > 0 ? (costIn(present.span) * present.toMonthly) / costIn(...known) : Infinity;
  return {
    span,
    days,
    hours,
    up,
    busy: common(use.busy, known),
    overdue: common(up, outside(awakeUnder(use.busy, autoStop + STOPPING_MINUTES))),
    toMonthly: Math.min(WINDOW_DAYS / Math.max(1, Math.min(days, window.coveredDays)), billed),
  };
}

export function billedHours(
  workload: BilledWarehouse,
  use: WarehouseUse,
  spells: Period[],
  autoStop: number,
): BilledHour[] {
  const { bill, warehouse } = workload;
  const awake = awakeUnder(use.busy, autoStop);
  const notStopped = outside(stoppedSpells(use.events));
  return [...groupBy(linesIn(bill, ...spells), (line) => floorTo(line.start, HOUR))].map(([start, own]) => {
    const hour = { start, end: Math.max(start + HOUR, ...own.map((line) => line.end)) };
    const dbus = sum(own, (line) => line.dbus);
    const edited = start < (warehouse?.changeTime ?? Infinity);
    const size = (edited ? warehouseSizeNamed(own[0].nodeType) : null) ?? warehouseSizeNamed(warehouse?.size);
    const restingDbus = size && size.dbusPerHour * (warehouse?.minClusters || 1);
    const byEvents = use.events.length > 0 ? common([hour], notStopped) : [];
    const billedMs = (dbus / (restingDbus ?? NaN)) * HOUR;
    const up = byEvents.length > 0 ? byEvents : upByBill(hour, common([hour], awake), billedMs);
    const idleFactor = HOUR / Math.max(lengthOf(up), billedMs || 0);
    return { ...hour, cost: warehouseCost(workload, own), dbus, up, restingDbus, idleFactor };
  });
}

export function monthlyCostOf({ hours, toMonthly }: WarehouseTime): Cost {
  return scaleCost(addCosts(hours.map((hour) => hour.cost)), toMonthly);
}

interface Replayed {
  from: number;
  to: number;
  startUpMinutes: number;
  /** When queries would run, if not as they did. */
  busyThen?: Period[];
}

/** Time that the present auto-stop failed to end is not credited to a shorter one. */
export function replayAutoStop(
  time: WarehouseTime,
  busy: Period[],
  { from, to, startUpMinutes, busyThen = busy }: Replayed,
): AutoStopReplay {
  const kept = awakeUnder(busyThen, to);
  const pauses = common(time.up, awakeUnder(busy, from), outside(kept));
  const wakings = new Set(kept.map((spell) => spell.start));
  const parts = time.hours.map((hour) => {
    const hours = lengthOf(common([hour], pauses)) / HOUR;
    const restarts = pauses
      .slice(firstAfter(pauses, hour.start), firstAfter(pauses, hour.end))
      .filter(({ end }) => wakings.has(end)).length;
    return { hour, hours, restarts, starting: (restarts * startUpMinutes) / 60 };
  });
  const monthly = (amount: (part: (typeof parts)[number]) => number): number => sum(parts, amount) * time.toMonthly;
  const costOf = (length: 'hours' | 'starting'): Cost => ({
    dbu: monthly((part) => part[length] * part.hour.idleFactor * part.hour.cost.dbu),
    vm: monthly((part) => part[length] * part.hour.idleFactor * part.hour.cost.vm),
  });
  const [saved, restartCost] = [costOf('hours'), costOf('starting')];
  return {
    minutes: to,
    hoursSaved: monthly((part) => part.hours),
    saved,
    restarts: monthly((part) => part.restarts),
    restartCost,
    net: subtractCost(saved, restartCost),
    netDbus: monthly(({ hour, hours, starting }) => (hours - starting) * hour.idleFactor * hour.dbus),
  };
}

const REPLAYED_MINUTES = [5, 10, 15, 30, 60];

/** Each usual auto-stop that is shorter than the present one and that this type allows, shortest first. */
export function shorterAutoStops(
  time: WarehouseTime,
  busy: Period[],
  from: number,
  type: WarehouseType,
): AutoStopReplay[] {
  const { shortest, startUpMinutes } = STARTS[type];
  return REPLAYED_MINUTES.filter((to) => to >= shortest && to < from).map((to) =>
    replayAutoStop(time, busy, { from, to, startUpMinutes }),
  );
}

export function daysTouched(periods: Period[]): number {
  return new Set(periods.map(({ start }) => floorTo(start, DAY))).size;
}

export function linesIn(bill: BillLine[], ...periods: Period[]): BillLine[] {
  return bill.filter((line) => periods.some(({ start, end }) => line.start >= start && line.start < end));
}

function reshapedAt({ warehouse, bill }: BilledWarehouse): Instant {
  const shapes = bill.map((line) => ({
    line,
    type: warehouseTypeOf(line.sku),
    size: warehouseSizeNamed(line.nodeType),
  }));
  const latest = shapes.at(-1);
  const unbilled = warehouse && latest && warehouse.changeTime > latest.line.start;
  const now = unbilled ? { type: warehouse.type, size: warehouseSizeNamed(warehouse.size) } : latest;
  const differs = <Value>(then: Value, present: Value): boolean => Boolean(then && present) && then !== present;
  const other = shapes.findLast(({ type, size }) => differs(type, now?.type) || differs(size, now?.size));
  return other?.line.end ?? -Infinity;
}

export function awakeUnder(busy: Period[], minutes: number): Period[] {
  if (minutes === Infinity) return outside([]);
  return unite(busy.map(({ start, end }) => ({ start, end: end + minutes * MINUTE })));
}

/** Without events: up while its queries keep it awake, or else for as long as its DBUs say. */
function upByBill(hour: Period, awake: Period[], billedMs: number): Period[] {
  if (awake.length > 0) return awake;
  return [{ start: hour.start, end: Math.min(hour.end, hour.start + (billedMs || Infinity)) }];
}
