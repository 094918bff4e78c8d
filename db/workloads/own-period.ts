import { roundToCents } from '@/lib/base/money';
import { dayOf, type DayRange } from '@/lib/base/time';
import { LIST_COST_ALONE } from '@/lib/cost/counting';
import type { WorkloadReport } from '@/lib/findings/analysis/report';
import type { Cost } from '@/lib/model/charge';
import { cachedQuery } from '../cache';
import { readCostReport } from '../cost/cost-report';
import { countedAs, wholeStore } from '../scope';
import type { Store } from '../store';
import { readAnalysedWindow } from './window';

interface OwnPart {
  /** From 0 to 1, of its cost at list price. */
  share: number;
  dbus: number;
}

/** By resource key: a lead's part of each of these resources that was also another team's, or none's, in the analysed window. */
export function readOwnParts(store: Store, keys: string[]): Map<string, OwnPart> {
  const window = 'teams' in store.scope ? readAnalysedWindow(store) : null;
  if (!window || keys.length === 0) return new Map();
  return new Map(readParts(countedAs(store, LIST_COST_ALONE), { from: dayOf(window.start), to: window.asOf }, keys));
}

/** Reports are rounded to six decimals. */
const ROUNDING = 0.0001;

const readParts = cachedQuery('own parts', (store: Store, days: DayRange, keys: string[]): [string, OwnPart][] => {
  const rowsOf = (seen: Store) =>
    readCostReport(seen, { ...days, by: 'workload', unshared: true, filters: [{ by: 'workload', keys }] }).rows;
  const own = new Map(rowsOf(store).map((row) => [row.key, row]));
  return rowsOf(wholeStore(store)).flatMap(({ key, cost: whole }): [string, OwnPart][] => {
    const { cost = 0, dbus = 0 } = own.get(key) ?? {};
    return key !== null && whole > 0 && whole - cost > ROUNDING ? [[key, { share: cost / whole, dbus }]] : [];
  });
});

/** With the cost of the viewer's own time alone. The bill cannot tell that for one of a resource's several workloads. */
export function inOwnPeriod(report: WorkloadReport, parts: Map<string, OwnPart>): WorkloadReport {
  const part = parts.get(report.key);
  return part
    ? { ...report, dbus: part.dbus, cost: partOfCost(report.cost, part), vmBilled: partOfBilled(report, part) }
    : report;
}

export function partOfCost(cost: Cost, { share }: OwnPart): Cost {
  return { ...cost, dbu: roundToCents(cost.dbu * share), vm: roundToCents(cost.vm * share) };
}

export function partOfBilled({ vmBilled }: Pick<WorkloadReport, 'vmBilled'>, { share }: OwnPart): number | undefined {
  return vmBilled && roundToCents(vmBilled * share);
}
