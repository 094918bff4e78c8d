import { maximum } from '@/lib/base/collections';
import { formatCount, formatPercent, formatSmallPercent } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { quantile } from '@/lib/base/statistics';
import { CLASSIC, type NodeGroup } from '@/lib/model/workload';
import type { Sizing } from '@/lib/sizing/sizing';
import { daysMeasured } from '@/lib/sizing/unmeasured';
import { hasGpus, SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { historySince } from '@/lib/workloads/classic/history';
import { nodeGroupsOf } from '@/lib/workloads/classic/minutes';
import { workloadRule } from './engine/rule';
import { resizeAdvice, resizeOf } from './evidence/demand';

export const lowCpu = workloadRule({
  id: 'low-cpu',
  name: 'Low CPU',
  looksFor: 'More cores than the work uses',
  compute: CLASSIC,
  needs: ['metrics', 'gpu-metrics', 'history'],
  pricesSaving: true,
  stage: 'week-3',
  evidence: {
    cpuP95Percent: ['CPU use when busy (95th percentile)', 'percent'],
    memoryPeakPercent: ['Memory use at its peak', 'percent'],
    ioWaitPercent: ['Time spent waiting for disks', 'percent'],
    networkMb: ['Network traffic of a node, a minute', 'MB'],
    ioBound: ['Held back by disks or network'],
    activeMinutes: ['Working time measured', 'minute'],
  },
  proof: { settings: SHAPE_FIELDS },
  thresholds: {
    cpu: { label: 'CPU in busy minutes (95th percentile) is under', unit: '%', fallback: 40, min: 1, max: 100 },
    severeCpu: { label: 'Most of its cores count as spare under', unit: '%', fallback: 30, min: 1, max: 100 },
    activeMinutes: { label: 'Over at least', unit: 'active minutes', fallback: 120, min: 10, max: 43_200 },
    lowMemory: { label: 'Memory is low under', unit: '%', fallback: 50, min: 1, max: 100 },
    fullMemory: { label: 'Memory is full from', unit: '%', fallback: 75, min: 1, max: 100 },
    highWait: { label: 'I/O-bound from a wait of', unit: '% of CPU', fallback: 15, min: 1, max: 100 },
    highNetwork: {
      label: 'Or from a network load of',
      unit: 'MB a minute for each node',
      fallback: 3000,
      min: 1,
      max: 1e6,
    },
  },
  check(workload, { window, catalog, limits, sizing, study }) {
    const history = historySince(workload, window, SHAPE_FIELDS);
    const active = history.minutes.filter((minute) => minute.state === 'active');
    const singleNode = sizing?.current
      ? sizing.current.maxWorkers === 0
      : active.every(({ workers }) => !workers.length);
    const samples = active
      .map((minute) => (singleNode ? nodeGroupsOf(minute) : minute.workers))
      .filter((groups) => groups.length > 0);
    if (hasGpus({ config: workload.config, minutes: active }, catalog)) return { needs: 'gpu-metrics' };
    if (samples.length < limits.activeMinutes) return { needs: history.start > window.start ? 'history' : 'metrics' };

    const percentile = (read: (group: NodeGroup) => number | null, share: number): number | null =>
      quantile(
        samples.map((groups) => averageOverNodes(groups, read)).filter((average) => average !== null),
        share,
      );
    const cpu = percentile((group) => group.cpuAvg, 0.95);
    if (cpu === null) return { needs: 'metrics' };
    const resize = resizeOf(sizing);
    // Cores that wait for memory, or for a starved driver, are not spare.
    if (cpu >= limits.cpu || (sizing?.verdict === 'upsize' && !resize.change)) return [];

    const memory = maximum([windowPeakPercent(sizing), maximum(samples.map(fullestPercent))]);
    const wait = percentile((group) => group.waitAvg, 0.5);
    const networkMb = (percentile((group) => group.networkBytesAvg, 0.5) ?? 0) / 1e6;
    const ioBound = (wait ?? 0) >= limits.highWait || networkMb >= limits.highNetwork;
    const memoryFull = memory !== null && memory >= limits.fullMemory;
    const memoryLow = memory !== null && memory < limits.lowMemory;
    const target = sizing?.proposed;
    const lacksSsd =
      target && !catalog.get(target.maxWorkers ? target.workerNodeType : target.driverNodeType)?.localDisk;
    const unmeasured = study && !('declined' in study) && study.unmeasuredRun;
    const summary = sentences(
      `In 19 of every 20 working minutes, ${singleNode ? 'its node uses' : 'its workers use'} at most ${formatPercent(Math.max(1, cpu) / 100)} of the CPU (${formatCount(samples.length / 60, 'hour')} measured, on ${formatCount(daysMeasured({ ...workload, ...history }).measured, 'day')}).`,
      cpu < limits.severeCpu && !unmeasured && 'Most of its cores are spare.',
      memoryLow && `Memory peaks at only ${formatSmallPercent(memory / 100)}.`,
      memoryFull && `Memory peaks at ${formatPercent(memory / 100)}, so it needs fewer cores with the same memory.`,
      ioBound &&
        `The work is held back by disk or network, so ${lacksSsd ? 'more cores would not help' : 'local SSD helps more than cores'}.`,
    );
    return [
      {
        title: `Uses ${formatSmallPercent(cpu / 100)} of its CPU in ordinary work`,
        summary,
        action:
          (resize.change && resizeAdvice(sizing)) ?? `No cheaper size can be advised. ${sizing?.reason ?? ''}`.trim(),
        risk: 'Peaks of work may take longer.',
        checks: sizing?.detail?.checks ?? [],
        confidence: unmeasured ? 'estimated' : history.confidence,
        evidence: {
          cpuP95Percent: cpu,
          memoryPeakPercent: memory,
          ioWaitPercent: wait,
          networkMb,
          ioBound,
          activeMinutes: samples.length,
        },
        ...resize,
      },
    ];
  },
});

/** Idle minutes and earlier sizes count too, against the memory that it has now. */
function windowPeakPercent(sizing: Sizing | null): number | null {
  if (!sizing?.detail) return null;
  const { used, current } = sizing.detail;
  const [peak, has] = current.capacity.workers
    ? [used.workers, current.capacity.workers]
    : [used.driver, current.capacity.driver];
  return peak && Math.min(100, (100 * peak.memoryGb) / has.memoryGb);
}

function averageOverNodes(groups: NodeGroup[], read: (group: NodeGroup) => number | null): number | null {
  let nodes = 0;
  let total = 0;
  for (const group of groups) {
    const value = read(group);
    if (value === null) continue;
    nodes += group.nodes;
    total += group.nodes * value;
  }
  return nodes ? total / nodes : null;
}

function fullestPercent(groups: NodeGroup[]): number | null {
  return maximum(groups.map((group) => group.memoryMax));
}
