// Turns usage and node hours into money, for reports, findings, sizing and proofs alike.
import { sum } from '@/lib/base/collections';
import { divideRounded, ONE, type Billionths } from '@/lib/base/money';
import type { BillLine, Charge, Cost, Rates } from '@/lib/model/charge';
import { CLOUDS } from '@/lib/model/records';
import type { NodeCount } from '@/lib/model/shape';
import type { BareGroup } from './cost-group';
import { ESTIMATE_CURRENCY, photonFactor, type NodeCatalog } from './nodes/catalog';
import { vmPricingOf } from './nodes/vm-pricing';
import { WAREHOUSE_SIZES, warehouseNodes, warehouseSizeNamed, warehouseTypeOf } from './nodes/warehouses';

/** What one unit of usage is charged. */
export interface Tariff extends Pick<Charge, 'biller' | 'basis'> {
  price: Billionths | null;
  /** Its quantity counts as DBUs. */
  isDbu: boolean;
  /** Left out for that of Databricks' prices. */
  currency?: string;
  /** Of a cloud charge that no running workload causes. */
  part?: 'idle' | 'overhead';
}

/** How a resource's DBUs turn into node hours, where its own history says more than the table of node types. */
export interface MachineUse extends Pick<Rates, 'surcharge'> {
  /** By `meterOf`. */
  hoursPerDbu: Record<string, NodeCount[]>;
}

type Meter = Pick<BillLine, 'nodeType' | 'photon'>;

const ON_OWN_MACHINES = new Set(['ALL_PURPOSE', 'JOBS', 'DLT', 'SQL']);
const EXACT_ONE = Number(ONE * ONE);

export function chargeFor(quantity: Billionths, { biller, basis, price }: Tariff, discount: Billionths = 0n): Charge {
  const list = price === null ? 0n : quantity * price;
  return { biller, basis, list, net: discounted(list, discount) };
}

export function discounted(list: bigint, discount: Billionths): bigint {
  return discount === 0n ? list : list - divideRounded(list * discount, ONE);
}

/** An exact amount of a charge, as a float. */
export function roughly(amount: bigint): number {
  return Number(amount) / EXACT_ONE;
}

export function databricksTariff(price: Billionths | null, unit: string): Tariff {
  return { biller: 'databricks', basis: 'billed', price, isDbu: unit === 'DBU' };
}

export function listTariff({ measure, price, unit }: BareGroup): Tariff | null {
  return measure === 'machine-hours' ? null : databricksTariff(price === null ? null : BigInt(price), unit);
}

/**
 * Prices a group as the cloud does. Without a bill, that is its machine hours where the bill gives them, otherwise the node hours that its
 * DBUs imply. DBUs on a node type without a rate or a price come out as unpriced.
 */
export function cloudTariff(group: BareGroup, catalog: NodeCatalog, use: MachineUse | undefined): Tariff | null {
  const { nodeType, measure, cloudBill } = group;
  if (cloudBill) return { biller: 'cloud', basis: 'billed', price: ONE, isDbu: false, ...cloudBill };
  if (group.unit !== 'DBU') return null;
  if (group.resource.kind === 'warehouse') {
    const hours = measure === 'machine-hours' ? null : warehouseHoursPerDbu(group, group.cloud);
    return hours && vmTariff(hours, catalog, true);
  }
  if (!runsOnOwnMachines(group)) return null;
  const hours =
    measure === 'billed'
      ? (use?.hoursPerDbu[meterOf(group)] ??
        tableHoursPerDbu(group, group.product === 'ALL_PURPOSE', catalog, use?.surcharge))
      : [{ nodeType: nodeType ?? '', nodes: 1 }];
  const tariff = vmTariff(hours, catalog, measure !== 'machine-hours');
  return measure === 'billed-with-hours' && tariff.price !== null ? null : tariff;
}

export function runsOnOwnMachines({ serverless, product }: BareGroup): boolean {
  return !serverless && ON_OWN_MACHINES.has(product);
}

function vmTariff(hours: NodeCount[], catalog: NodeCatalog, forDbus: boolean): Tariff {
  const usd = vmCost(hours, (type) => catalog.get(type)?.vmPerHour ?? null);
  const price = usd === 0 ? null : BigInt(Math.round(usd * Number(ONE)));
  return { biller: 'cloud', basis: 'estimated', price, isDbu: forDbus && price === null, currency: ESTIMATE_CURRENCY };
}

/**
 * The node hours behind one DBU of a warehouse: null where its price includes them, and none on an unknown cloud.
 * Every size has four cores to a DBU, so the smallest stands in where the bill names none.
 */
export function warehouseHoursPerDbu(
  { sku, nodeType }: Pick<BillLine, 'sku' | 'nodeType'>,
  cloud: string | null,
): NodeCount[] | null {
  const type = warehouseTypeOf(sku);
  if (type === null || type === 'SERVERLESS') return null;
  const size = warehouseSizeNamed(nodeType) ?? WAREHOUSE_SIZES[0];
  const known = CLOUDS.find((name) => name === cloud);
  if (!size || !known) return [];
  return warehouseNodes(size, known).map((group) => ({ ...group, nodes: group.nodes / size.dbusPerHour }));
}

export function meterOf({ nodeType, photon }: Meter): string {
  return `${nodeType ?? ''}${photon ? ' with Photon' : ''}`;
}

/** The DBUs of a node hour, by the table of node types. */
export function tableRate({ nodeType, photon }: Meter, allPurpose: boolean, catalog: NodeCatalog): number | null {
  const node = catalog.get(nodeType ?? '');
  return node?.dbusPerHour ? node.dbusPerHour * (photon ? photonFactor(node.cloud, allPurpose) : 1) : null;
}

function tableHoursPerDbu(meter: Meter, allPurpose: boolean, catalog: NodeCatalog, surcharge = 1): NodeCount[] {
  const rate = tableRate(meter, allPurpose, catalog);
  return meter.nodeType && rate ? [{ nodeType: meter.nodeType, nodes: 1 / (rate * surcharge) }] : [];
}

/** Null when the rate of any of the nodes is unknown. */
export function dbusPerHourOf(nodes: NodeCount[], rateOf: Rates['dbusPerHour']): number | null {
  const dbus = sum(nodes, (group) => group.nodes * (rateOf(group.nodeType) ?? NaN));
  return dbus > 0 ? dbus : null;
}

/** What these nodes cost for an hour. A part that is unknown counts as nothing. */
export function hourlyCost(nodes: NodeCount[], rates: Rates): Cost {
  return {
    dbu: sum(nodes, (group) => group.nodes * (rates.dbusPerHour(group.nodeType) ?? 0)) * (rates.dbuPrice ?? 0),
    vm: vmCost(nodes, rates.vmPerHour),
  };
}

export function vmCost(nodeHours: NodeCount[], vmPerHour: Rates['vmPerHour']): number {
  return sum(nodeHours, (group) => group.nodes * (vmPerHour(group.nodeType, group.spot) ?? 0));
}

/** Those of no workload in particular. */
export function vmPrices(catalog: NodeCatalog, currency: string): Rates['vmPerHour'] {
  return vmPricingOf({ catalog, currency }).vmPerHour;
}
