import { vmPricingOf, type RateBasis } from '@/lib/cost/nodes/vm-pricing';
import { WAREHOUSE_SIZES, warehouseNodes } from '@/lib/cost/nodes/warehouses';
import type { VmPricing } from '@/lib/model/charge';
import type { ManagedOutline } from '@/lib/model/workload';

/** Only the cloud bill shows how much of a warehouse is on spot. Its workers are of one type at every size. */
export function warehouseVmPricing({ ref, cloud }: Pick<ManagedOutline, 'ref' | 'cloud'>, basis: RateBasis): VmPricing {
  const [smallest] = WAREHOUSE_SIZES;
  const workers = smallest && cloud ? warehouseNodes(smallest, cloud).at(-1) : undefined;
  return vmPricingOf(basis, { ids: [ref.id], nodeType: workers?.nodeType ?? null });
}
