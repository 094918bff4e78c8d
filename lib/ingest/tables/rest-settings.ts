// The REST API's descriptions of clusters, jobs, pipelines, pools and policies.
import { z } from 'zod';
import type { ClusterSpec } from '@/lib/model/activity-records';
import { code, count, described, flag, id, list, map, maybe, tagMap, text, type Described } from './rest-fields';
import { REST_SERVICES } from './rest-services';

const cloudAttributes = maybe(z.object({ availability: text }));
const availability = z.object({
  aws_attributes: cloudAttributes,
  azure_attributes: cloudAttributes,
  gcp_attributes: cloudAttributes,
});

const spec = z.object({
  num_workers: count,
  autoscale: maybe(z.object({ min_workers: count, max_workers: count, mode: text })),
  spark_conf: map,
  instance_pool_id: text,
  policy_id: text,
});

const cluster = spec
  .extend({
    cluster_id: id,
    cluster_name: text,
    state: text,
    last_restarted_time: maybe(z.number().positive().max(1e13)),
    termination_reason: maybe(z.object({ code: text })),
  })
  .transform((it) =>
    described('cluster', it.cluster_id, {
      name: it.cluster_name,
      state: it.state,
      clusters: [specOf(null, it)],
      startedAt: it.last_restarted_time,
      stopReason: it.termination_reason?.code ?? null,
    }),
  );

const deployment = maybe(z.object({ metadata_file_path: text }));

const job = z
  .object({
    job_id: id,
    settings: z.object({
      name: text,
      performance_target: code,
      deployment,
      new_cluster: maybe(spec),
      job_clusters: list(z.object({ job_cluster_key: text, new_cluster: maybe(spec) })),
      tasks: list(z.object({ task_key: text, new_cluster: maybe(spec) })),
    }),
  })
  .transform(({ job_id: jobId, settings }) => {
    const defined = [
      { key: null, cluster: settings.new_cluster },
      ...settings.job_clusters.map((it) => ({ key: it.job_cluster_key, cluster: it.new_cluster })),
      ...settings.tasks.map((it) => ({ key: it.task_key, cluster: it.new_cluster })),
    ];
    const clusters = defined.flatMap((it) => (it.cluster ? specOf(it.key, it.cluster) : []));
    return described('job', jobId, {
      name: settings.name,
      state: null,
      clusters,
      performanceTarget: settings.performance_target,
      ...bundleOf(settings.deployment),
    });
  });

const pipeline = z
  .object({
    pipeline_id: id,
    state: text,
    spec: z.object({
      name: text,
      serverless: flag,
      continuous: flag,
      development: flag,
      deployment,
      clusters: list(spec.extend({ label: text })),
    }),
  })
  .transform(({ pipeline_id: pipelineId, state, spec: { clusters, deployment, ...rest } }) =>
    described('pipeline', pipelineId, {
      ...rest,
      ...bundleOf(deployment),
      state,
      clusters: clusters.map((it) => specOf(it.label?.toLowerCase() ?? 'default', it)),
    }),
  );

const pool = availability
  .extend({
    instance_pool_id: id,
    instance_pool_name: z.string(),
    state: text,
    node_type_id: text,
    min_idle_instances: count,
    max_capacity: count,
    idle_instance_autotermination_minutes: count,
    custom_tags: tagMap,
    stats: maybe(z.object({ idle_count: count })),
  })
  .transform((it) =>
    described('pool', it.instance_pool_id, {
      name: it.instance_pool_name,
      state: it.state,
      clusters: [],
      availability: (it.aws_attributes ?? it.azure_attributes ?? it.gcp_attributes)?.availability ?? null,
      idleNodes: it.stats?.idle_count ?? null,
      nodeType: it.node_type_id,
      minIdle: it.min_idle_instances,
      maxCapacity: it.max_capacity,
      idleTimeoutMinutes: it.idle_instance_autotermination_minutes,
      tags: it.custom_tags,
    }),
  );

/** A policy's definition can fix secrets in place, so only its name is kept. */
const policy = z
  .object({ policy_id: id, name: z.string() })
  .transform((it) => described('policy', it.policy_id, { name: it.name, state: null, clusters: [] }));

/** A running pipeline names its cluster, and a cluster its pool and policy, so the order matters. */
const RESOURCE = z.union([pipeline, job, pool, cluster, policy, ...REST_SERVICES]);

/** Null for anything else. */
export function describeAnswer(answer: unknown): Described | null {
  return RESOURCE.safeParse(answer).data ?? null;
}

function bundleOf(deployed: z.infer<typeof deployment>): { bundlePath?: string } {
  return deployed?.metadata_file_path ? { bundlePath: deployed.metadata_file_path } : {};
}

function specOf(key: string | null, { autoscale, ...it }: z.infer<typeof spec>): ClusterSpec {
  return {
    key,
    workers: it.num_workers,
    autoscale: autoscale && {
      min: autoscale.min_workers,
      max: autoscale.max_workers,
      mode: autoscale.mode?.toUpperCase() ?? null,
    },
    sparkConf: tuningSettings(it.spark_conf),
    poolId: it.instance_pool_id,
    policyId: it.policy_id,
  };
}

const SECRET_NAME = /secret|passw|pwd|token|credential|key|auth|sas\b|signature|account|user|hadoop|env\b/i;
/** A switch, a number or a size. Free text, where a secret could hide, is none of them. */
const PLAIN_VALUE = /^(true|false|auto|-?\d{1,10}(\.\d{1,4})? ?([kmgt]i?)?b?)$/i;
const TUNING_NAME =
  /^spark\.(sql|databricks|executor|driver|memory|dynamicAllocation|yarn|default|task|decommission)\.[\w.]{1,100}$/;

/** Keeps what is plainly a tuning setting, instead of guessing at every way to write a secret. */
export function tuningSettings(conf: Record<string, unknown>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(conf)
      .map(([name, value]) => [name, String(value).trim()] as const)
      .filter(([name, value]) => TUNING_NAME.test(name) && !SECRET_NAME.test(name) && PLAIN_VALUE.test(value))
      .sort(([a], [b]) => a.localeCompare(b)),
  );
}
