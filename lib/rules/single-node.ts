import { formatCount, formatNumber } from '@/lib/base/format';
import { isSingleNode } from '@/lib/model/shape';
import { workingMemoryGb } from '@/lib/sizing/one-node';
import { SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { workloadRule } from './engine/rule';
import { sizingFix, studyOf } from './evidence/demand';

export const singleNode = workloadRule({
  id: 'single-node',
  name: 'Unused workers',
  looksFor: 'Workers that one node could do without',
  compute: ['all-purpose', 'job'],
  needs: ['configuration', 'metrics', 'gpu-metrics', 'prices'],
  pricesSaving: true,
  stage: 'week-3',
  evidence: {
    workersRest: ['The workers do next to nothing'],
    peakMemoryGb: ['Memory in use at its peak', 'GB'],
    nodeMemoryGb: ['Memory of one node', 'GB'],
  },
  proof: { settings: SHAPE_FIELDS },
  // What fits one node follows from the sizing risk.
  thresholds: {},
  check(workload, context) {
    const { sizing } = context;
    if (sizing?.current && isSingleNode(sizing.current)) return 'not-applicable';
    const study = studyOf(workload, context);
    if ('needs' in study) return study;
    if (!study.driver) return { needs: 'metrics' };
    const proposed = sizing?.detail?.proposed;
    if (!proposed || !isSingleNode(proposed.shape) || sizing?.verdict !== 'downsize') return [];

    const resting = study.profile.stress === 'driver-only';
    const peakGb = study.driver.memory.peakGb + workingMemoryGb(study);
    const nodeGb = proposed.capacity.driver.memoryGb;
    const { advice, ...fix } = sizingFix(workload, context);
    return [
      {
        title: resting ? 'Its workers rest while the driver works' : 'All its work fits one node',
        summary: `${resting ? 'The work runs on the driver alone, as pandas, R and single-machine ML do' : 'The work is too small to gain from being spread out'}, yet it pays for ${formatCount(study.current.minWorkers || study.current.maxWorkers, 'worker')}. It needs ${formatNumber(peakGb, 1)} GB at its peak, and the one node would have ${formatNumber(nodeGb, 1)} GB.`,
        action: advice ?? 'Drop the workers.',
        risk: 'If the data grows a lot, one node can run out of memory.',
        evidence: { workersRest: resting, peakMemoryGb: peakGb, nodeMemoryGb: nodeGb },
        ...fix,
      },
    ];
  },
});
