import type { NodeSpec } from '@/lib/cost/nodes/catalog';
import { familyOf, generationOf, isNiche, seriesOf, suitsPhoton } from '@/lib/cost/nodes/family';
import { hourlyCost } from '@/lib/cost/pricing';
import { totalOf } from '@/lib/model/charge';
import type { NodeRole } from './demand';
import type { Resources } from './sizing';
import type { Study } from './study';

/** Another family must be this much cheaper to be worth the move. */
const NEW_FAMILY_PREMIUM = 1.1;

/** And another size of the same family this much. */
const NEW_SIZE_PREMIUM = 1.07;

export interface NodeChoice {
  spec: NodeSpec;
  /** DBUs and VM for an hour. */
  price: number;
  /** Multiplies the price when choices are ranked, in favour of what the workload runs on today. */
  premium: number;
}

/**
 * The types that could take a role's place, its own included. Without the account's list, only the series that it
 * runs on today, which the region is sure to have. A pool decides the type of its nodes.
 */
export function nodeChoices(study: Study, role: NodeRole): NodeChoice[] {
  const { workload, catalog } = study;
  const { config, rates } = workload;
  const present = role === 'driver' ? study.driverSpec : study.workerSpec;
  const pool = role === 'driver' ? (config?.driverPoolId ?? config?.workerPoolId) : config?.workerPoolId;
  const family = familyOf(present);
  const series = seriesOf(present);
  const generation = generationOf(present);

  const isChoice = (spec: NodeSpec): boolean => {
    if (spec.cloud !== present.cloud || spec.arm !== present.arm || spec.gpu || spec.name === present.name)
      return false;
    if (familyOf(spec) === family) return true;
    const sameSeries = seriesOf(spec) === series;
    if (!sameSeries && (!catalog.offered || isNiche(spec))) return false;
    if (generationOf(spec) < generation) return false;
    if (workload.photon && !suitsPhoton(spec) && !(sameSeries && spec.category !== 'compute')) return false;
    return keepsLocalDisk(study, present, spec, sameSeries);
  };
  const isPriced = ({ name }: NodeSpec): boolean => rates.dbusPerHour(name) !== null && rates.vmPerHour(name) !== null;
  const others = pool ? [] : (catalog.offered ?? catalog.builtIn).filter(isChoice).filter(isPriced);
  return [present, ...others].map((spec) => ({
    spec,
    price: totalOf(hourlyCost([{ nodeType: spec.name, nodes: 1 }], rates)),
    premium: spec === present ? 1 : familyOf(spec) === family ? NEW_SIZE_PREMIUM : NEW_FAMILY_PREMIUM,
  }));
}

/** Shuffles and the disk cache live there. Where the table does not say, only a sibling is sure to be alike. */
function keepsLocalDisk({ profile }: Study, present: NodeSpec, spec: NodeSpec, sameSeries: boolean): boolean {
  if (spec.localDisk) return true;
  if (present.localDisk === false) return sameSeries || profile.stress !== 'io-heavy';
  return present.localDisk === null && sameSeries;
}

/** A smaller driver falls over while it plans and collects for its workers. */
export const SMALLEST_DRIVER: Resources = { cores: 4, memoryGb: 14 };

/** Below this, Spark's own overhead takes most of a worker. */
export const SMALLEST_WORKER_CORES = 4;

/** Above this, garbage collection pauses grow long. */
export const LARGEST_WORKER_GB = 128;

/** Those that have a quality, or all of them where none has. */
export function preferring<Choice>(choices: Choice[], has: (choice: Choice) => boolean): Choice[] {
  return choices.some(has) ? choices.filter(has) : choices;
}

export function holds(node: Resources, need: Resources): boolean {
  return node.cores >= need.cores - 1e-9 && node.memoryGb >= need.memoryGb - 1e-9;
}

/** How many of these nodes hold the need between them. */
export function nodesFor(need: Resources, node: Resources): number {
  return Math.max(1, Math.ceil(Math.max(need.cores / node.cores, need.memoryGb / node.memoryGb) - 1e-9));
}
