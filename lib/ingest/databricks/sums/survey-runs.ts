import { DAY, HOUR, type Instant } from '@/lib/base/time';
import { columnOrNull, hasColumn, inWindow, tableName, type RemoteTable } from '../statements';
import type { RunSurvey } from '../sync-state';
import type { Warehouse } from '../warehouse';
import { readInHalves, type ReadWindow } from '../windows';
import { billField, BY_START, type SumSources } from './sources';

/** A key is new for each run where so many of its values, and this share of them, came and went within this time. */
const FLEETING = { values: 20, share: 0.8, seconds: (2 * DAY) / 1000 };
/** Where the bill names no run, usage that goes on for longer than this is taken for several. */
const LONGEST_UNNAMED_RUN_SECONDS = (12 * HOUR) / 1000;

/** One day cannot tell a daily job from a run that never comes again, so this looks at all days. */
export async function surveyRuns(warehouse: Warehouse, sources: SumSources, now: Instant): Promise<RunSurvey> {
  const { bill, clusters } = sources;
  const found = async (statementOf: (window: ReadWindow) => string): Promise<string[]> => {
    const texts: string[] = [];
    const read = async (window: ReadWindow): Promise<void> => {
      for (const { found } of await warehouse.rows(statementOf(window))) texts.push(String(found));
    };
    await readInHalves({ start: null, end: null }, { unit: DAY, now, read });
    return texts;
  };
  const fleetingIn = (source: RemoteTable | null, tags: string, column: string, rows: string) =>
    source && hasColumn(source, tags)
      ? found((window) => fleetingKeys(source, tags, column, [rows, ...inWindow(source, { column }, window)]))
      : [];
  const ofRun = `COALESCE(${billField(sources, 'job_id')}, ${billField(sources, 'dlt_pipeline_id')}) IS NOT NULL`;
  const runTags = [
    ...(await fleetingIn(bill, 'custom_tags', BY_START.column, ofRun)),
    ...(await fleetingIn(clusters, 'tags', 'change_time', `cluster_source NOT IN ('UI', 'API')`)),
  ];
  const recurringJobs = await found((window) => recurringJobIds(sources, window));
  return { runTags: [...new Set(runTags)].sort(), recurringJobs: [...new Set(recurringJobs)].sort() };
}

function fleetingKeys(source: RemoteTable, tags: string, time: string, conditions: string[]): string {
  const uses = `SELECT explode(map_entries(${tags})) AS tag, unix_seconds(${time}) AS used_at
    FROM ${tableName(source)} WHERE ${conditions.join(' AND ')}`;
  const values = `SELECT tag.key AS tag_key,
      CASE WHEN MAX(used_at) - MIN(used_at) < ${FLEETING.seconds} THEN 1 ELSE 0 END AS is_fleeting
    FROM (${uses}) AS uses GROUP BY tag.key, tag.value`;
  return `SELECT tag_key AS found FROM (${values}) AS tag_values GROUP BY tag_key
    HAVING SUM(is_fleeting) >= ${FLEETING.values} AND AVG(is_fleeting) >= ${FLEETING.share}`;
}

function recurringJobIds(sources: SumSources, window: ReadWindow): string {
  const { bill, jobs } = sources;
  const job = billField(sources, 'job_id');
  const run = `COALESCE(${billField(sources, 'job_run_id')}, ${billField(sources, 'cluster_id')})`;
  const end = `COALESCE(${columnOrNull(bill, 'usage_end_time')}, usage_start_time)`;
  const recurring = `SELECT ${job} AS found FROM ${tableName(bill)}
    WHERE ${[`${job} IS NOT NULL`, ...inWindow(bill, BY_START, window)].join(' AND ')} GROUP BY ${job}
    HAVING COALESCE(MIN(${run}) <> MAX(${run}),
      unix_seconds(MAX(${end})) - unix_seconds(MIN(usage_start_time)) > ${LONGEST_UNNAMED_RUN_SECONDS})`;
  return jobs ? `${recurring} EXCEPT SELECT CAST(job_id AS STRING) FROM ${tableName(jobs)}` : recurring;
}
