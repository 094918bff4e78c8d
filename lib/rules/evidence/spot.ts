import type { Cloud, ClusterRecord } from '@/lib/model/records';
import { asksForSpot } from '@/lib/workloads/classic/spot-price';

/** Each cloud's own names for the two safe settings. */
export const AVAILABILITY: Record<Cloud, { onDemand: string; withFallback: string }> = {
  AWS: { onDemand: 'ON_DEMAND', withFallback: 'SPOT_WITH_FALLBACK' },
  AZURE: { onDemand: 'ON_DEMAND_AZURE', withFallback: 'SPOT_WITH_FALLBACK_AZURE' },
  GCP: { onDemand: 'ON_DEMAND_GCP', withFallback: 'PREEMPTIBLE_WITH_FALLBACK_GCP' },
};

interface SpotUse {
  cloud: Cloud;
  /** Some of its nodes can be on spot. */
  spot: boolean;
  fallback: boolean;
  driver: boolean;
}

/** Null where its settings do not tell: a pool decides for its own nodes, and a null is unknown. */
export function spotUseOf(config: ClusterRecord | null, maxWorkers: number | null): SpotUse | null {
  if (!config?.availability || config.workerPoolId) return null;
  const { availability, firstOnDemand } = config;
  const cloud = availability.endsWith('_AZURE') ? 'AZURE' : availability.endsWith('_GCP') ? 'GCP' : 'AWS';
  const asked = asksForSpot(availability);
  if (!asked && !availability.startsWith('ON_DEMAND')) return null;
  if (asked && maxWorkers === 0 && firstOnDemand === null) return null;
  const spot = asked && (firstOnDemand ?? 0) <= (maxWorkers ?? Infinity);
  const driver = spot && firstOnDemand === 0 && !config.driverPoolId;
  return { cloud, spot, fallback: availability.includes('FALLBACK'), driver };
}
