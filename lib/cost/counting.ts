/** What a total counts. */
export interface Counting {
  /** The cloud's charge for VMs, disks and network: billed where a bill covers the usage, and otherwise estimated. */
  cloud: boolean;
  /** After contract discounts. The cloud's charge is its effective cost either way. */
  net: boolean;
  /** By default, that of Databricks' prices. */
  currency?: string;
  /** The cloud's charge fills its own measures, and stays out of `cost` and `net`. */
  apart?: boolean;
}

export const LIST_COST_ALONE: Counting = { cloud: false, net: false };
export const CLOUD_APART: Counting = { cloud: true, net: false, apart: true };
