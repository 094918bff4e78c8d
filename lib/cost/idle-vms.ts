// A pool's idle VMs cost the cloud's price and no DBUs, so no row of Databricks' bill shows them.
import { fromFloat } from '@/lib/base/money';
import type { Day } from '@/lib/base/time';
import type { Rates } from '@/lib/model/charge';
import type { Resource } from '@/lib/model/subject';
import type { BareGroup, CostGroup } from './cost-group';
import { ESTIMATE_CURRENCY } from './nodes/catalog';
import { vmCost, type Tariff } from './pricing';

/** In place of a SKU and a product. */
export const IDLE_VMS = 'IDLE_POOL_VMS';

export interface PoolVm {
  nodeType: string | null;
  spot: boolean;
}

export interface IdleVmDay {
  day: Day;
  idleHours: number;
  /** Instance events, or else the pool's minimum: from its table, from a sync of the REST API, or from a saved answer. */
  basis: 'events' | 'table' | 'sync' | 'file';
}

/** Whom a pool's idle VMs are charged to. */
export type PoolPayer = Pick<CostGroup, 'owner' | 'tags' | 'inheritedTags' | 'usedBy'>;

export function idleVmGroup(resource: Resource, { nodeType, spot }: PoolVm, payer: PoolPayer): CostGroup {
  return {
    ...{ product: IDLE_VMS, sku: IDLE_VMS, serverless: false, photon: false, side: null, cloud: null, unit: 'HOUR' },
    ...{ workspaceId: resource.workspaceId, resource, warehouseId: null, poolId: resource.id, nodeType, spot },
    ...{ ...payer, price: null, correction: false, measure: 'machine-hours' },
  };
}

/** Zero where the price is unknown. */
export function idleVmCost(hours: number, { nodeType, spot }: PoolVm, vmPerHour: Rates['vmPerHour']): number {
  return vmCost([{ nodeType: nodeType ?? '', nodes: hours, spot }], vmPerHour);
}

export function idleVmTariff({ nodeType, spot = false }: BareGroup, vmPerHour: Rates['vmPerHour']): Tariff {
  const usd = idleVmCost(1, { nodeType, spot }, vmPerHour);
  const price = usd > 0 ? fromFloat(usd) : null;
  return { biller: 'cloud', basis: 'estimated', price, isDbu: false, currency: ESTIMATE_CURRENCY, part: 'idle' };
}
