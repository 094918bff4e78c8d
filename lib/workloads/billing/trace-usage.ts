import type { Instant } from '@/lib/base/time';
import type { Attribution, CostGroup } from '@/lib/cost/cost-group';
import { classifyUsage } from '@/lib/cost/usage-class';
import type { JobRecord, Tags, UsageRecord } from '@/lib/model/records';
import type { Resource } from '@/lib/model/subject';
import { cluesOf, cluesOfUsage } from '../descriptor/clues';
import { NO_TABLES, versionAt, type Directory } from '../descriptor/directory';
import { ownerOf } from '../descriptor/tags';
import { PAY_PER_USE, servedVersions } from '../endpoint/kind';
import { identifyResource } from '../kinds';

/** A version of a pipeline, job, warehouse, cluster or endpoint. */
interface Parent {
  changeTime: Instant;
  tags: Tags;
  owner: string | null;
}

interface Trace {
  jobId: string | null;
  /** The attribution is the same between these times. */
  changeTimes: Instant[];
  attributionAt(time: Instant): Attribution;
}

/** The bill names whoever created one of these, so an owner tag is the only way to hand it on. */
const OWNED_BY_TAG = ['endpoint', 'app', 'database'];

/** Follows a usage row to the things that it belongs to. */
export function traceUsage(usage: UsageRecord, directory: Directory): Trace {
  const { context, clusterId } = usage;
  const { workspaceId, sku, cloud, unit, nodeType, warehouseId, identity, tags, runCluster } = context;
  const { product, serverless, photon, side } = classifyUsage(context);
  const resource = identifyResource(cluesOfUsage(usage, directory), directory) as Resource;
  const jobId = context.jobId ?? (resource.kind === 'job' ? resource.id : null);
  const pipelineId = context.pipelineId ?? (resource.kind === 'pipeline' ? resource.id : null);
  const nearestFirst: Parent[][] = [
    pipelineId ? directory.pipeline(workspaceId, pipelineId) : [],
    jobId ? directory.job(workspaceId, jobId).map(jobAsParent) : [],
    warehouseId ? directory.warehouse(workspaceId, warehouseId) : [],
    clusterId ? directory.cluster(workspaceId, clusterId) : runCluster ? [{ ...runCluster, changeTime: 0 }] : [],
    resource.kind === 'endpoint' ? servedVersions(resource, directory) : [],
  ];
  const ownedByTag = OWNED_BY_TAG.includes(resource.kind) && resource.product !== PAY_PER_USE;
  const named = ownedByTag ? ownerOf(tags, [identity]) : identity;
  // The name is the bill's, so that a rename does not touch the rollups.
  const billed = identifyResource(cluesOfUsage(usage, NO_TABLES), NO_TABLES);
  const asBilled = resource.submitted ? { id: '' } : { name: billed?.key === resource.key ? billed.name : resource.id };

  function attributionAt(time: Instant): Attribution {
    const parents = nearestFirst.flatMap((versions) => versionAt(versions, time) ?? []);
    const parentOwner = parents.find(({ owner }) => owner !== null)?.owner ?? null;
    // Spelled out: in this, the hottest code of a load, spreads cost more than all the rest.
    return {
      product,
      serverless,
      photon,
      side,
      workspaceId,
      sku,
      cloud,
      unit,
      nodeType,
      resource: Object.assign(resource, asBilled),
      warehouseId,
      poolId: context.poolId ?? undefined,
      model: context.model,
      ownPrice: context.ownPrice,
      summarized: context.origin === 'summary' || undefined,
      // On an all-purpose cluster the bill names its creator, who may have handed it on.
      owner: resource.kind === 'cluster' ? (parentOwner ?? identity) : (named ?? parentOwner),
      tags,
      inheritedTags: missingTags(tags, parents),
    };
  }
  return {
    jobId: context.oneOffRuns?.several ? null : jobId,
    changeTimes: nearestFirst.flat().map(({ changeTime }) => changeTime),
    attributionAt,
  };
}

function jobAsParent({ changeTime, tags, runAsName, creatorName }: JobRecord): Parent {
  return { changeTime, tags, owner: runAsName ?? creatorName };
}

function missingTags(own: Tags, parents: Parent[]): Tags {
  if (parents.every(({ tags }) => Object.keys(tags).every((key) => Object.hasOwn(own, key) && own[key]?.trim())))
    return {};
  const filled = (tags: Tags) => Object.entries(tags).filter(([, value]) => value.trim() !== '');
  const present = new Set(filled(own).map(([key]) => key.toLowerCase()));
  const missing = parents.flatMap(({ tags }) => {
    const added = filled(tags).filter(([key]) => !present.has(key.toLowerCase()));
    for (const [key] of added) present.add(key.toLowerCase());
    return added;
  });
  return Object.fromEntries(missing);
}

/** Up to format 2, usage without a cluster, job, pipeline or warehouse was stored with a name at most. */
export function parseGroup(json: string): CostGroup {
  const group = JSON.parse(json) as Omit<CostGroup, 'resource'> & {
    resource: Resource | null;
    serviceName?: string | null;
  };
  const { workspaceId, product, serviceName } = group;
  const name = product === 'APPS' ? { appName: serviceName } : { endpointName: serviceName };
  const resource = group.resource ?? identifyResource(cluesOf({ workspaceId, product, ...name }, NO_TABLES), NO_TABLES);
  return Object.assign(group, { resource: resource as Resource });
}
