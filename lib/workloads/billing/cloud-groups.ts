// Whose a cloud charge is, when no usage stands behind it.
import { DAY, startOfDay, type Day } from '@/lib/base/time';
import type { BilledLine, JoinSources } from '@/lib/cost/cloud/join-day';
import { mostOf } from '@/lib/cost/cloud/pool-split';
import type { CostGroup } from '@/lib/cost/cost-group';
import { idleVmGroup } from '@/lib/cost/idle-vms';
import { CLOUD_OVERHEAD, VMS_WITHOUT_USAGE } from '@/lib/model/product-name';
import { NO_WORKSPACE, type UsageContext, type UsageRecord } from '@/lib/model/records';
import { versionAt, type Directory } from '../descriptor/directory';
import { resourceWithId } from '../descriptor/kind';
import { ownerOf } from '../descriptor/tags';
import { traceUsage } from './trace-usage';

interface Known {
  day: Day;
  directory: Directory;
  /** Of a cluster, job, pipeline, warehouse or pool that the store has heard of. */
  workspaceOf(kind: string, id: string): string | null;
  /** The group of a pool's estimated idle VMs on the day, if an analysis has covered it. */
  idleGroupOf(poolId: string): CostGroup | null;
}

export function cloudGroups({
  day,
  directory,
  workspaceOf,
  idleGroupOf,
}: Known): Pick<JoinSources, 'overheadGroupOf' | 'strayGroupOf' | 'poolGroupOf'> {
  const end = startOfDay(day) + DAY;

  /** As usage with the line's ids and tags would be attributed. */
  function traced(line: BilledLine, workspaceId: string, product: string, sku: string): CostGroup {
    const { clusterId, clusterName, jobId, warehouseId, pipelineId, tags } = line;
    const context: UsageContext = {
      ...{
        origin: 'system',
        accountId: null,
        workspaceId,
        sku,
        cloud: line.provider.toUpperCase(),
        unit: 'DBU',
        product,
      },
      ...{ usageType: null, serverless: false, photon: false, jobId, jobName: null, warehouseId, pipelineId, tags },
      ...{
        pipelineMaintenance: false,
        poolId: null,
        nodeType: null,
        endpointName: null,
        appName: null,
        identity: null,
      },
    };
    const usage: UsageRecord = {
      ...{
        recordId: '',
        recordType: 'ORIGINAL',
        day,
        start: end - DAY,
        end,
        ingestionDay: null,
        quantity: 0n,
        context,
      },
      ...{ clusterId: warehouseId ? null : clusterId, clusterName, jobRunId: null, machineHours: null },
    };
    return {
      ...traceUsage(usage, directory).attributionAt(end - 1),
      price: null,
      correction: false,
      measure: 'billed',
    };
  }

  return {
    overheadGroupOf: (line) => traced(line, line.workspaceId ?? NO_WORKSPACE, CLOUD_OVERHEAD, CLOUD_OVERHEAD),
    strayGroupOf(line) {
      const { warehouseId: warehouse, clusterId: cluster, pipelineId: pipeline, jobId: job } = line;
      const [known] = Object.entries({ warehouse, cluster, pipeline, job }).flatMap(
        ([kind, id]) => (id && workspaceOf(kind, id)) ?? [],
      );
      return traced(line, known ?? line.workspaceId ?? NO_WORKSPACE, VMS_WITHOUT_USAGE, VMS_WITHOUT_USAGE);
    },
    poolGroupOf(line, users) {
      const id = line.poolId as string;
      const analysed = idleGroupOf(id);
      if (analysed) return analysed;
      const workspaceId = users[0]?.group.workspaceId ?? workspaceOf('pool', id) ?? line.workspaceId ?? NO_WORKSPACE;
      const pool = versionAt(directory.pool(workspaceId, id), end - 1);
      const tags = pool?.tags ?? line.tags;
      const { owner, inheritedTags } = mostOf(users);
      const resource = resourceWithId('pool', workspaceId, id, pool?.name);
      return idleVmGroup(
        resource,
        { nodeType: line.nodeType, spot: false },
        { tags, inheritedTags, owner: ownerOf(tags, [owner]) },
      );
    },
  };
}
