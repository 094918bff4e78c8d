import { sumOver } from '@/lib/base/columns';
import { addDays, dayOf } from '@/lib/base/time';
import { vmPricingOf, type RateBasis } from '@/lib/cost/nodes/vm-pricing';
import type { Rates, VmPricing } from '@/lib/model/charge';
import type { Minutes } from '@/lib/model/minutes';
import type { ClusterRecord } from '@/lib/model/records';
import type { ClassicOutline, WorkloadHistory } from '@/lib/model/workload';
import { autoscales, configAt, lastChange } from './config';
import { workerCount } from './minute-nodes';
import { SPOT_FIELDS, spotWorkers } from './spot-price';

/** What a cluster's VMs cost, by its own settings and its own lines of the cloud bill. */
export function ownVmPricing(
  outline: ClassicOutline & WorkloadHistory,
  minutes: Minutes,
  basis: RateBasis,
): VmPricing & Pick<Rates, 'spotShareOf'> {
  const { config, configHistory, clusterIds, bill } = outline;
  const seenWorkers = sumOver(minutes.length, (at) => workerCount(minutes, at)) / minutes.length;
  const billedTypes = new Set(bill.map(({ nodeType }) => nodeType));
  const shareUnder = (under: ClusterRecord | null, nodeType: string | null): number => {
    if (!under) return 0;
    const { driverNodeType, workerNodeType, minWorkers } = under;
    const workers = (autoscales(under) ? seenWorkers || minWorkers : (under.workerCount ?? minWorkers)) ?? 0;
    // The bill may give a driver of another type lines of its own.
    const apart = nodeType !== null && driverNodeType !== workerNodeType && billedTypes.has(driverNodeType);
    if (workers === 0 || (apart && nodeType === driverNodeType)) return 0;
    return spotWorkers(under, workers) / (workers + Number(!apart));
  };
  const changed = lastChange(outline, SPOT_FIELDS);
  const everSpot = configHistory.some((version) => spotWorkers(version, Infinity) > 0);
  return {
    ...vmPricingOf(basis, {
      ids: config?.workerPoolId ? [config.workerPoolId] : clusterIds,
      nodeType: (config?.workerCount === 0 ? config.driverNodeType : config?.workerNodeType) ?? lastType(bill),
      askedSpotShare: shareUnder(config, null),
      since: changed === null ? undefined : addDays(dayOf(changed), 1),
    }),
    spotShareOf: ({ nodeType, end }) => (everSpot ? shareUnder(configAt(configHistory, end - 1), nodeType) : 0),
  };
}

function lastType(bill: WorkloadHistory['bill']): string | null {
  return bill.findLast(({ nodeType }) => nodeType)?.nodeType ?? null;
}
