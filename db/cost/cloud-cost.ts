import { fromFloat, toAmount } from '@/lib/base/money';
import type { Amounts } from '@/lib/cost/amounts';
import type { CostSelection } from '@/lib/cost/cost-query';
import type { CostRow } from '@/lib/cost/cost-sheet';
import { CLOUD_APART } from '@/lib/cost/counting';
import { countedAs } from '../scope';
import type { Store } from '../store';
import { readCostReport, readPagedCostReport, type CostQuery, type CostReport } from './cost-report';
import { readCountingGaps } from './counting-gaps';

/** What the cloud charges, in the currency of its report. */
export interface CloudCost {
  /** These two are the workloads' VMs, disks and network. An estimate stands in where no bill covers the usage. */
  billed: number;
  estimated: number;
  /** The same sum, divided otherwise. */
  inUse: number;
  idle: number;
  /** Billed for Databricks' resources that are no workload's. It is in none of the others. */
  overhead: number;
}

export type CostRowWithCloud = CostRow & { cloud: CloudCost };

export interface CostWithCloud extends CostReport {
  total: Amounts & { cloud: CloudCost };
  rows: CostRowWithCloud[];
  /** What the cloud's part leaves out, a sentence each. */
  gaps: string[];
}

/** Databricks' charge at list price, with the cloud's beside it. A key that has only VMs gets a row too. */
export function readCostWithCloud(store: Store, query: CostQuery): CostWithCloud {
  const apart = withCloudApart(store);
  const { total, rows, ...basis } = readCostReport(apart, query);
  return {
    ...basis,
    total: { ...total, cloud: cloudCostOf(total) },
    rows: rows.map((row) => ({ ...row, cloud: cloudCostOf(row) })),
    gaps: readCountingGaps(apart, query).sentences,
  };
}

/** In cents. */
export function readCloudCost(store: Store, selection: CostSelection = {}): CloudCost & { currency: string } {
  const { total, currency } = readPagedCostReport(withCloudApart(store), { ...selection, by: 'month', cents: true });
  return { ...cloudCostOf(total), currency };
}

/** The store's currency stays. */
export function withCloudApart(store: Store): Store {
  return countedAs(store, { ...store.counting, ...CLOUD_APART });
}

export function cloudCostOf({ cloudBilled, cloudEstimated, cloudOverhead, cloudIdle }: Amounts): CloudCost {
  const rounded = (amount: number) => toAmount(fromFloat(amount));
  const billed = rounded(cloudBilled - cloudOverhead);
  const inUse = rounded(billed + cloudEstimated - cloudIdle);
  return { billed, estimated: cloudEstimated, inUse, idle: cloudIdle, overhead: cloudOverhead };
}
