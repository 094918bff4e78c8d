import { maximum } from '@/lib/base/collections';
import { countWhere, largestOf, valuesOf } from '@/lib/base/columns';
import { formatCount, formatPercent, formatSmallPercent } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { quantile } from '@/lib/base/statistics';
import type { MinuteFigure, MinuteRows } from '@/lib/model/minutes';
import { CLASSIC } from '@/lib/model/workload';
import type { Sizing } from '@/lib/sizing/sizing';
import { daysMeasured } from '@/lib/sizing/unmeasured';
import { hasGpus, SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { historySince } from '@/lib/workloads/classic/history';
import { hasWorkers, minutesIn, rowsOfRole, type RowRanges } from '@/lib/workloads/classic/minute-nodes';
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
    const active = minutesIn(history.minutes, 'active');
    const withWorkers = countWhere(active.length, (at) => hasWorkers(active, at));
    const singleNode = sizing?.current ? sizing.current.maxWorkers === 0 : withWorkers === 0;
    const [samples, role] = singleNode
      ? [active.length, rowsOfRole(active, 'all')]
      : [withWorkers, rowsOfRole(active, 'workers')];
    if (hasGpus({ config: workload.config, minutes: active }, catalog)) return { needs: 'gpu-metrics' };
    if (samples < limits.activeMinutes) return { needs: history.start > window.start ? 'history' : 'metrics' };

    const percentile = (figure: MinuteFigure, share: number): number | null =>
      quantile(averagesOverNodes(active.rows, role, figure), share);
    const cpu = percentile('cpuAvg', 0.95);
    if (cpu === null) return { needs: 'metrics' };
    const resize = resizeOf(sizing);
    // Cores that wait for memory, or for a starved driver, are not spare.
    if (cpu >= limits.cpu || (sizing?.verdict === 'upsize' && !resize.change)) return [];

    const memory = maximum([windowPeakPercent(sizing), fullestPercent(active.rows, role)]);
    const wait = percentile('waitAvg', 0.5);
    const networkMb = (percentile('networkBytesAvg', 0.5) ?? 0) / 1e6;
    const ioBound = (wait ?? 0) >= limits.highWait || networkMb >= limits.highNetwork;
    const memoryFull = memory !== null && memory >= limits.fullMemory;
    const memoryLow = memory !== null && memory < limits.lowMemory;
    const target = sizing?.proposed;
    const lacksSsd =
      target && !catalog.get(target.maxWorkers ? target.workerNodeType : target.driverNodeType)?.localDisk;
    const unmeasured = study && !('declined' in study) && study.unmeasuredRun;
    const summary = sentences(
      `In 19 of every 20 working minutes, ${singleNode ? 'its node uses' : 'its workers use'} at most ${formatPercent(Math.max(1, cpu) / 100)} of the CPU (${formatCount(samples / 60, 'hour')} measured, on ${formatCount(daysMeasured({ ...workload, ...history }).measured, 'day')}).`,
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
          activeMinutes: samples,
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

/** For each minute in which a node reports the figure. */
function averagesOverNodes(rows: MinuteRows, { from, to }: RowRanges, figure: MinuteFigure): Float64Array {
  const column = rows[figure];
  return valuesOf(from.length, (at) => {
    let nodes = 0;
    let total = 0;
    for (let row = from[at] as number; row < (to[at] as number); row += 1) {
      if (Number.isNaN(column[row])) continue;
      nodes += rows.nodes[row] as number;
      total += (rows.nodes[row] as number) * (column[row] as number);
    }
    return total / nodes;
  });
}

function fullestPercent({ memoryMax }: MinuteRows, { from, to }: RowRanges): number | null {
  return largestOf(from.length, (at) => {
    let fullest = -Infinity;
    for (let row = from[at] as number; row < (to[at] as number); row += 1)
      if ((memoryMax[row] as number) > fullest) fullest = memoryMax[row] as number;
    return fullest;
  });
}
