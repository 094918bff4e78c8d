import { getTableName } from 'drizzle-orm';
import { ByWorkspace } from '@/lib/base/collections';
import { HOUR, type Period } from '@/lib/base/time';
import type { JobSlices, SliceReader, StoredSlices } from '@/lib/workloads/estate/timelines';
import { jobRunSlices, taskRunSlices } from '../schema/sources';
import type { Store } from '../store';

type SliceTable = typeof jobRunSlices | typeof taskRunSlices;
type JobRows = [workspaceId: string, jobId: string, rowIds: string, computeIds: string | null];
type Text = string | null;
type StoredRun = [jobId: string, start: number, end: number, result: Text, runId: string, code: Text, trigger: Text];
type StoredTask = [
  jobId: string,
  start: number,
  end: number,
  result: Text,
  string,
  Text,
  Text,
  string[],
  number | null,
];

/** Each job with runs or tasks in a period. Only the places of its rows are held, and they are read when asked for. */
export function readJobSlices(store: Store, period: Period): StoredSlices {
  const jobs: JobSlices[] = [];
  const withRuns = new ByWorkspace<JobSlices>();
  const placesOf = (rowIds: string): number[] => (JSON.parse(rowIds) as number[]).sort((a, b) => a - b);
  // A run that a notebook starts is billed to its parent.
  const ownRuns = { where: "run_type is not 'WORKFLOW_RUN'" };
  for (const [workspaceId, jobId, rowIds] of rowsByJob(store, jobRunSlices, period, ownRuns)) {
    const job = { workspaceId, jobId, runRows: placesOf(rowIds), taskRows: [], computeIds: [] };
    withRuns.set(workspaceId, jobId, job);
    jobs.push(job);
  }
  const withCompute = { computeIds: "group_concat(nullif(compute_ids, '[]'))" };
  for (const [workspaceId, jobId, rowIds, lists] of rowsByJob(store, taskRunSlices, period, withCompute)) {
    const computeIds = lists === null ? [] : [...new Set((JSON.parse(`[${lists}]`) as string[][]).flat())];
    const [job, taskRows] = [withRuns.get(workspaceId, jobId), placesOf(rowIds)];
    if (job) Object.assign(job, { taskRows, computeIds });
    else jobs.push({ workspaceId, jobId, runRows: [], taskRows, computeIds });
  }
  return { jobs, reader: sliceReader(store) };
}

/** A row for each job, in the order in which they first ran. */
function rowsByJob(
  store: Store,
  table: SliceTable,
  { start, end }: Period,
  { where = 'true', computeIds = 'null' },
): Iterable<JobRows> {
  const name = getTableName(table);
  const query = `
    select workspace_id, job_id, json_group_array(rowid), ${computeIds} from ${name} indexed by ${name}_by_start
    where start >= ? and start < ? and "end" > ? and ${where} group by 2, 1 order by min(start), 1, 2`;
  return store.$client
    .prepare<unknown[], JobRows>(query)
    .raw()
    .iterate(start - HOUR, end, start);
}

function sliceReader(store: Store): SliceReader {
  const runs = rowReader<StoredRun>(store, jobRunSlices, 'run_id, termination_code, trigger_type');
  const tasks = rowReader<StoredTask>(
    store,
    taskRunSlices,
    'task_run_id, job_run_id, task_key, json(compute_ids), setup_seconds',
  );
  return {
    readRuns: (rows) =>
      runs(rows).map(([jobId, start, end, result, runId, terminationCode, triggerType]) => {
        return { jobId, start, end, result, runId, terminationCode, triggerType };
      }),
    readTasks: (rows) =>
      tasks(rows).map(([jobId, start, end, result, taskRunId, jobRunId, taskKey, computeIds, setupSeconds]) => {
        return { jobId, start, end, result, taskRunId, jobRunId, taskKey, computeIds, setupSeconds };
      }),
  };
}

/** SQLite writes the rows as JSON, which takes half as long as handing over each of their values. */
function rowReader<Row>(store: Store, table: SliceTable, columns: string): (rows: number[]) => Row[] {
  const query = `select json_group_array(json_array(job_id, start, "end", result, ${columns}))
    from json_each(?) wanted cross join ${getTableName(table)} slices on slices.rowid = wanted.value`;
  const statement = store.$client.prepare<[string], string>(query).pluck();
  return (rows) => (rows.length === 0 ? [] : (JSON.parse(statement.get(JSON.stringify(rows)) as string) as Row[]));
}
