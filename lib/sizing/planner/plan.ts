import { formatCount, formatMoney, formatNumber } from '@/lib/base/format';
import { toAmount } from '@/lib/base/money';
import { DAY, MINUTE } from '@/lib/base/time';
import { builtInPrice } from '@/lib/cost/built-in-prices';
import { NODE_TABLE_BASIS, photonFactor, type NodeCatalog, type NodeSpec } from '@/lib/cost/nodes/catalog';
import { familyOf } from '@/lib/cost/nodes/family';
import type { Cost } from '@/lib/model/charge';
import type { Shape } from '@/lib/model/shape';
import { START_UP_MINUTES } from '@/lib/workloads/classic/idle-time';
import { tuningNotes } from '../notes';
import { estimateOf } from './estimate';
import type { PlanRequest } from './plan-request';
import { plannedNodes, RUNG_REASONS, type PlannedNodes } from './planned-shape';

const DAYS_A_MONTH = 30;
const WORKING_DAYS_A_MONTH = 22;
const SHARED_TIMEOUT_MINUTES = 30;

/** A spot node that is lost in a longer run costs too much work. */
const LONGEST_SPOT_RUN_MINUTES = 60;

/** A starting cluster. Money is in USD. */
export interface ClusterPlan {
  shape: Shape;
  compute: 'job' | 'all-purpose';
  /** Start-up included. Null for work that has no runs. */
  runMinutes: number | null;
  hoursAMonth: number;
  monthlyCost: Cost;
  settings: { name: string; value: string }[];
  tuningNotes: string[];
  assumptions: string[];
  /** Why it may not do what was asked. */
  warnings: string[];
}

export function planCluster(request: PlanRequest, catalog: NodeCatalog): ClusterPlan {
  const { kind, cloud, photon } = request;
  const estimate = estimateOf(request);
  const nodes = plannedNodes(request, estimate, catalog);
  const { rung, driver, worker, workers } = nodes;
  const cores = worker.cores * Math.max(1, workers);
  const time = timeOf(request, estimate.coreMinutes === null ? null : estimate.coreMinutes / cores);
  const allPurpose = kind === 'analysis';

  const listPrice = builtInPrice(`PREMIUM_${allPurpose ? 'ALL_PURPOSE' : 'JOBS'}_COMPUTE`, cloud);
  const dbuPrice = request.dbuPrice ?? (listPrice === null ? NaN : toAmount(listPrice));
  const overNodes = (rate: (spec: NodeSpec) => number | null): number =>
    (rate(driver) ?? 0) + workers * (rate(worker) ?? 0);
  const dbusPerHour = overNodes((spec) => spec.dbusPerHour) * (photon ? photonFactor(cloud, allPurpose) : 1);
  const vmPerHour = overNodes((spec) => spec.vmPerHour);

  return {
    shape: {
      driverNodeType: driver.name,
      workerNodeType: worker.name,
      minWorkers: allPurpose ? Math.min(1, workers) : workers,
      maxWorkers: workers,
    },
    compute: allPurpose ? 'all-purpose' : 'job',
    runMinutes: time.runMinutes,
    hoursAMonth: time.hours,
    monthlyCost: { dbu: time.hours * dbusPerHour * dbuPrice, vm: time.hours * vmPerHour },
    settings: settingsOf(request, nodes, time.runMinutes),
    tuningNotes: tuningNotes(cores, workers ? worker : null),
    assumptions: [
      ...estimate.assumptions,
      workers
        ? `${RUNG_REASONS[rung]}, so the workers are of the ${familyOf(worker)} family.`
        : 'Up to 10 GB runs best on one node.',
      time.assumption,
      `At full size it uses ${formatNumber(dbusPerHour, 2)} DBUs an hour at $${dbuPrice} each${request.dbuPrice ? '' : ', the Premium list price of April 2026'}.`,
      `Its VMs cost ${formatMoney(vmPerHour)} an hour, without disks or spot savings: your own prices where set, otherwise ${NODE_TABLE_BASIS}.`,
    ],
    warnings: overlapOf(request, time.runMinutes),
  };
}

function overlapOf({ runsADay }: PlanRequest, runMinutes: number | null): string[] {
  const interval = DAY / MINUTE / runsADay;
  if (runMinutes === null || runMinutes <= interval) return [];
  return [
    `A run takes ${formatCount(runMinutes, 'minute')}, but one starts every ${formatCount(interval, 'minute')}. Runs would wait or be skipped, unless the job allows ${Math.ceil(runMinutes / interval)} at once, each on a cluster of its own, as priced here. Shorten the deadline, run it less often, or plan a stream.`,
  ];
}

function timeOf(request: PlanRequest, workMinutes: number | null) {
  const { kind, hoursADay, runsADay, deadlineMinutes } = request;
  if (kind === 'streaming') {
    return { runMinutes: null, hours: 24 * DAYS_A_MONTH, assumption: 'It runs around the clock: 720 hours a month.' };
  }
  if (kind === 'analysis') {
    const hours = hoursADay * WORKING_DAYS_A_MONTH;
    const assumption = `It is up ${formatCount(hoursADay, 'hour')} on each of ${WORKING_DAYS_A_MONTH} working days: ${formatNumber(hours, 2)} hours a month.`;
    return { runMinutes: null, hours, assumption };
  }
  const runMinutes = workMinutes === null ? deadlineMinutes : START_UP_MINUTES + Math.ceil(workMinutes - 1e-9);
  const runs = runsADay * DAYS_A_MONTH;
  const hours = (runs * runMinutes) / 60;
  const length = workMinutes === null ? 'takes the whole deadline of' : 'on these nodes takes, with start-up,';
  const assumption = `A run ${length} ${formatCount(runMinutes, 'minute')}. ${formatCount(runs, 'run')} a month make ${formatNumber(hours, 2)} hours.`;
  return { runMinutes, hours, assumption };
}

function settingsOf(
  request: PlanRequest,
  { workers }: PlannedNodes,
  runMinutes: number | null,
): ClusterPlan['settings'] {
  const { kind, photon, deadlineMinutes } = request;
  const spot = kind === 'etl' && workers > 0 && runMinutes !== null && runMinutes <= LONGEST_SPOT_RUN_MINUTES;
  const settings = {
    Compute:
      kind === 'analysis'
        ? 'An all-purpose cluster'
        : `A job cluster${kind === 'streaming' ? ', in a continuous job' : ''}`,
    Runtime: `The latest LTS release${kind === 'ml' ? ' for machine learning' : ''}`,
    Photon: photon ? 'On' : 'Off',
    Autoscaling: kind === 'analysis' && workers > 1 ? `1 to ${workers} workers` : 'Off',
    Availability: spot ? 'The driver on demand, and the workers on spot with fallback' : 'On demand',
    'Auto-termination': kind === 'analysis' && `${SHARED_TIMEOUT_MINUTES} minutes`,
    'Job timeout': runMinutes !== null && `${formatCount(2 * deadlineMinutes, 'minute')}, twice the deadline`,
    'Disk cache': (kind === 'analysis' || kind === 'ml') && 'On, on local SSD',
  };
  return Object.entries(settings).flatMap(([name, value]) => (value ? [{ name, value }] : []));
}
