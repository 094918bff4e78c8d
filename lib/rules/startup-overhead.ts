import { groupBy, sum } from '@/lib/base/collections';
import { largestOf } from '@/lib/base/columns';
import { formatTimes } from '@/lib/base/format';
import { those } from '@/lib/base/sentences';
import { DAY, floorTo, HOUR } from '@/lib/base/time';
import { hourlyCost } from '@/lib/cost/pricing';
import { addCosts, scaleCost, subtractCost, totalOf } from '@/lib/model/charge';
import { isSingleNode } from '@/lib/model/shape';
import type { ClassicWorkload } from '@/lib/model/workload';
import type { Sizing } from '@/lib/sizing/sizing';
import { billedCost } from '@/lib/workloads/classic/billed-cost';
import { SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { historySince } from '@/lib/workloads/classic/history';
import { nodeTypeOf, rowsOfRole, sumRows } from '@/lib/workloads/classic/minute-nodes';
import { hourlyPaid } from '@/lib/workloads/classic/spot-price';
import { workloadRule, type Estate, type Saving } from './engine/rule';
import { clusterRuns, intervalOf, medianOf, minutesOf } from './evidence/runs';
import { duration } from './evidence/wording';

export const startupOverhead = workloadRule({
  id: 'startup-overhead',
  name: 'Mostly start-up',
  looksFor: 'More time starting than working',
  compute: ['job'],
  needs: ['tasks'],
  pricesSaving: true,
  widespread: true,
  evidence: {
    runsADay: ['Runs a day', 'times'],
    startUpMinutes: ['Waiting for its cluster to start', 'minute'],
    workMinutes: ['Work in a run', 'minute'],
    intervalMinutes: ['Time between runs', 'minute'],
  },
  proof: { settings: ['driverPoolId', 'workerPoolId'] },
  thresholds: {
    runsADay: { label: 'A job is frequent from', unit: 'runs a day', fallback: 12, min: 1, max: 1440 },
    startUpShare: { label: 'Start-up takes over', unit: '% of a run', fallback: 50, min: 1, max: 99 },
    poolStartUp: { label: 'A node from a pool starts in', unit: 'minutes', fallback: 1, min: 0, max: 10 },
  },
  check(workload, context) {
    if (workload.streaming) return 'not-applicable';
    if (!workload.tasks.length) return { needs: 'tasks' };
    const { limits, sizing, window } = context;
    const history = historySince(workload, window, [...SHAPE_FIELDS, 'workerPoolId']);
    const runs = clusterRuns(workload).filter((run) => run.end > history.start);
    const runsADay = medianOf([...groupBy(runs, (run) => floorTo(run.start, DAY)).values()], (day) => day.length) ?? 0;
    if (runsADay < limits.runsADay) return [];
    const startUp = medianOf(runs, (run) => run.startUpMinutes);
    if (startUp === null) return { needs: 'tasks' };
    const work = Math.max(0, (medianOf(runs, minutesOf) ?? 0) - startUp);
    if (startUp * 100 <= limits.startUpShare * (startUp + work)) return [];

    const interval = intervalOf(runs) ?? Infinity;
    const shape = sizing?.current;
    const pooled = Boolean(workload.config?.workerPoolId);
    const nodeType =
      sizing && !pooled ? oneNodeFor(workload, context, sizing, (interval - limits.poolStartUp) / work) : null;
    let saving: Saving | null = null;
    if (shape && nodeType) {
      const { rates, monthlyCost } = workload;
      const workHours =
        (sum(runs, (run) => Math.max(0, minutesOf(run) - (run.startUpMinutes ?? startUp))) * history.toMonthly) / 60;
      const startHours = (runs.length * history.toMonthly * limits.poolStartUp) / 60;
      const billed = scaleCost(billedCost(workload, history.bill), history.toMonthly);
      const starting = subtractCost(billed, scaleCost(hourlyPaid(workload, shape, shape.minWorkers), workHours));
      const node = hourlyCost([{ nodeType, nodes: 1 }], rates);
      // A pool replaces a node as soon as a cluster takes it, so one is idle for as long as the job exists.
      const since = Math.max(history.start, floorTo(runs[0]?.start ?? 0, DAY));
      const poolHours = ((window.end - since) / HOUR) * history.toMonthly;
      const pool = [
        { label: 'Starting one node from a pool', cost: scaleCost(node, -startHours) },
        { label: "The pool's idle VM", cost: { dbu: 0, vm: -node.vm * poolHours } },
      ];
      const poolCost = addCosts(pool.map((line) => line.cost));
      if (node.vm > 0 && totalOf(starting) + totalOf(poolCost) > 0) {
        saving = {
          lever: 'other',
          lines: [{ label: 'What it is billed beyond its working time', cost: starting }, ...pool],
          after: { kind: 'partly-fixed', shrinking: starting, fixed: poolCost, cost: monthlyCost },
        };
      }
    }
    return [
      {
        title: `Takes ${duration(startUp)} to start, for ${duration(work)} of work`,
        summary: `It runs ${formatTimes(runsADay)} a day, and each run waits for a new cluster. The machines are paid for while they start.`,
        action: saving
          ? `Run it on a single ${nodeType} node from a pool that keeps one ready. Serverless or one continuous job would also end the wait.`
          : `Run it less often, on serverless, or as one continuous job.${nodeType ? " A pool's idle VM would cost more than it saves." : ''}`,
        risk: saving
          ? "The work may take longer on one node, and the pool's VM is paid for even while the job is paused."
          : 'Fewer runs mean older data.',
        checks: those(
          saving &&
            shape &&
            !isSingleNode(shape) &&
            !sizing?.proposed &&
            'Its runs are too short to be sized. Try one on a single node first.',
        ),
        confidence: 'estimated',
        evidence: {
          runsADay,
          startUpMinutes: startUp,
          workMinutes: work,
          intervalMinutes: Number.isFinite(interval) ? interval : null,
        },
        change: saving && nodeType ? { kind: 'pool', nodeType, idleInstances: 1 } : null,
        saving,
      },
    ];
  },
});

/** Sizing decides where it can. Otherwise the larger of its types, if that holds what was seen and ends in time. */
function oneNodeFor(
  { minutes }: ClassicWorkload,
  { catalog }: Estate,
  sizing: Sizing,
  mostSlowdown: number,
): string | null {
  const shape = sizing.proposed ?? sizing.current;
  if (!shape) return null;
  if (isSingleNode(shape)) return shape.driverNodeType;
  const [driver, worker] = [catalog.get(shape.driverNodeType), catalog.get(shape.workerNodeType)];
  if (sizing.verdict !== 'insufficient-data' || !driver || !worker) return null;
  const node = driver.memoryGb > worker.memoryGb ? driver : worker;
  const [{ rows }, all] = [minutes, rowsOfRole(minutes, 'all')];
  const usedGb = (row: number): number =>
    ((rows.nodes[row] as number) *
      (catalog.get(nodeTypeOf(rows, row))?.memoryGb ?? Infinity) *
      (rows.memoryAvg[row] || 0)) /
    100;
  const peakGb = largestOf(minutes.length, (at) => sumRows(all, at, usedGb));
  const slowdown = (worker.cores * shape.maxWorkers) / node.cores;
  return (peakGb ?? 0) <= node.memoryGb && slowdown <= mostSlowdown ? node.name : null;
}
