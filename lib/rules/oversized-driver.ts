import { formatCount, formatNumber } from '@/lib/base/format';
import { isSingleNode, sameWorkers } from '@/lib/model/shape';
import { CLASSIC } from '@/lib/model/workload';
import { MARGINS } from '@/lib/sizing/risk';
import { bestDriver } from '@/lib/sizing/search';
import { isStarved } from '@/lib/sizing/summary';
import { SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { workloadRule } from './engine/rule';
import { sizingFix, studyOf } from './evidence/demand';

export const oversizedDriver = workloadRule({
  id: 'oversized-driver',
  name: 'Oversized driver',
  looksFor: 'Driver that is larger than it needs',
  compute: CLASSIC,
  needs: ['configuration', 'metrics', 'gpu-metrics', 'prices'],
  pricesSaving: true,
  stage: 'week-3',
  evidence: {
    driverNodeType: ['Driver today'],
    smallerNodeType: ['A driver that would do'],
    busyCores: ['Cores in use when busy'],
    peakMemoryGb: ['Memory in use at its peak', 'GB'],
  },
  proof: { settings: SHAPE_FIELDS },
  thresholds: {
    cores: { label: 'A driver is large above', unit: 'cores', fallback: 8, min: 4, max: 512 },
    memoryGb: { label: 'Or above', unit: 'GB', fallback: 32, min: 14, max: 4096 },
    busyMemory: { label: 'It is left alone from a memory peak of', unit: '%', fallback: 50, min: 1, max: 100 },
  },
  check(workload, context) {
    const { sizing, limits, catalog } = context;
    if (sizing?.current && isSingleNode(sizing.current)) return 'not-applicable';
    const spec = catalog.get(sizing?.current?.driverNodeType ?? '');
    if (spec && spec.cores <= limits.cores && spec.memoryGb <= limits.memoryGb) return [];
    const study = studyOf(workload, context);
    if ('needs' in study) return study;
    const { driver, driverSpec } = study;
    if (!driver || !sizing?.detail) return { needs: 'metrics' };
    if (isStarved(driver) || driver.memory.peakGb * 100 >= limits.busyMemory * driverSpec.memoryGb) return [];
    if (sizing.proposed && isSingleNode(sizing.proposed)) return [];

    const smaller = catalog.get(sizing.proposed?.driverNodeType ?? bestDriver(study, MARGINS[sizing.detail.risk]));
    if (!smaller || smaller.cores * smaller.memoryGb >= driverSpec.cores * driverSpec.memoryGb) return [];
    const { advice, ...fix } = sizingFix(workload, context);
    if (!advice && (driverSpec.cores <= limits.cores || study.unmeasuredRun)) return [];
    return [
      {
        title: `Its driver has ${driverSpec.cores} cores and ${formatNumber(driverSpec.memoryGb)} GB, and uses little of them`,
        summary: `The driver only hands work to the workers. It uses ${driver.busyCores < 0.1 ? 'under 0.1 cores' : formatCount(driver.busyCores, 'core')} when busy and ${formatNumber(driver.memory.peakGb, 1)} GB at its peak, which ${smaller.name} holds with room to spare.`,
        action:
          sizing.proposed && sameWorkers(sizing.proposed, study.current) && !sizing.detail.firstStep
            ? `Change its driver to ${smaller.name}.`
            : (advice ??
              "That saves too little of this cluster's cost to be worth a change of its own. Make it with the next one."),
        risk: 'A query that collects a large result to the driver could run out of memory.',
        evidence: {
          driverNodeType: driverSpec.name,
          smallerNodeType: smaller.name,
          busyCores: driver.busyCores,
          peakMemoryGb: driver.memory.peakGb,
        },
        ...fix,
      },
    ];
  },
});
