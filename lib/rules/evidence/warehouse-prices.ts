// What a warehouse's DBUs would cost as another type.
import { toFloat } from '@/lib/base/money';
import { builtInPrice } from '@/lib/cost/built-in-prices';
import { warehouseTypeOf } from '@/lib/cost/nodes/warehouses';
import { isClassic } from '@/lib/model/workload';
import type { BilledWarehouse } from '@/lib/workloads/warehouse/auto-stop';
import type { Estate } from '../engine/rule';

const REGIONAL_SKU = /(?:SERVERLESS\w*?_COMPUTE|SQL_PRO_COMPUTE|REAL_TIME_INFERENCE(?:_LAUNCH)?)_(?!LAUNCH)(\w+)$/;

export interface TypePrice {
  sku: string;
  dbuPrice: number;
  /** It is from the price list in use, for the warehouse's own region. */
  own: boolean;
}

/** A classic warehouse's SKU names no region, but its workspace's serverless SKUs do. By workspace id. */
export function regionsOfWorkspaces({ workloads, readHistory }: Estate): Map<string, string> {
  const wanted = new Set(workloads.flatMap(({ kind, ref }) => (kind === 'warehouse' ? ref.workspaceId : [])));
  const regions = new Map<string, string>();
  for (const workload of workloads) {
    const { workspaceId } = workload.ref;
    if (isClassic(workload) || !wanted.has(workspaceId) || regions.has(workspaceId)) continue;
    const region = regionOf(readHistory(workload).bill.at(-1)?.sku ?? '');
    if (region) regions.set(workspaceId, region);
  }
  return regions;
}

/** Null where neither the account's list nor the built-in one can tell. */
export function priceAsType(
  type: 'CLASSIC' | 'SERVERLESS',
  { bill, cloud, ref }: BilledWarehouse,
  regions: Map<string, string>,
  { priceOf, currency }: Estate,
): TypePrice | null {
  const { sku = '', cost = 0, dbus = 0 } = bill.findLast((line) => warehouseTypeOf(line.sku)) ?? {};
  const [tier] = sku.split('_');
  const region = regionOf(sku) ?? regions.get(ref.workspaceId);
  const other =
    type === 'CLASSIC' ? `${tier}_SQL_COMPUTE` : `${tier}_SERVERLESS_SQL_COMPUTE${region ? `_${region}` : ''}`;
  const builtIn = (name: string): number | null => {
    const price = currency === 'USD' ? builtInPrice(name, cloud) : null;
    return price === null ? null : toFloat(price);
  };
  const listed = priceOf(other, cloud);
  if (listed !== null) return { sku: other, dbuPrice: listed, own: type === 'CLASSIC' || region !== undefined };
  // A region in which its own type is dearer is dearer for the others too.
  const fallback = Math.abs(cost / dbus - (builtIn(sku) ?? NaN)) < 0.005 ? builtIn(other) : null;
  return fallback === null ? null : { sku: other, dbuPrice: fallback, own: false };
}

function regionOf(sku: string): string | undefined {
  return REGIONAL_SKU.exec(sku)?.[1];
}
