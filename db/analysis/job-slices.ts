import { and, getTableColumns, getTableName, gt, gte, lt, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import { HOUR, type Period } from '@/lib/time/day';
import type { JobSlices } from '@/lib/workloads/timelines';
import { jobRunSlices, taskRunSlices } from '../schema/sources';
import type { Store } from '../store';

type SliceTable = typeof jobRunSlices | typeof taskRunSlices;
type Sighting = [rowId: number, workspaceId: string, jobId: string, computeIds?: string];

/** Each job with runs or tasks in a period. Only the places of its rows are held, and they are read when asked for. */
export function readJobSlices(store: Store, { start, end }: Period): JobSlices[] {
  const [readRuns, readTasks] = [rowReader(store, jobRunSlices), rowReader(store, taskRunSlices)];
  const jobs = new Map<string, JobSlices & { runRows: number[]; taskRows: number[] }>();
  const jobOf = ([, workspaceId, jobId]: Sighting) => {
    const key = `${workspaceId}/${jobId}`;
    let job = jobs.get(key);
    if (!job) {
      const [runRows, taskRows]: [number[], number[]] = [[], []];
      const reads = { runs: () => readRuns(runRows), tasks: () => readTasks(taskRows) };
      jobs.set(key, (job = { workspaceId, jobId, computeIds: new Set(), runRows, taskRows, ...reads }));
    }
    return job;
  };
  const sightings = (table: SliceTable, extra = {}, condition = sql`1`): Iterable<Sighting> => {
    const { sql: text, params } = store
      .select({ rowId: sql`rowid`, workspaceId: table.workspaceId, jobId: table.jobId, ...extra })
      .from(table)
      .where(and(gte(table.start, start - HOUR), lt(table.start, end), gt(table.end, start), condition))
      .toSQL();
    return store.$client.prepare<unknown[], Sighting>(text).raw().iterate(params);
  };

  // A run that a notebook starts is billed to its parent.
  for (const run of sightings(jobRunSlices, {}, sql`${jobRunSlices.runType} is not 'WORKFLOW_RUN'`))
    jobOf(run).runRows.push(run[0]);
  for (const task of sightings(taskRunSlices, { computeIds: taskRunSlices.computeIds })) {
    const job = jobOf(task);
    job.taskRows.push(task[0]);
    for (const id of JSON.parse(task[3] ?? '[]') as string[]) job.computeIds.add(id);
  }
  return [...jobs.values()];
}

/** SQLite writes the records as JSON, which takes half as long as handing over each of their values. */
function rowReader<Table extends SliceTable>(store: Store, table: Table): (ids: number[]) => Table['$inferSelect'][] {
  const fields = Object.entries(getTableColumns(table as SliceTable)).map(([field, column]) => {
    const value = `"${toSnakeCase(field)}"`;
    return `'${field}', ${column.dataType === 'json' ? `json(${value})` : value}`;
  });
  const query = `select json_group_array(json_object(${fields.join()})) from ${getTableName(table)}
    where rowid in (select value from json_each(?))`;
  const statement = store.$client.prepare<[string], string>(query).pluck();
  return (ids) =>
    (JSON.parse(statement.get(JSON.stringify(ids)) as string) as Table['$inferSelect'][]).sort(
      (a, b) => a.start - b.start,
    );
}
