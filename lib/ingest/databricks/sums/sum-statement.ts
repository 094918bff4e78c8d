// Sums a day's usage on the warehouse. Rows share a sum only if the store would price and attribute them alike.
import { DAY, periodOf, type Day } from '@/lib/base/time';
import { EACH_RUN } from '@/lib/model/records';
import { LONGEST_PERIOD } from '../../rows/plausible';
import { usageTable } from '../../tables/usage';
import {
  columnOrNull,
  hasColumn,
  inWindow,
  isAmong,
  SOURCE_ROWS,
  tableName,
  textLiteral,
  type RemoteTable,
} from '../statements';
import type { RunSurvey } from '../sync-state';
import type { ReadWindow } from '../windows';
import { billField, BY_INGESTION, BY_START, NO_TEXT, partOfBill, type SumSources } from './sources';

/** What a day's sums must tell apart, beyond what they always do. */
export interface KeptApart {
  /** SKUs whose price changes during the day, and the ids of things whose tags or owner do. Their rows keep their hours. */
  changing: string[];
  /** A cloud bill is joined by the ids of clusters and jobs, and by the hour on a day within which it stops. */
  cloudBill: 'whole' | 'part' | null;
}

export interface Summing extends RunSurvey, KeptApart {
  day: Day;
  parts: string[];
  /** Takes only the rows of one ingestion date. */
  ingestedOn?: Day;
  /** Parts whose definitions the store has from elsewhere. Their runs keep their ids, to be attributed there. */
  definedElsewhere: string[];
  /** What goes from a submitted run's name, in order, before it is compared with others. */
  stamps: readonly RegExp[];
}

/** As the parser of a row has it. */
const LARGEST_QUANTITY = 100_000_000;

/** These are summed over, or get an expression of their own. */
const PER_ROW = ['record_id', 'usage_start_time', 'usage_end_time', 'ingestion_date', 'usage_quantity'];
const PER_RUN = ['cluster_id', 'job_id', 'job_run_id', 'job_name'];
const MAY_CHANGE = ['cluster_id', 'job_id', 'dlt_pipeline_id', 'warehouse_id', 'endpoint_id', 'endpoint_name'];

/** An output that is named `usage_metadata__job_id` holds that field. */
export const FIELD_MARK = '__';

export function sumStatement(sources: SumSources, summing: Summing, window: ReadWindow): string {
  const { bill } = sources;
  const end = `COALESCE(${columnOrNull(bill, 'usage_end_time')}, timestamp_seconds(unix_seconds(usage_start_time) + 3600))`;
  const { parts, ingestedOn } = summing;
  const ofDay = [
    ...inWindow(bill, BY_START, window),
    isAmong(partOfBill(bill), parts),
    ...(ingestedOn ? inWindow(bill, BY_INGESTION, periodOf({ from: ingestedOn, to: ingestedOn })) : []),
  ].join(' AND ');
  // What a parser would leave out row by row cannot be taken out of a sum.
  const isSound = `record_id IS NOT NULL AND ABS(usage_quantity) < ${LARGEST_QUANTITY}
    AND unix_seconds(${end}) - unix_seconds(usage_start_time) BETWEEN 0 AND ${LONGEST_PERIOD / 1000}`;
  const run = runFacts(sources, summing);
  const keys = {
    ...contextKeys(sources),
    bill_part: partOfBill(bill),
    custom_tags: hasColumn(bill, 'custom_tags')
      ? `to_json(CASE WHEN ${run.isRun} THEN ${masked('custom_tags', summing)} ELSE custom_tags END)`
      : NO_TEXT,
    usage_metadata__cluster_id: `CASE WHEN NOT (${run.losesCluster}) THEN ${billField(sources, 'cluster_id')} END`,
    lost_cluster: `${run.losesCluster} AND ${billField(sources, 'cluster_id')} IS NOT NULL`,
    cluster_tags: `CASE WHEN ${run.losesCluster} THEN c_tags END`,
    cluster_owner: `CASE WHEN ${run.losesCluster} THEN c_owner END`,
    one_off: `CASE WHEN ${run.isOneOff} THEN COALESCE(r_submitted, 0) END`,
  };
  const unsent = [
    `CASE WHEN NOT (${run.losesJob}) THEN ${billField(sources, 'job_id')} END`,
    `CASE WHEN ${run.losesJob} THEN ${withoutStamps(run.name, summing)} ELSE ${run.name} END`,
    `CASE WHEN ${keepsHours(sources, summing, end)} THEN ${end} END`,
  ];
  const groups = [...Object.values(keys), ...unsent].map((value, at) => ({ value, name: `key_${at}` }));
  const rows = `SELECT ${groups.map(({ value, name }) => `${value} AS ${name}`).join(', ')},
      usage_start_time AS row_start, ${end} AS row_end, CAST(usage_quantity AS DECIMAL(28, 9)) AS row_quantity,
      ${billField(sources, 'job_id')} AS row_job, ${run.name} AS row_name
    FROM ${tableName(bill)} ${joins(sources, summing, ofDay)} WHERE ${ofDay} AND ${isSound}`;
  const outputs = {
    ...Object.fromEntries(Object.keys(keys).map((name, at) => [name, `key_${at}`])),
    usage_start_time: 'MIN(row_start)',
    usage_end_time: 'MAX(row_end)',
    summed_quantity: 'SUM(row_quantity)',
    usage_metadata__job_id: 'MIN(row_job)',
    usage_metadata__job_name: 'MIN(row_name)',
    several_jobs: 'MIN(row_job) <> MAX(row_job)',
    [SOURCE_ROWS]: 'COUNT(*)',
  };
  const list = Object.entries(outputs).map(([name, value]) => `CAST(${value} AS STRING) AS ${name}`);
  return `SELECT ${list.join(', ')} FROM (${rows}) AS billed GROUP BY ${groups.map(({ name }) => name).join(', ')}`;
}

/** All that the parser of usage reads and that outlasts a run, so that a new field of its is summed by too. */
function contextKeys(sources: SumSources): Record<string, string> {
  const columns = Object.entries(usageTable.columns)
    .filter(([name]) => hasColumn(sources.bill, name) && ![...PER_ROW, 'custom_tags', 'usage_metadata'].includes(name))
    .map(([name, type]) => [name, type === 'nested' ? `to_json(${name})` : name]);
  const fields = Object.keys(usageTable.fields ?? {}).flatMap((path) => {
    const [column, name = '', inner] = path.split('.');
    if (column !== 'usage_metadata' || PER_RUN.includes(name) || !sources.fields.includes(name)) return [];
    const value = inner ? `to_json(usage_metadata.${name})` : billField(sources, name);
    // Only whether there is one counts.
    const key = name === 'dlt_maintenance_id' ? `CASE WHEN ${value} IS NOT NULL THEN 'maintenance' END` : value;
    return [[`${column}${FIELD_MARK}${name}`, key]];
  });
  return Object.fromEntries([...columns, ...fields]);
}

/** Conditions on a row of the bill and its joins. None is ever null. */
function runFacts(sources: SumSources, { definedElsewhere, recurringJobs, cloudBill }: Summing) {
  const { bill } = sources;
  const [cluster, job, pipeline, billedName] = ['cluster_id', 'job_id', 'dlt_pipeline_id', 'job_name'].map((name) =>
    billField(sources, name),
  );
  const [product, sku] = [columnOrNull(bill, 'billing_origin_product'), `UPPER(COALESCE(sku_name, ''))`];
  const isAllPurpose = `COALESCE(UPPER(${product}) = 'ALL_PURPOSE', ${sku} LIKE '%ALL_PURPOSE%' OR ${sku} LIKE '%INTERACTIVE%')`;
  const isRun = `(COALESCE(${job}, ${pipeline}) IS NOT NULL AND NOT ${isAllPurpose} AND COALESCE(c_shared, 0) = 0)`;
  const isOnCloudBill = cloudBill ? `(${cluster} IS NOT NULL OR ${sku} NOT LIKE '%SERVERLESS%')` : 'FALSE';
  // A cluster's name tells its job or pipeline where the bill does not.
  const losesCluster = `${isRun} AND NOT ${isOnCloudBill} AND NOT ${isAmong(partOfBill(bill), definedElsewhere)}
    AND COALESCE(c_changes, 0) = 0 AND (${job} IS NOT NULL OR COALESCE(c_of_job, 0) = 0)
    AND (${pipeline} IS NOT NULL OR COALESCE(c_of_pipeline, 0) = 0)`;
  const name = `COALESCE(r_name, ${billedName})`;
  const isOneOff = `${job} IS NOT NULL AND ${name} IS NOT NULL
    AND COALESCE(r_submitted = 1, j_id IS NULL AND NOT ${isAmong(job as string, recurringJobs)})`;
  const losesJob = `${losesCluster} AND ${isOneOff} AND j_id IS NULL AND ${pipeline} IS NULL`;
  return { isRun, losesCluster, isOneOff, losesJob, name };
}

function keepsHours(sources: SumSources, { day, changing, cloudBill }: Summing, end: string): string {
  const field = (name: string): string => billField(sources, name);
  const ids = ['UPPER(TRIM(sku_name))', ...MAY_CHANGE.map(field)];
  return [
    `unix_seconds(${end}) > ${periodOf({ from: day, to: day }).end / 1000}`,
    'c_changes = 1 AND c_changed_today = 1',
    // Its job or pipeline is known only by the name of its cluster.
    ...(changing.length > 0
      ? [`c_of_job = 1 AND ${field('job_id')} IS NULL`, `c_of_pipeline = 1 AND ${field('dlt_pipeline_id')} IS NULL`]
      : []),
    ...ids.map((id) => isAmong(id, changing)),
    ...(cloudBill === 'part' ? [`COALESCE(${field('cluster_id')}, ${field('warehouse_id')}) IS NOT NULL`] : []),
  ].join(' OR ');
}

/** One row at most for each row of the bill: `c_` of its cluster, `r_` of its job's runs and `j_` of its job. */
function joins(sources: SumSources, summing: Summing, ofDay: string): string {
  const { bill, clusters, runs, jobs } = sources;
  const today = periodOf({ from: summing.day, to: summing.day });
  const any = (condition: string): string => `MAX(CASE WHEN ${condition} THEN 1 ELSE 0 END)`;

  function join(
    prefix: string,
    source: RemoteTable | null,
    id: string,
    facts: Record<string, string>,
    conditions: string[] = [],
  ): string {
    const named = Object.entries({ workspace: 'CAST(workspace_id AS STRING)', id: `CAST(${id} AS STRING)`, ...facts });
    const isBilled = `CAST(${id} AS STRING) IN (SELECT ${billField(sources, id)} FROM ${tableName(bill)} WHERE ${ofDay})`;
    const nothing = (value: string): string => (value.includes('THEN 1 ELSE 0') ? 'CAST(NULL AS INT)' : NO_TEXT);
    const list = named.map(([name, value]) => `${source ? value : nothing(value)} AS ${prefix}_${name}`).join(', ');
    const from =
      source &&
      `FROM ${tableName(source)} WHERE ${[isBilled, ...conditions].join(' AND ')} GROUP BY workspace_id, ${id}`;
    return `LEFT JOIN (SELECT ${list} ${from ?? ''}) AS ${prefix}
      ON ${prefix}_id = ${billField(sources, id)} AND ${prefix}_workspace = ${partOfBill(bill)}`;
  }

  const of = (source: RemoteTable | null, column: string): string => (source ? columnOrNull(source, column) : NO_TEXT);
  const tags = clusters && hasColumn(clusters, 'tags') ? `to_json(${masked('tags', summing)})` : NO_TEXT;
  const version = `CONCAT(COALESCE(${tags}, ''), COALESCE(${of(clusters, 'owned_by')}, ''))`;
  const clusterFacts = {
    tags: `MIN(${tags})`,
    owner: `MIN(${of(clusters, 'owned_by')})`,
    shared: any(`UPPER(cluster_source) IN ('UI', 'API')`),
    of_job: any(`${of(clusters, 'cluster_name')} LIKE 'job-%'`),
    of_pipeline: any(`${of(clusters, 'cluster_name')} LIKE 'dlt-%'`),
    changed_today: any(inWindow(clusters ?? bill, { column: 'change_time' }, today).join(' AND ')),
    changes: `CASE WHEN MIN(${version}) <> MAX(${version}) THEN 1 ELSE 0 END`,
  };
  const submitted = `UPPER(${of(runs, 'run_type')}) = 'SUBMIT_RUN'`;
  const runsOfJob = {
    submitted: any(submitted),
    name: `MIN(CASE WHEN ${submitted} THEN NULLIF(TRIM(${of(runs, 'run_name')}), '') END)`,
  };
  const around = { start: today.start - DAY, end: today.end + 2 * DAY };
  const typedRuns = [
    `${of(runs, 'run_type')} IS NOT NULL`,
    ...inWindow(runs ?? bill, { column: 'period_end_time' }, around),
  ];
  return [
    join('c', clusters, 'cluster_id', clusterFacts),
    join('r', runs, 'job_id', runsOfJob, typedRuns),
    join('j', jobs, 'job_id', {}),
  ].join(' ');
}

/** The key stays, so that the usage still counts as tagged, and a tag of its job or cluster does not stand in. */
function masked(tags: string, { runTags }: Summing): string {
  if (runTags.length === 0) return tags;
  const value = `CASE WHEN ${isAmong('tag.key', runTags)} AND TRIM(tag.value) <> '' THEN ${textLiteral(EACH_RUN)} ELSE tag.value END`;
  return `map_from_arrays(map_keys(${tags}), transform(map_entries(${tags}), tag -> ${value}))`;
}

function withoutStamps(name: string, { stamps }: Summing): string {
  return stamps.reduce(
    (text, { source, ignoreCase }) =>
      `regexp_replace(${text}, ${textLiteral((ignoreCase ? '(?i)' : '') + source)}, '')`,
    name,
  );
}
