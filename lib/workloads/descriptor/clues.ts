import { classifyUsage } from '@/lib/cost/usage-class';
import type { ClusterRecord, UsageContext, UsageRecord } from '@/lib/model/records';
import type { Compute } from '@/lib/model/workload';
import type { Directory } from './directory';

/** What is known of a usage row, a cluster or a task. */
export interface Sighting extends Partial<UsageContext> {
  workspaceId: string;
  clusterId?: string | null;
  clusterName?: string | null;
}

/** A sighting, with what the row and the name of its cluster add. */
export interface Clues extends Sighting {
  cluster: ClusterRecord | undefined;
}

/** How Databricks names the clusters that it starts: the job's id and cluster key, or the pipeline's id. */
export const JOB_CLUSTER_NAME = /^job-(\d+)-run-\d+(?:-(.+))?$/;
const PIPELINE_CLUSTER_NAME = /^dlt-(?:execution|maintenance)-(.+)$/;

const COMPUTE_OF_PRODUCT: Record<string, Compute> = { ALL_PURPOSE: 'all-purpose', JOBS: 'job', DLT: 'pipeline' };

export function cluesOf(sighting: Sighting, directory: Directory): Clues {
  return addClues(Object.assign({}, sighting), directory);
}

export function cluesOfUsage(
  { context, clusterId, clusterName }: Pick<UsageRecord, 'context' | 'clusterId' | 'clusterName'>,
  directory: Directory,
): Clues {
  const { product, serverless } = classifyUsage(context);
  return addClues(Object.assign({}, context, { product, serverless, clusterId, clusterName }), directory);
}

/** In place, since copying a sighting costs more than looking up its cluster. */
function addClues(sighting: Sighting, directory: Directory): Clues {
  const { workspaceId, clusterId } = sighting;
  const cluster = clusterId ? directory.cluster(workspaceId, clusterId).at(-1) : undefined;
  const clusterName = cluster?.name ?? sighting.clusterName ?? '';
  return Object.assign(sighting, {
    cluster,
    clusterName,
    jobId: sighting.jobId ?? JOB_CLUSTER_NAME.exec(clusterName)?.[1],
    pipelineId: sighting.pipelineId ?? PIPELINE_CLUSTER_NAME.exec(clusterName)?.[1],
  });
}

export function isAllPurposeSource(source: string | null | undefined): boolean {
  return source === 'UI' || source === 'API';
}

export function classicComputeOf({ product }: Clues): Compute | undefined {
  return COMPUTE_OF_PRODUCT[product ?? ''];
}

/** For a job or a pipeline, which has clusters of its own unless it is serverless. */
export function ownClustersOr(compute: Compute, clues: Clues): Compute {
  return clues.serverless || !(clues.cluster || classicComputeOf(clues)) ? 'serverless' : compute;
}
