import type { Instant } from '@/lib/base/time';
import { nodeCatalog, type NodeSpec } from '@/lib/cost/nodes/catalog';
import type { Cells } from '@/lib/ingest/rows/row';
import { ownerOf, placeOf, tagsOf } from './account';
import { dateOf, hasArrived, timestamp, type Calendar } from './calendar';
import { hexId } from './random';
import type { Description } from './scenario';
import type { Stretch } from './work';

/** What is left out follows good practice, so that a scenario states only its fault. */
export interface SimulatedCluster {
  node: string;
  /** A fixed number, 0 for a single node, or an autoscaling range. */
  workers: number | [min: number, max: number];
  driver?: string;
  photon?: boolean;
  availability?: 'ON_DEMAND' | 'SPOT' | 'SPOT_WITH_FALLBACK';
  firstOnDemand?: number;
  runtime?: string;
  policy?: boolean;
  /** The pool that all its nodes come from. */
  poolId?: string;
  /** All-purpose clusters only. 0 is never. */
  timeoutMinutes?: number;
}

/** One cluster id, with the time that it was up. */
export interface Cluster {
  id: string;
  name: string;
  source: 'UI' | 'JOB' | 'PIPELINE';
  spec: SimulatedCluster;
  created: Instant;
  deleted: Instant | null;
  /** The settings that it had before a change. Its nodes must be the same. */
  earlier?: { spec: SimulatedCluster; until: Instant };
  stretches: Stretch[];
  /** What its bill carries in `usage_metadata`, besides the cluster and node type. */
  metadata?: Cells;
}

const USUAL_DRIVER = 'm6gd.xlarge';
const CURRENT_LTS = '17.3.x-scala2.13';
const POLICY_IDS = { UI: '001A7C52E90B3D14', JOB: '00274F8B6D1C9E05', PIPELINE: '0039D2A41B7F6C80' };
const CATALOG = nodeCatalog();

export function nodeOf(type: string): NodeSpec & { dbusPerHour: number } {
  const node = CATALOG.get(type);
  if (!node?.dbusPerHour) throw new Error(`The node table has no DBU rate for ${type}.`);
  return { ...node, dbusPerHour: node.dbusPerHour };
}

export function driverOf({ driver, node, workers }: SimulatedCluster): string {
  // A cluster cannot mix ARM and x86 nodes.
  return workers === 0 ? node : (driver ?? (nodeOf(node).arm ? USUAL_DRIVER : 'm6id.xlarge'));
}

export function availabilityOf({ availability, workers, poolId }: SimulatedCluster): string {
  return availability ?? (workers === 0 || poolId ? 'ON_DEMAND' : 'SPOT_WITH_FALLBACK');
}

export function workersDuring({ workers }: SimulatedCluster, { phase }: Stretch): number {
  return typeof workers === 'number' ? workers : (phase?.workers ?? workers[0]);
}

/** Real ids begin with the month, day and time of their creation. */
export function clusterId(seed: string, created: Instant): string {
  const digits = timestamp(created).replace(/\D/g, '');
  return `${digits.slice(4, 8)}-${digits.slice(8, 14)}-${hexId(8, seed, created)}`;
}

export function* clusterRows(about: Description, clusters: Cluster[], calendar: Calendar): Iterable<Cells> {
  for (const cluster of clusters) {
    const { spec, created, deleted, earlier } = cluster;
    const versions = [{ spec: earlier?.spec ?? spec, time: created }];
    if (earlier) versions.push({ spec, time: earlier.until });
    if (deleted !== null) versions.push({ spec, time: deleted });
    for (const version of versions.filter(({ time }) => hasArrived(calendar, time))) {
      yield versionRow(about, { ...cluster, spec: version.spec }, version.time);
    }
  }
}

function versionRow(about: Description, { id, name, source, spec, created, deleted }: Cluster, time: Instant): Cells {
  const range = typeof spec.workers === 'number' ? null : spec.workers;
  const singleNode = spec.workers === 0;
  return {
    ...placeOf(about),
    cluster_id: id,
    cluster_name: name,
    owned_by: ownerOf(about),
    create_time: timestamp(created),
    delete_time: time === deleted ? timestamp(time) : null,
    driver_node_type: driverOf(spec),
    worker_node_type: spec.node,
    worker_count: range ? null : spec.workers,
    min_autoscale_workers: range?.[0] ?? null,
    max_autoscale_workers: range?.[1] ?? null,
    auto_termination_minutes: spec.timeoutMinutes ?? null,
    enable_elastic_disk: true,
    tags: { ...tagsOf(about), ...(singleNode && { ResourceClass: 'SingleNode' }) },
    cluster_source: source,
    init_scripts: [],
    aws_attributes: {
      first_on_demand: spec.firstOnDemand ?? 1,
      availability: availabilityOf(spec),
      zone_id: 'auto',
    },
    azure_attributes: null,
    gcp_attributes: null,
    driver_instance_pool_id: spec.poolId ?? null,
    worker_instance_pool_id: spec.poolId ?? null,
    dbr_version: spec.runtime ?? CURRENT_LTS,
    change_time: timestamp(time),
    change_date: dateOf(time),
    data_security_mode: source === 'UI' && !singleNode ? 'USER_ISOLATION' : 'SINGLE_USER',
    policy_id: spec.policy === false ? null : POLICY_IDS[source],
  };
}

/** On demand. */
export function vmPriceOf(type: string): number {
  const price = CATALOG.get(type)?.vmPerHour;
  if (!price) throw new Error(`The node table has no VM price for ${type}.`);
  return price;
}
