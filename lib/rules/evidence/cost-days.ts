// What one run or one day of a workload cost on each day, at today's prices, and what differs between two sets of days.
import { groupBy, sum } from '@/lib/base/collections';
import { formatBytes, formatNumber, formatRoughMoney } from '@/lib/base/format';
import { DAY, dayOf, floorTo, HOUR, startOfDay, type Instant } from '@/lib/base/time';
import { totalOf, type BillLine } from '@/lib/model/charge';
import type { ClusterRecord } from '@/lib/model/records';
import { isClassic } from '@/lib/model/workload';
import { billedCost } from '@/lib/workloads/classic/billed-cost';
import { configAt } from '@/lib/workloads/classic/config';
import type { Workload } from '@/lib/workloads/kinds';
import type { Estate } from '../engine/rule';
import { billedRuns, spellsOf, type BilledRun } from './billed-runs';
import type { CostReading } from './cost-step';
import { medianOf, minutesOf } from './runs';
import { duration } from './wording';

/** Its value is for one of its runs, or for the whole day where it has none. */
export interface CostDay extends CostReading {
  lines: BillLine[];
  runs: BilledRun[];
}

export interface CostDays {
  basis: 'run' | 'day';
  days: CostDay[];
}

/** What else was different after a step. */
export type Difference = { what: string; before: string; after: string };

/** Longer runs are better measured by the day. */
const LONGEST_RUN_MINUTES = 12 * 60;
/** A smaller change in a figure is not worth naming. */
const NOTABLE = 1.15;

export function costDaysOf(workload: Workload, { activity }: Estate): CostDays {
  const priced = { ...workload, bill: atLatestPrices(workload.bill) };
  const costOf = (lines: BillLine[]) => totalOf(billedCost(workload, lines));
  const updates = workload.kind === 'pipeline' ? activity?.pipelineUpdates?.(workload.ref) : null;
  const runs = hasRuns(workload) ? billedRuns(priced, updates).filter(({ failed }) => !failed) : [];
  const basis = (medianOf(runs, minutesOf) ?? Infinity) <= LONGEST_RUN_MINUTES ? 'run' : 'day';
  const parts =
    basis === 'run'
      ? byDay(runs).map(({ day, own }) => ({ day, runs: own, lines: own.flatMap(({ lines }) => lines) }))
      : byDay(priced.bill).map(({ day, own }) => ({ day, runs: [], lines: own }));
  const days = parts.map((part) => ({ ...part, value: costOf(part.lines) / (part.runs.length || 1) }));
  return { basis, days: days.filter(({ value }) => value > 0) };
}

export function hasRuns({ kind, streaming }: Workload): boolean {
  return (kind === 'job' || kind === 'pipeline') && !streaming;
}

function byDay<Item extends { start: Instant }>(items: Item[]) {
  return [...groupBy(items, ({ start }) => floorTo(start, DAY))].map(([day, own]) => ({ day: dayOf(day), own }));
}

/** A move to another tier renames the SKU, and is a change of price too. */
const withoutTier = (sku: string): string => sku.replace(/^(STANDARD|PREMIUM|ENTERPRISE)_/, '');

function atLatestPrices(bill: BillLine[]): BillLine[] {
  const quantityOf = (line: BillLine) => line.quantity ?? line.dbus;
  const prices = new Map<string, number>();
  for (const [sku, lines] of groupBy(bill, (line) => line.sku)) {
    const latest = lines.findLast((line) => line.cost > 0 && quantityOf(line) > 0);
    if (latest) prices.set(sku, latest.cost / quantityOf(latest));
  }
  // SKUs are in the order of their first use, so the newer tier comes last and wins.
  const ofProduct = new Map([...prices].map(([sku, price]) => [withoutTier(sku), price]));
  for (const sku of prices.keys()) prices.set(sku, ofProduct.get(withoutTier(sku)) ?? 0);
  return bill.map((line) => {
    const cost = quantityOf(line) * (prices.get(line.sku) ?? 0);
    return cost === line.cost ? line : { ...line, cost };
  });
}

/** The settings that the bill or the cluster's history shows to have changed. */
export function settingsChanged(workload: Workload, before: CostDay[], after: CostDay[]): Difference[] {
  const billed = (what: string, read: (line: BillLine) => string | undefined) =>
    compare(what, [before, after], (days) => {
      const values = [...groupBy(linesOf(days), read)].map(([value, own]) => ({ value, cost: sum(own, costOfLine) }));
      return values.sort((a, b) => b.cost - a.cost)[0]?.value;
    });
  const configured = (what: string, read: (config: ClusterRecord) => string | null) =>
    compare(what, [before.slice(-2, -1), after.slice(1, 2)], ([day]) => {
      const config = isClassic(workload) && day && configAt(workload.configHistory, startOfDay(day.day) + DAY - 1);
      return config ? read(config) : null;
    });
  const photon = billed('Photon', (line) => (line.photon ? 'on' : 'off'));
  return [
    ...configured('Workers', ({ workerCount, minWorkers, maxWorkers }) =>
      maxWorkers === null ? (workerCount?.toString() ?? null) : `${minWorkers ?? 0} to ${maxWorkers}`,
    ),
    ...configured('Worker type', (config) => config.workerNodeType),
    ...configured('Driver type', (config) => config.driverNodeType),
    ...configured('Runtime', (config) => config.runtime),
    ...billed('Mode', (line) => line.performanceTarget?.toLowerCase().replaceAll('_', '-')),
    ...(photon.length > 0 ? photon : billed('SKU', (line) => withoutTier(line.sku))),
  ];
}

/** How long it ran, how fast it spent, and what it read. */
export function figuresChanged(workload: Workload, before: CostDay[], after: CostDay[], estate: Estate): Difference[] {
  const figure = (what: string, read: (days: CostDay[]) => number | null, write: (value: number) => string) => {
    const [was, is] = [read(before), read(after)];
    return was && is && is >= NOTABLE * was ? [{ what, before: write(was), after: write(is) }] : [];
  };
  const timed = (days: CostDay[]) => days.flatMap(({ runs }) => runs).filter(({ knownBy }) => knownBy === 'timeline');
  const hoursOf = ({ lines }: CostDay) => sum(spellsOf(lines), ({ start, end }) => (end - start) / HOUR);
  const isTimed = timed(before).length > 0 && timed(after).length > 0;
  const hoursRun = (day: CostDay) => (isTimed ? sum(day.runs, minutesOf) / 60 : hoursOf(day));
  const hourly = (day: CostDay) => (day.value * (day.runs.length || 1)) / hoursRun(day);
  const read = dailyTotals(
    workload.kind === 'warehouse' ? (estate.activity?.queryHours(workload.ref) ?? []) : [],
    ({ hour, shapes }) => [hour, sum(shapes, ({ readBytes }) => readBytes ?? 0)],
  );
  return [
    ...(isTimed
      ? figure('Run time', (days) => medianOf(timed(days), minutesOf), duration)
      : figure('Hours billed a day', (days) => medianOf(days, hoursOf), formatNumber)),
    ...figure(
      'Cost of an hour',
      (days) => medianOf(days, hourly),
      (cost) => formatRoughMoney(cost, estate.currency),
    ),
    ...figure('Data read a day', read, formatBytes),
  ];
}

/** How many times as many tasks, queries or requests a day came after. 1 where that is not known. */
export function demandRatio(workload: Workload, before: CostDay[], after: CostDay[], { activity }: Estate): number {
  const { kind, ref, tasks } = workload;
  const queries = kind === 'warehouse' ? (activity?.queryHours(ref) ?? []) : [];
  const requests = kind === 'endpoint' ? (activity?.requestHours?.(ref) ?? []) : [];
  const counted = [
    dailyTotals(queries, ({ hour, shapes }) => [hour, sum(shapes, ({ runs }) => runs)]),
    dailyTotals(requests, ({ hour, requests: count }) => [hour, count]),
    dailyTotals(tasks, ({ start }) => [start, 1]),
  ].find((usual) => usual(before) && usual(after));
  return counted ? (counted(after) ?? 1) / (counted(before) ?? 1) : 1;
}

/** Gives the median of some days' totals, leaving out the days without any. */
function dailyTotals<Item>(items: Item[], read: (item: Item) => [time: Instant, amount: number]) {
  const totals = groupBy(items.map(read), ([time]) => floorTo(time, DAY));
  return (days: CostDay[]) =>
    medianOf(days, ({ day }) => sum(totals.get(startOfDay(day)) ?? [], ([, amount]) => amount) || null);
}

function compare(what: string, sides: CostDay[][], read: (days: CostDay[]) => string | null | undefined): Difference[] {
  const [before, after] = sides.map(read);
  return before && after && before !== after ? [{ what, before, after }] : [];
}

const linesOf = (days: CostDay[]): BillLine[] => days.flatMap(({ lines }) => lines);
const costOfLine = ({ cost }: BillLine): number => cost;
