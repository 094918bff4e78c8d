import type { ChangeOf } from '@/lib/model/change';
import { joinEdits, removeFields, setFields, withSeen, type Blank, type Edit, type EditSet } from '@/lib/model/edit';
import type { ClusterType } from '@/lib/model/place';
import type { Cloud } from '@/lib/model/records';
import { identifier, inQuotes } from './names';
import { NOT_POOLED } from './shape';
import type { FixTarget } from './target';

export const ATTRIBUTES_OF_CLOUD: Record<Cloud, string> = {
  AWS: 'aws_attributes',
  AZURE: 'azure_attributes',
  GCP: 'gcp_attributes',
};

const DECOMMISSION_CONF = {
  'spark.decommission.enabled': 'true',
  'spark.storage.decommission.enabled': 'true',
  'spark.storage.decommission.shuffleBlocks.enabled': 'true',
};
const DECOMMISSION_OPTION = '-Dspark.decommission.enabled=true';

const PHOTON_MARK = '-photon-';

export function sparkConfEdits({ set, remove }: Pick<ChangeOf<'spark-conf'>, 'set' | 'remove'>): EditSet {
  const lines = Object.entries(set).map(([key, value]) => inQuotes(`${key} ${value}`));
  const where = 'In Spark config, under Advanced,';
  return {
    steps: [
      ...(lines.length > 0 ? [`${where} set ${lines.join(', ')}.`] : []),
      ...(remove.length > 0 ? [`${where} remove ${remove.map(inQuotes).join(', ')}.`] : []),
    ],
    edits: [...setFields(set, ['spark_conf']), ...removeFields(remove, ['spark_conf'])],
  };
}

function spotStep({ availability, firstOnDemand }: ChangeOf<'spot'>): string {
  if (availability.startsWith('ON_DEMAND')) return 'Turn off spot instances, so that every node is on demand.';
  const kept = firstOnDemand > 1 ? `the first ${firstOnDemand} nodes, the driver among them,` : 'the driver';
  return `Keep ${kept} on demand, and put the other nodes on spot with fallback to on-demand.`;
}

export function spotEdits(change: ChangeOf<'spot'>, { config }: FixTarget): EditSet {
  if (config?.workerPoolId) return pooledSpotEdits(change);
  const { cloud, availability, firstOnDemand, decommission } = change;
  const attributes = ATTRIBUTES_OF_CLOUD[cloud];
  const edits = [
    NOT_POOLED,
    ...setFields({ availability, first_on_demand: firstOnDemand }, [attributes]),
    // The older switch for the same thing.
    ...removeFields(cloud === 'GCP' ? ['use_preemptible_executors'] : [], [attributes]),
  ];
  const seen = {
    [`${attributes}.availability`]: config?.availability,
    [`${attributes}.first_on_demand`]: config?.firstOnDemand,
  };
  const market = withSeen({ steps: [spotStep(change)], edits }, seen);
  if (!decommission) return market;
  return joinEdits(market, sparkConfEdits({ set: DECOMMISSION_CONF, remove: [] }), {
    steps: [`In Environment variables, add ${inQuotes(DECOMMISSION_OPTION)} to SPARK_WORKER_OPTS.`],
    edits: [{ op: 'add-word', path: ['spark_env_vars', 'SPARK_WORKER_OPTS'], value: DECOMMISSION_OPTION }],
  });
}

/** The pool decides between spot and on demand. Others may share it, so the cluster moves and the pool stays as it is. */
function pooledSpotEdits(change: ChangeOf<'spot'>): EditSet {
  const workers = change.availability.startsWith('ON_DEMAND') ? 'on-demand' : 'spot';
  const pool = (role: string, market: string): Blank => ({
    name: `${role}_pool_id`,
    meaning: `the id of a pool of ${market} nodes`,
  });
  const withFallback = `A spot pool may not fall back to on demand. To have that, leave the pool instead. ${spotStep(change)}`;
  return {
    steps: [
      `Its nodes come from a pool, which decides between spot and on demand. Set Worker type to a pool of ${workers} nodes and Driver type to a pool of on-demand nodes, of the same node types as now.`,
      ...(workers === 'spot' ? [withFallback] : []),
    ],
    edits: setFields({
      instance_pool_id: pool('worker', workers),
      driver_instance_pool_id: pool('driver', 'on-demand'),
    }),
  };
}

/** `runtime_engine` must not be combined with a version that names Photon. */
export function photonEdits(enabled: boolean): EditSet {
  return {
    steps: [`${enabled ? 'Tick' : 'Clear'} Photon acceleration.`],
    edits: [
      { op: 'replace-text', path: ['spark_version'], from: PHOTON_MARK, to: '-' },
      ...setFields({ runtime_engine: enabled ? 'PHOTON' : 'STANDARD' }),
    ],
  };
}

export function withoutPhoton(version: string): string {
  return version.replace(PHOTON_MARK, '-');
}

/** Photon stays on where the old version's name was all that asked for it. */
export function runtimeEdits({ from, to }: ChangeOf<'runtime'>): EditSet {
  const version = withoutPhoton(to);
  const photon = [from, to].some((its) => its.includes(PHOTON_MARK));
  // With `use_ml_runtime`, Databricks adds the ML part of the name itself.
  const base = version.replace(/-[cg]pu-ml/, '');
  const ml: Edit = { op: 'set', path: ['spark_version'], value: base, when: { is: 'on', path: ['use_ml_runtime'] } };
  return {
    steps: [`Set Databricks runtime to ${version}${photon ? ', and keep Photon acceleration ticked' : ''}.`],
    edits: [
      { op: 'set', path: ['spark_version'], value: version, seen: from },
      ...(base === version ? [] : [ml]),
      ...setFields(photon ? { runtime_engine: 'PHOTON' } : {}),
    ],
  };
}

export function policyName(type: ClusterType): string {
  return `Brickwatch ${type}`;
}

/** Puts a cluster under the generated policy of its type. */
export function policyEdits(type: ClusterType): EditSet {
  const name = policyName(type);
  const id: Blank = {
    name: 'policy_id',
    meaning: `the id of the policy ${inQuotes(name)}, which an admin creates from Brickwatch's Policy page`,
    idOf: { resource: 'databricks_cluster_policy', name: identifier(name, 'policy') },
  };
  return {
    steps: [
      `Set Policy to ${inQuotes(name)}. If it is not offered, ask a workspace admin to create it from Brickwatch's Policy page and let you use it.`,
      'Correct any setting that the policy refuses.',
    ],
    edits: setFields({ policy_id: id }),
  };
}
