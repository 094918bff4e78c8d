import { isDeepStrictEqual } from 'node:util';
import { warehouseSizeNamed } from '@/lib/cost/nodes/warehouses';
import type { LiveSettings } from '@/lib/model/activity-records';
import type { Change } from '@/lib/model/change';
import { precondition, type Edit, type FieldValue, type Scalar, type SettingsCopy } from '@/lib/model/edit';
import type { Finding } from '@/lib/model/finding';
import type { JobRecord, WarehouseRecord } from '@/lib/model/records';
import { describeShape, isRange, sameWorkers, type Shape } from '@/lib/model/shape';
import { restartsOf } from '../plan/combine';
import { planFor } from '../plan/plan-for';
import { settleChanges } from '../plan/settle-changes';
import type { FixTarget } from '../plan/target';
import type { WantedChange } from './request';

/** A workload's settings as the analysis had them, beyond those of its cluster. */
export interface Observed {
  job: JobRecord | null;
  warehouse: WarehouseRecord | null;
  live: LiveSettings | null;
}

/** The changes of one workload's action. Each is patched whole or not at all. */
export function wantedChanges(findings: Finding[], target: FixTarget, observed: Observed): WantedChange[] {
  // A size comes first, since it checks that the old size still stands.
  const settled = settleChanges(findings, target).sort(
    (a, b) => Number(b.change?.kind === 'shape') - Number(a.change?.kind === 'shape'),
  );
  return settled.map(({ text, findings: keys, change, later }) => {
    const own = findings.filter(({ key }) => keys.includes(key));
    const isAmended = !own.some((finding) => finding.change === change);
    const hasFirstStep = isDeepStrictEqual(change, target.gentleStep?.towards);
    return {
      text: (hasFirstStep && finalSizeText(change)) || text,
      findings: own.map(({ key, title, summary, monthlySaving, confidence, risk, checks }) => ({
        ...{ key, title, summary, monthlySaving, confidence, risk, checks },
      })),
      hasFirstStep,
      ...(later ? refused(`It is for after its other changes. ${later}`) : planOf(change, target, observed, isAmended)),
    };
  });
}

/** The advice leads with the first step, which a patch does not take. */
function finalSizeText(change: Change | null): string | null {
  if (change?.kind === 'shape') return `Change it to ${describeShape(change.to)}.`;
  return change?.kind === 'settings' ? change.steps.join(' ') : null;
}

type Planned = Pick<WantedChange, 'plan' | 'restarts'>;

const refused = (reason: string): Planned => ({ plan: reason, restarts: null });

function planOf(change: Change | null, target: FixTarget, observed: Observed, isAmended: boolean): Planned {
  const { place, submitted } = target;
  if (!change) return refused('Its advice is not a setting.');
  if (change.kind === 'sql') return refused('Its fix is SQL to run.');
  if (change.kind === 'action') return refused(`Its fix is to ${change.action} it, which is for a person to do.`);
  if (submitted) return refused('An orchestrator submits its runs, so their settings are in the orchestrator.');
  if (change.kind === 'job-cluster') {
    return refused(
      "The new job cluster needs the old cluster's libraries and settings, which Brickwatch does not hold.",
    );
  }
  const plan = planFor(change, target);
  if (!plan?.edits.length || !(place?.terraform || place?.bundle)) {
    return refused('Its fix is not a setting in Terraform or a bundle.');
  }
  if (plan.creates) return refused(`It needs a new ${plan.creates.noun}, and a patch adds no resource.`);
  const blank = plan.edits.flatMap(valuesOf).find((value) => typeof value === 'object');
  if (blank)
    return refused(
      `It needs something that only its owner knows: ${'meaning' in blank ? blank.meaning : 'other settings'}.`,
    );
  if (plan.edits.some((edit) => edit.op === 'set' && edit.path[0] === 'continuous')) {
    return refused('The pipeline would stop until it is given a schedule, and a patch adds none.');
  }
  const checked = withChecks(plan.edits, sizeChecks(change, isAmended));
  const edits = withObserved(checked, valuesSeen(change, target, observed));
  return { plan: { edits, part: plan.part }, restarts: restartsOf(plan, target) };
}

function valuesOf(edit: Edit): (FieldValue | SettingsCopy)[] {
  if (edit.op === 'edit-entries') return edit.edits.flatMap(valuesOf);
  if (edit.op === 'put-entries') return edit.entries.flatMap((entry) => Object.values(entry));
  return 'value' in edit ? [edit.value] : [];
}

/** What the cluster's workers must be. A fixed size and a range are in different fields, so `seen` cannot say it all. */
function sizeChecks(change: Change, isAmended: boolean): Edit[] {
  const rangeIs = ({ minWorkers, maxWorkers }: Pick<Shape, 'minWorkers' | 'maxWorkers'>, reason: string): Edit[] => [
    precondition({ is: 'none-of', path: ['autoscale', 'min_workers'], values: [minWorkers], fallback: 0 }, reason),
    precondition({ is: 'none-of', path: ['autoscale', 'max_workers'], values: [maxWorkers] }, reason),
  ];
  if (change.kind === 'pipeline-autoscaling' && isAmended) {
    return rangeIs(change, 'its range is that of the resize, which was not made');
  }
  if (change.kind !== 'shape' || sameWorkers(change.from, change.to)) return [];
  const [{ from }, reason] = [change, 'it has been resized since the analysis'];
  if (isRange(from)) return rangeIs(from, reason);
  // Some write a fixed size as a range with equal ends.
  const workers = from.maxWorkers;
  return [
    precondition({ is: 'none-of', path: ['autoscale', 'min_workers'], values: [workers], fallback: workers }, reason),
  ];
}

/** A pipeline's clusters are the entries of a list. */
function withChecks(edits: Edit[], checks: Edit[]): Edit[] {
  if (!edits.some(({ op }) => op === 'edit-entries')) return [...edits, ...checks];
  return edits.map((edit) => (edit.op === 'edit-entries' ? { ...edit, edits: [...edit.edits, ...checks] } : edit));
}

type Seen = Record<string, Scalar | null | undefined>;

/** A snippet's reader sees what it replaces. A patch has to know it, also where the rule has not noted it. */
function withObserved(edits: Edit[], values: Seen): Edit[] {
  return edits.map((edit) => {
    if (edit.op === 'edit-entries') return { ...edit, edits: withObserved(edit.edits, values) };
    if (edit.op !== 'set' && edit.op !== 'remove') return edit;
    const seen = edit.seen ?? values[edit.path.join('.')] ?? null;
    return seen === null ? edit : { ...edit, seen };
  });
}

function valuesSeen(change: Change, { jobCluster }: FixTarget, { job, warehouse: recorded, live }: Observed): Seen {
  const warehouse = recorded ?? live?.warehouse;
  const label = 'label' in change ? change.label : 'pipelineLabel' in change ? change.pipelineLabel : null;
  const key = jobCluster ? ('clusterKey' in jobCluster ? jobCluster.clusterKey : jobCluster.taskKey) : label;
  const specs = live?.clusters ?? [];
  const spec = specs.length === 1 ? specs[0] : specs.find((it) => it.key === key);
  const sizes = new Set(live?.served?.map(({ workloadSize }) => workloadSize));
  // Empty text stands for a Spark setting that the cluster did not have.
  const unset = spec && change.kind === 'spark-conf' ? Object.keys(change.set).map((name) => [name, '']) : [];
  const conf: Record<string, string> = { ...Object.fromEntries(unset), ...spec?.sparkConf };
  return {
    timeout_seconds: job?.timeoutSeconds ?? 0,
    auto_stop_mins: warehouse?.autoStopMinutes,
    ...(warehouse?.type && {
      // A serverless warehouse is a Pro one with a switch.
      warehouse_type: warehouse.type === 'SERVERLESS' ? 'PRO' : warehouse.type,
      enable_serverless_compute: warehouse.type === 'SERVERLESS',
    }),
    // A new runtime names Photon only to keep it on.
    ...(change.kind === 'runtime' && { runtime_engine: 'PHOTON' }),
    cluster_size: warehouseSizeNamed(warehouse?.size)?.name,
    workload_size: sizes.size === 1 ? [...sizes][0] : null,
    ...(change.kind === 'shape' && {
      node_type_id: change.from.workerNodeType,
      driver_node_type_id: change.from.driverNodeType,
      num_workers: isRange(change.from) ? null : change.from.maxWorkers,
    }),
    ...(change.kind === 'pipeline-autoscaling' && {
      num_workers: spec?.workers,
      'autoscale.min_workers': spec?.autoscale?.min,
      'autoscale.max_workers': spec?.autoscale?.max,
    }),
    ...Object.fromEntries(Object.entries(conf).map(([name, value]) => [`spark_conf.${name}`, value])),
  };
}
