import { sum } from '@/lib/base/collections';
import type { Period } from '@/lib/base/time';

/** An amount that is owed. Only lib/cost/pricing.ts makes one. */
export interface Charge {
  biller: 'databricks' | 'cloud';
  basis: 'billed' | 'estimated';
  /** In billionths of billionths, which hold a quantity times a price without rounding. */
  list: bigint;
  /** After contract discounts. */
  net: bigint;
}

/** List charges by biller, as floats: for sums that rest on an estimate, such as a saving. */
export interface Cost {
  dbu: number;
  vm: number;
}

/** What a fix starts to pay Databricks a month, at list price, under a SKU that may have another discount. */
export interface Purchase {
  sku: string;
  product: string;
  dbu: number;
}

/** Usage of one cluster and node type in one period, net of corrections and above zero. */
export interface BillLine extends Period {
  clusterId: string | null;
  jobRunId: string | null;
  nodeType: string | null;
  sku: string;
  photon: boolean;
  /** These three are the bill's own codes. An analysis of format 2 lacks them. */
  usageType?: string | null;
  performanceTarget?: string;
  servingType?: string;
  /** In its own unit. An analysis of format 2 lacks it. */
  quantity?: number;
  /** Zero for usage in another unit. */
  dbus: number;
  /** Databricks' charge at list price. */
  cost: number;
  machineHours: number | null;
}

/** What a workload's VM prices rest on. They are left out where nothing turns dollars into its currency. */
export interface VmTerms {
  basis: 'bill' | 'list' | 'left-out';
  spot: 'bill' | 'assumed';
  usesSpot: boolean;
  /** The share of its VM hours that a reservation or a savings plan covers. */
  committedHours: number;
  /** What such an hour costs, of the on-demand price. Null where the bill does not show it. */
  committedPriceShare: number | null;
}

export interface VmPricing {
  /** In the currency of Databricks' prices. Null when it cannot be known. */
  vmPerHour(nodeType: string, asksForSpot?: boolean): number | null;
  vmTerms: VmTerms;
}

/** What an hour of a node costs a workload. Null when it cannot be known. */
export interface Rates extends VmPricing {
  /** The list price of one DBU of its latest SKU. */
  dbuPrice: number | null;
  /** How many times the table's DBUs its nodes are billed: 1, unless the bill shows more. */
  surcharge: number;
  /** Photon included. The bill's own rate where it shows one cleanly, otherwise the table's with the surcharge. */
  dbusPerHour(nodeType: string): number | null;
  /** The share of a line's node hours that asked for spot. */
  spotShareOf(line: BillLine): number;
}

export const NO_COST: Cost = { dbu: 0, vm: 0 };

export function totalOf({ dbu, vm }: Cost): number {
  return dbu + vm;
}

export function addCosts(costs: Cost[]): Cost {
  return { dbu: sum(costs, (cost) => cost.dbu), vm: sum(costs, (cost) => cost.vm) };
}

export function subtractCost(from: Cost, less: Cost): Cost {
  return { dbu: from.dbu - less.dbu, vm: from.vm - less.vm };
}

export function scaleCost({ dbu, vm }: Cost, factor: number): Cost {
  return { dbu: dbu * factor, vm: vm * factor };
}
