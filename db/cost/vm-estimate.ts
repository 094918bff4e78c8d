import { centsBetween } from '@/lib/cost/amounts';
import type { CostSelection } from '@/lib/cost/cost-query';
import { CLOUD_APART } from '@/lib/cost/counting';
import { countedAs } from '../scope';
import type { Store } from '../store';
import { readCloudCost } from './cloud-cost';
import { readCountingGaps } from './counting-gaps';

export interface VmEstimate {
  usd: number;
  unknownDbus: number;
}

/** @deprecated Use `readCloudCost`, or a store that is `countedAs` with the cloud. */
export function readVmEstimate(store: Store, selection: CostSelection = {}): VmEstimate {
  const counted = countedAs(store, { ...CLOUD_APART, currency: 'USD' });
  const { billed, estimated } = readCloudCost(counted, selection);
  return { usd: centsBetween(billed, -estimated), unknownDbus: readCountingGaps(counted, selection).unpricedDbus };
}
