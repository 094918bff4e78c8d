import type { Day } from '@/lib/base/time';
import type { CloudCategory, CloudLine, CloudPricing } from '@/lib/model/cloud-bill';

/** What a workload's money bought. */
export type Purchase = CloudPricing | Exclude<CloudCategory, 'vm'>;

/** The sums that the page shows, so that it need not read a delivery's lines. Money is in billionths, as text. */
export interface Breakdown {
  workloads: Partial<Record<Purchase, string>>;
  databricksCharge: Record<Day, { cost: string; dbus: number }>;
}

export function addToBreakdown({ workloads, databricksCharge }: Breakdown, line: CloudLine): void {
  const plus = (sum = '0'): string => String(BigInt(sum) + line.cost);
  if (line.part === 'workloads') {
    const purchase = line.category === 'vm' ? line.pricing : line.category;
    workloads[purchase] = plus(workloads[purchase]);
  } else if (line.part === 'databricksCharge') {
    const before = databricksCharge[line.day];
    databricksCharge[line.day] = { cost: plus(before?.cost), dbus: (before?.dbus ?? 0) + line.hours };
  }
}

export const PURCHASE_NAMES: Record<Purchase, string> = {
  'on-demand': 'On-demand VMs',
  committed: 'Reserved and savings-plan VMs',
  spot: 'Spot VMs',
  disk: 'Disks',
  network: 'Network',
  storage: 'Storage',
  other: 'Other resources',
};
