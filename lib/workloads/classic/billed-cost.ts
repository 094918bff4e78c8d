import { sum } from '@/lib/base/collections';
import { photonFactor } from '@/lib/cost/nodes/catalog';
import { dbusPerHourOf, vmCost, warehouseHoursPerDbu } from '@/lib/cost/pricing';
import type { BillLine, Cost, VmPricing, VmTerms } from '@/lib/model/charge';
import type { NodeCount } from '@/lib/model/shape';
import { isClassic, type ClassicWorkload, type ManagedOutline, type WorkloadHistory } from '@/lib/model/workload';
import { configAt, smallestSize } from './config';
import { splitBySpot } from './spot-price';

type Billed = Omit<ClassicWorkload, 'monthlyCost'> | (ManagedOutline & WorkloadHistory & WarehousePrices);

/** A warehouse has them once it is complete. */
export type WarehousePrices = Partial<VmPricing>;

/** What the given lines of its bill cost, with an estimate for the VMs behind their DBUs. */
export function billedCost(workload: Billed, lines = workload.bill): Cost {
  if (!isClassic(workload)) return warehouseCost(workload, lines);
  const { vmPerHour, spotShareOf } = workload.rates;
  const vm = sum(lines, (line) => {
    const share = spotShareOf(line);
    return sum(nodeHoursOf(workload, line), ({ nodeType, nodes }) =>
      vmCost(splitBySpot(nodeType, nodes, nodes * share), vmPerHour),
    );
  });
  return { dbu: sum(lines, (line) => line.cost), vm };
}

/** Of the compute that Databricks manages, only a classic or Pro warehouse has VMs of its own. */
export function warehouseCost(
  { cloud, vmPerHour = () => null }: Pick<ManagedOutline, 'cloud'> & WarehousePrices,
  lines: BillLine[],
): Cost {
  const vm = sum(lines, (line) => line.dbus * vmCost(warehouseHoursPerDbu(line, cloud) ?? [], vmPerHour));
  return { dbu: sum(lines, (line) => line.cost), vm };
}

/** Null where it has no VMs of its own. */
export function vmTermsOf(workload: Billed & Partial<VmPricing>): VmTerms | null {
  if (isClassic(workload)) return workload.rates.vmTerms;
  const serverless =
    workload.compute === 'warehouse' && !workload.bill.some((line) => warehouseHoursPerDbu(line, null));
  return serverless ? null : (workload.vmTerms ?? null);
}

/** Over the window, with what is billed beside its compute. */
export function windowCost(workload: Billed): Cost {
  return {
    dbu: workload.charged,
    vm:
      billedCost(workload, [...workload.bill, ...workload.aside.filter(({ nodeType }) => nodeType)]).vm +
      (workload.cloudCost ?? 0),
  };
}

/** The nodes that a line names, or else those of the configuration, for as long as its DBUs last at their rate. */
export function nodeHoursOf(workload: Omit<ClassicWorkload, 'monthlyCost'>, line: BillLine): NodeCount[] {
  const { nodeType, machineHours } = line;
  if (nodeType && machineHours !== null) return [{ nodeType, nodes: machineHours }];
  const nodes = nodeType
    ? [{ nodeType, nodes: 1 }]
    : (smallestSize(configAt(workload.configHistory, line.start)) ?? []);
  const rate = dbusPerHourOf(nodes, workload.rates.dbusPerHour);
  if (!rate) return [];
  const factor = photonFactor(workload.cloud, workload.compute === 'all-purpose');
  const hours = (line.dbus * factor ** (Number(workload.photon) - Number(line.photon))) / rate;
  return nodes.map((group) => ({ nodeType: group.nodeType, nodes: group.nodes * hours }));
}
