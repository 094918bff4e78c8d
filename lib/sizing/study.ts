// Everything that is known about a workload's demand, worked out once for sizing and for the rules.
import { countWhere } from '@/lib/base/columns';
import { formatCount } from '@/lib/base/format';
import type { NodeCatalog, NodeSpec } from '@/lib/cost/nodes/catalog';
import { hourlyCost } from '@/lib/cost/pricing';
import { addCosts, scaleCost, type Cost } from '@/lib/model/charge';
import { isSingleNode, type Shape } from '@/lib/model/shape';
import { ownWindow, type Window } from '@/lib/model/window';
import type { ClassicWorkload } from '@/lib/model/workload';
import { configAt, nextConfigPlace } from '@/lib/workloads/classic/config';
import { keepsNodes, nodeMinutesByType, placeOfTime } from '@/lib/workloads/classic/minute-nodes';
import { nodesOfMinute, splitBySpot, spotWorkers } from '@/lib/workloads/classic/spot-price';
import { isWaitedFor } from '@/lib/workloads/classic/strain';
import { currentShape } from './current-shape';
import { demandOf, type Demand } from './demand';
import { profileOf } from './profile';
import { replayShape } from './replay';
import type { Profile } from './sizing';
import { summarise, type RoleSummary } from './summary';
import { largerUnmeasuredRun, type UnmeasuredRun } from './unmeasured';

const LEAST_ACTIVE_MINUTES = 120;

export interface Study {
  workload: ClassicWorkload;
  catalog: NodeCatalog;
  current: Shape;
  driverSpec: NodeSpec;
  /** The driver's on a single node. */
  workerSpec: NodeSpec;
  minutes: Demand;
  /** Null when it reports nothing. */
  driver: RoleSummary | null;
  /** Null when no worker reports. A single node has them if it had workers earlier in the window. */
  workers: RoleSummary | null;
  profile: Profile;
  /** Turns the cost of the measured minutes into a month of the bill, which also covers time without metrics. */
  toMonthly: Cost;
  /** More cores would help somebody, if those that it has are full. */
  waitedFor: boolean;
  unmeasuredRun: UnmeasuredRun | null;
}

export interface Declined {
  /** Why it cannot be sized, in a sentence. */
  declined: string;
}

interface Context {
  window: Window;
  catalog: NodeCatalog;
}

export function studyWorkload(workload: ClassicWorkload, { window, catalog }: Context): Study | Declined {
  if (workload.minutes.length === 0) {
    return { declined: 'It has no node metrics. Load compute.node_timeline for its region to size it.' };
  }
  const current = currentShape(workload);
  if (!current) return { declined: 'Its node types and worker count are unknown. Load compute.clusters to size it.' };

  const nodeMinutes = nodeMinutesByType(workload.minutes);
  const driverSpec = catalog.get(current.driverNodeType);
  const workerSpec = isSingleNode(current) ? driverSpec : catalog.get(current.workerNodeType);
  const types = [current.driverNodeType, ...(isSingleNode(current) ? [] : [current.workerNodeType])];
  const obstacle = [...types, ...nodeMinutes.keys()].map((type) => obstacleOf(type, workload, catalog)).find(Boolean);
  if (obstacle || !driverSpec || !workerSpec) return { declined: obstacle ?? 'Its node types are unknown.' };

  const spotMinutes = spotMinutesByType(workload);
  const measured = addCosts(
    [...nodeMinutes].map(([nodeType, nodes]) =>
      scaleCost(hourlyCost(splitBySpot(nodeType, nodes, spotMinutes.get(nodeType) ?? 0), workload.rates), 1 / 60),
    ),
  );
  const minutes = demandOf(workload, current, catalog);
  // A driver that does not report is still paid for.
  const silentDriverHours = countWhere(minutes.length, (at) => !minutes.driver.reports[at]) / 60;
  const silent = hourlyCost([{ nodeType: current.driverNodeType, nodes: silentDriverHours }], workload.rates);
  const scaleOf = (part: keyof Cost): number =>
    measured[part] > 0
      ? workload.monthlyCost[part] / (measured[part] + silent[part])
      : ownWindow(window, workload).toMonthly;
  const toMonthly = { dbu: scaleOf('dbu'), vm: scaleOf('vm') };
  const about = { waitedFor: isWaitedFor(workload), unmeasuredRun: largerUnmeasuredRun(workload) };
  const study = studyMinutes({ workload, catalog, current, driverSpec, workerSpec, toMonthly, ...about }, minutes);
  return 'declined' in study ? study : heldToBill(study);
}

/** Minutes that ran on fewer nodes are replayed on today's, which must not come to more than was billed. */
function heldToBill(study: Study): Study {
  const { workload, toMonthly, current, minutes } = study;
  if (!minutes.onCurrentShape.includes(0)) return study;
  const replayed = replayShape(study, current)?.monthlyCost;
  const held = (part: keyof Cost): number =>
    toMonthly[part] * (replayed?.[part] ? Math.min(1, workload.monthlyCost[part] / replayed[part]) : 1);
  return { ...study, toMonthly: { dbu: held('dbu'), vm: held('vm') } };
}

/** The study of any part of a workload's history. */
export function studyMinutes(
  base: Omit<Study, 'minutes' | 'driver' | 'workers' | 'profile'>,
  minutes: Demand,
): Study | Declined {
  const { workload, current, driverSpec, workerSpec, waitedFor } = base;
  const perRun = workload.compute !== 'all-purpose';
  const driver = summarise(minutes, 'driver', { cores: driverSpec.cores, perRun, waitedFor });
  const workers = summarise(minutes, 'workers', { cores: workerSpec.cores * current.maxWorkers, perRun, waitedFor });
  const [main, name] = isSingleNode(current) ? [driver, 'its node'] : [workers, 'its workers'];
  if (!main) return { declined: `There are no memory metrics for ${name}, and sizing needs the memory peak.` };
  if (main.activeMinutes < LEAST_ACTIVE_MINUTES) {
    const seen = formatCount(main.activeMinutes, 'active minute');
    return { declined: `There are metrics for ${seen} of ${name}, and sizing needs ${LEAST_ACTIVE_MINUTES}.` };
  }
  const profile = profileOf(workload, minutes, !isSingleNode(current));
  const measuredDriver = driver && driver.activeMinutes >= main.activeMinutes / 2 ? driver : null;
  return { ...base, minutes, driver: measuredDriver, workers, profile };
}

function spotMinutesByType({ minutes, configHistory }: ClassicWorkload): Map<string, number> {
  const totals = new Map<string, number>();
  if (!configHistory.some((config) => spotWorkers(config, Infinity) > 0)) return totals;
  for (let first = 0, end = 0; first < minutes.length; first = end) {
    const time = minutes.time[first] as number;
    const until = placeOfTime(minutes, configHistory[nextConfigPlace(configHistory, time)]?.changeTime ?? Infinity);
    do end += 1;
    while (end < until && keepsNodes(minutes, end));
    for (const { nodeType, nodes, spot } of nodesOfMinute(configAt(configHistory, time), minutes, first)) {
      if (!spot) continue;
      let total = totals.get(nodeType) ?? 0;
      for (let at = first; at < end; at += 1) total += nodes;
      totals.set(nodeType, total);
    }
  }
  return totals;
}

function obstacleOf(nodeType: string, { rates }: ClassicWorkload, catalog: NodeCatalog): string | null {
  const spec = catalog.get(nodeType);
  if (!nodeType) return 'Its metrics name no node type. Load compute.clusters to size it.';
  if (!spec) return `The node type ${nodeType} is unknown: it is in neither compute.node_types nor the built-in table.`;
  if (spec.gpu) return `It runs on ${nodeType}, a GPU type. Databricks reports no GPU use, so low CPU proves nothing.`;
  if (rates.dbusPerHour(nodeType) === null) {
    return `The DBU rate of the node type ${nodeType} is unknown: neither the bill nor the built-in table shows it.`;
  }
  if (rates.vmPerHour(nodeType) === null) {
    return `The VM price of the node type ${nodeType} is unknown. An admin can set it in the sizing settings.`;
  }
  return null;
}
