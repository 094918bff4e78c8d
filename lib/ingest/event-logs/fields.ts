// Takes values out of events. Only numbers, and texts in the form of an id, get past these.
import { parseJson } from '@/lib/base/json';
import type { Instant } from '@/lib/base/time';
import type { SparkOrigin } from '@/lib/model/spark-records';

export type EventFields = Record<string, unknown>;

const TAGS = 'spark.databricks.clusterUsageTags.';
const NUMERIC_ID = /^\d{1,20}$/;
const CLUSTER_ID = /^[\w-]{1,64}$/;

export function fieldsOf(value: unknown): EventFields {
  return typeof value === 'object' && value !== null ? (value as EventFields) : {};
}

export function amountOf(value: unknown): number {
  return typeof value === 'number' && value > 0 && value <= Number.MAX_SAFE_INTEGER ? Math.round(value) : 0;
}

export function timeOf(value: unknown): Instant | null {
  return amountOf(value) || null;
}

/** Spark's settings are texts. */
export function countIn(setting: unknown): number | null {
  return typeof setting === 'string' && /^[1-9]\d{0,8}$/.test(setting) ? Number(setting) : null;
}

function idOf(value: unknown, form = NUMERIC_ID): string | null {
  return typeof value === 'string' && form.test(value) ? value : null;
}

/** The job and run are those that the cluster was made for, so an all-purpose cluster has none. */
export function originIn(settings: EventFields): SparkOrigin {
  const name = settings[`${TAGS}clusterName`];
  const [, jobId = null, runId = null] =
    (typeof name === 'string' && /^job-(\d{1,20})-run-(\d{1,20})\b/.exec(name)) || [];
  return {
    workspaceId: idOf(settings[`${TAGS}orgId`]) ?? idOf(settings[`${TAGS}clusterOwnerOrgId`]),
    clusterId: idOf(settings[`${TAGS}clusterId`], CLUSTER_ID),
    jobId: jobId ?? idOf(tagIn(settings[`${TAGS}clusterAllTags`], 'JobId')),
    runId,
  };
}

/** The job and run that asked for a piece of work. */
export function callerIn(settings: EventFields): Pick<SparkOrigin, 'jobId' | 'runId'> {
  return { jobId: idOf(settings['spark.databricks.job.id']), runId: idOf(settings['spark.databricks.job.runId']) };
}

function tagIn(tags: unknown, key: string): unknown {
  const list = typeof tags === 'string' ? parseJson(tags) : null;
  return Array.isArray(list) ? list.map(fieldsOf).find((tag) => tag.key === key)?.value : null;
}
