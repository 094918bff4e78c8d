import { sentences, those } from '@/lib/base/sentences';
import { CLASSIC } from '@/lib/model/workload';
import { SPOT_FIELDS } from '@/lib/workloads/classic/spot-price';
import { workloadRule } from './engine/rule';
import { nodeLossOf } from './evidence/cluster-events';
import { AVAILABILITY, spotUseOf } from './evidence/spot';

export const unsafeSpot = workloadRule({
  id: 'unsafe-spot',
  name: 'Unsafe spot',
  looksFor: 'Spot where losing a node hurts',
  compute: CLASSIC,
  needs: ['configuration'],
  widespread: true,
  evidence: {
    availability: ['Its spot setting'],
    firstOnDemand: ['Nodes kept on demand'],
    driverOnSpot: ['The driver is on spot'],
    fallback: ['Falls back to on-demand nodes'],
    stream: ['Runs a stream'],
    nodeLosses: ['Times it lost nodes'],
  },
  proof: { settings: SPOT_FIELDS },
  thresholds: {
    nodeLosses: { label: 'Its event log shows lost nodes at least', unit: 'times', fallback: 3, min: 1, max: 1000 },
  },
  check(workload, context) {
    const { sizing, limits } = context;
    const { config, streaming } = workload;
    const loss = nodeLossOf(workload, context, limits.nodeLosses);
    const maxWorkers = sizing?.current?.maxWorkers ?? null;
    const use = spotUseOf(config, maxWorkers);
    if (!use || !config) return loss ? [loss] : { needs: 'configuration' };
    if (!use.spot || (use.fallback && !use.driver && !streaming)) return loss ? [loss] : [];

    const onDemand = streaming || maxWorkers === 0;
    return [
      {
        title: use.driver ? 'Its driver is on spot' : streaming ? 'A stream on spot' : 'Spot with no fallback',
        summary: sentences(
          'The cloud can take a spot VM back at any time.',
          use.driver && 'If it takes the driver, everything on the cluster fails.',
          streaming && 'This work never stops, so each lost node stalls it and builds a backlog.',
          !use.fallback && 'When there is no spot capacity, the cluster cannot start or replace a node.',
          loss?.summary,
        ),
        action: onDemand
          ? 'Take it off spot, and run every node on demand.'
          : 'Keep the driver on demand, and let the workers fall back to on-demand when spot runs out.',
        risk: 'Its VMs will cost more. This removes a risk and saves nothing.',
        checks: those(
          !onDemand &&
            config.workerNodeType?.startsWith('i3.') &&
            'In one AWS snapshot, i3 was interrupted over 20% of the time and r5d mostly under 5%. Check your region.',
        ),
        severe: use.driver,
        confidence: 'measured',
        evidence: {
          availability: config.availability,
          firstOnDemand: config.firstOnDemand,
          driverOnSpot: use.driver,
          fallback: use.fallback,
          stream: streaming,
        },
        change: {
          kind: 'spot',
          cloud: use.cloud,
          availability: AVAILABILITY[use.cloud][onDemand ? 'onDemand' : 'withFallback'],
          firstOnDemand: Math.max(1, config.firstOnDemand ?? 1),
          decommission: !onDemand,
        },
      },
    ];
  },
});
