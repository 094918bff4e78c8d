import type { ClusterRecord } from '@/lib/model/records';
import { rangeWords, SPOT_TUNABLE, timeoutWords, type Tunables } from '../descriptor/tunables';
import { autoscales } from './config';
import { asksForSpot } from './spot-price';

export function clusterTunables(config: ClusterRecord): Tunables {
  const { driverNodeType, workerNodeType, minWorkers, maxWorkers, availability, firstOnDemand } = config;
  const fixed = config.workerCount ?? minWorkers;
  const onSpot = `on${availability?.includes('FALLBACK') ? '' : ' without fallback'}`;
  return {
    Workers: autoscales(config) ? rangeWords(minWorkers, maxWorkers) : rangeWords(fixed, fixed),
    'Worker type': fixed === 0 && !autoscales(config) ? null : workerNodeType,
    'Driver type': driverNodeType,
    'Auto-termination': config.autoTerminationKnown ? timeoutWords(config.autoTerminationMinutes ?? 0) : null,
    [SPOT_TUNABLE]:
      availability &&
      (asksForSpot(availability)
        ? `${onSpot}${(firstOnDemand ?? 1) === 1 ? '' : ` (${firstOnDemand} on demand)`}`
        : 'off'),
    // An export without the column cannot be told from no pool, so a null counts only beside a known availability.
    Pool: config.workerPoolId ?? (availability && 'none'),
    Runtime: config.runtime,
    'Access mode': config.securityMode,
    'Local SSDs': rangeWords(config.localSsdCount, config.localSsdCount),
  };
}
