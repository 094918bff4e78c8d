import { photonFactor } from '@/lib/cost/nodes/catalog';
import type { Cells } from '@/lib/ingest/rows/row';
import { addUse, usageRows, type HourlyUse } from './bill';
import type { Calendar } from './calendar';
import { availabilityOf, clusterRows, driverOf, nodeOf, workersDuring, type Cluster } from './cluster';
import { machineDays, MACHINES, type MachineDay, type MachineRun } from './machines';
import { nodeMinuteRows } from './node-minutes';
import { SKUS } from './prices';
import type { Description, TableRows } from './scenario';

const BILLING = {
  UI: { product: 'ALL_PURPOSE', plain: SKUS.allPurpose, photon: SKUS.allPurposePhoton, tier: {} },
  JOB: { product: 'JOBS', plain: SKUS.jobs, photon: SKUS.jobsPhoton, tier: { jobs_tier: 'CLASSIC' } },
  PIPELINE: { product: 'DLT', plain: SKUS.pipelines, photon: SKUS.pipelinesPhoton, tier: { dlt_tier: 'ADVANCED' } },
};

/** The bill, the settings and the metrics all come from the same stretches, and so agree. */
export function classicTables(about: Description, clusters: Cluster[], calendar: Calendar): TableRows {
  return {
    *'billing.usage'() {
      for (const cluster of clusters) yield* clusterUsage(about, cluster, calendar);
    },
    // A pool's VMs are billed to the pool.
    [MACHINES]: () => clusters.flatMap((cluster) => (cluster.spec.poolId ? [] : machinesOf(about, cluster))),
    ...(!about.workspace.billingOnly && {
      'compute.clusters': () => clusterRows(about, clusters, calendar),
      'compute.node_timeline': () => nodeMinuteRows(about, clusters, calendar),
    }),
  };
}

function machinesOf(about: Description, { id, name, spec, earlier, stretches, metadata }: Cluster): MachineDay[] {
  const ids = { ClusterId: id, ClusterName: name, ...(metadata?.job_id ? { JobId: String(metadata.job_id) } : {}) };
  const runs = stretches.flatMap((stretch): MachineRun[] => {
    const { start, end } = stretch;
    const then = earlier && start < earlier.until ? earlier.spec : spec;
    const workers = workersDuring(spec, stretch);
    const onDemand = availabilityOf(then) === 'ON_DEMAND' ? Infinity : (then.firstOnDemand ?? 1);
    const spotWorkers = Math.min(workers, Math.max(0, workers + 1 - onDemand));
    return [
      { start, end, nodeType: driverOf(spec), nodes: 1, spot: onDemand === 0 },
      { start, end, nodeType: spec.node, nodes: workers - spotWorkers },
      { start, end, nodeType: spec.node, nodes: spotWorkers, spot: true },
    ];
  });
  return machineDays(about, ids, runs);
}

/** A row for each node type and hour. */
function* clusterUsage(about: Description, cluster: Cluster, calendar: Calendar): Iterable<Cells> {
  const { spec, source } = cluster;
  const { product, plain, photon, tier } = BILLING[source];
  const driver = driverOf(spec);
  for (const type of new Set([driver, spec.node])) {
    const rate = nodeOf(type).dbusPerHour * (spec.photon ? photonFactor('AWS', source === 'UI') : 1);
    const use: HourlyUse = new Map();
    for (const stretch of cluster.stretches) {
      const nodes = (type === driver ? 1 : 0) + (type === spec.node ? workersDuring(spec, stretch) : 0);
      addUse(use, stretch, nodes * rate);
    }
    const meter = {
      sku: spec.photon ? photon : plain,
      product,
      metadata: {
        cluster_id: cluster.id,
        node_type: type,
        ...(spec.poolId && { instance_pool_id: spec.poolId }),
        ...cluster.metadata,
      },
      features: { ...tier, is_serverless: false, is_photon: spec.photon ?? false },
    };
    yield* usageRows(about, meter, use, calendar);
  }
}
