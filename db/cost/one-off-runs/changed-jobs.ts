// Finds the job ids whose rows may have changed, and gathers all their usage. They can be millions, so SQLite holds them.
import { DAY, startOfDay, type Day, type Instant } from '@/lib/base/time';
import { dependencyHash, matchingPlaces } from '@/lib/cost/packed-dependencies';
import { WAREHOUSE_SUMS } from '@/lib/model/records';
import { readDependencyHashes, readSettledDays } from '../../ingest/day-dependencies';
import type { Store } from '../../store';

/** The usage of one context on one day. */
export interface BilledPart {
  /** In days since 1970. */
  day: number;
  contextId: number;
  name: string | null;
  identity: string | null;
  tagSetId: number;
  start: Instant;
  end: Instant;
  clusterId: string | null;
  firstRunId: string | null;
  lastRunId: string | null;
  /** These are of a warehouse's sum, as in its context: the first two of `oneOffRuns`, and the last as JSON. */
  confirmed: number | null;
  several: number | null;
  runCluster: string | null;
}

export interface ChangedJob {
  workspaceId: string;
  jobId: string;
  /** Where the run timeline says that it was submitted. */
  submitted: { name: string | null; start: Instant } | null;
  /** In order of time. Empty for a job that is known as one of its own. */
  bill: BilledPart[];
}

const JOBS_AT_A_TIME = 2000;

const ofJob = (table: string) => `${table}.job_id = its.job_id and ${table}.workspace_id = its.workspace_id`;

/** Null where the timeline does not say. */
const IS_SUBMITTED = `(
  select run_type = 'SUBMIT_RUN' from job_run_slices where ${ofJob('job_run_slices')} and run_type is not null)`;
const IS_UNLISTED = `not exists (select 1 from jobs where ${ofJob('jobs')})`;

const MAKE_TABLES = `
  create temp table changed_jobs (job_id text, workspace_id text, primary key (job_id, workspace_id)) without rowid;
  create temp table changed_days (day integer primary key);
  create temp table billed_parts (
    job_id text, workspace_id text, day, context_id, shape_id, name, identity, tag_set_id, start, "end", cluster_id, first_run_id, last_run_id);
  create temp table job_shapes (id integer primary key, workspace_id text, identity text, context text, is_sum, confirmed);
  insert into job_shapes select id, context ->> 'workspaceId', context ->> 'identity', context,
      context ->> 'origin' = 'summary', context ->> '$.oneOffRuns.confirmed'
    from context_shapes
    where context ->> 'hasJob' and (context ->> 'origin' <> 'summary' or context ->> 'form' = '${WAREHOUSE_SUMS}')`;

const DROP_TABLES = ['changed_jobs', 'changed_days', 'billed_parts', 'job_shapes']
  .map((table) => `drop table if exists temp.${table}`)
  .join(';');

/** Of job ids that were submitted, or that have a name on the bill and are in no other table. Of a sum, the warehouse has told. */
const addParts = (condition: string) => `
  insert into billed_parts
  select job_id, workspace_id, :number, context_id, shape_id, job_name, identity, tag_set_id, start, "end", cluster_id, first_run_id, last_run_id
  from (
    select *
    from (
      select context_id, min(start) start, max("end") "end", min(cluster_id) cluster_id,
        min(coalesce(job_run_id, cluster_id)) first_run_id, max(coalesce(job_run_id, cluster_id)) last_run_id
      from usage where day = :day group by 1
    ) cross join usage_contexts on usage_contexts.id = context_id cross join job_shapes on job_shapes.id = shape_id
  ) its where ${condition} and coalesce(
    ${IS_SUBMITTED}, nullif(confirmed, 0), job_name is not null and (not is_sum or confirmed is not null) and ${IS_UNLISTED})`;

const IS_CHANGED = `exists (select 1 from changed_jobs where ${ofJob('changed_jobs')})`;
const RESTS_ON_CHANGED_DAYS = 'exists (select 1 from changed_days where day between first_day and last_day)';

const addJobs = (which: string) => `
  insert or ignore into changed_jobs select job_id, workspace_id from one_off_runs where ${which};
  insert or ignore into changed_jobs select * from (
    select distinct job_id, workspace_id from job_run_slices where ${which}
  ) its where ${IS_SUBMITTED};
  insert or ignore into changed_jobs select * from (
    select job_id, workspace_id from (select distinct job_id, shape_id from usage_contexts where ${which})
    cross join job_shapes on id = shape_id
  ) its where ${IS_SUBMITTED} is null and ${IS_UNLISTED}`;

const ADD_JOBS_OF_DAYS = `
  create index temp.billed_parts_by_job on billed_parts (job_id, workspace_id);
  insert or ignore into changed_jobs select distinct job_id, workspace_id from billed_parts;
  insert or ignore into changed_jobs select job_id, workspace_id from one_off_runs
    where last_day >= (select min(day) from changed_days) and ${RESTS_ON_CHANGED_DAYS}`;

/** More usage leaves several runs several, so the history of a job that only the bill knows is not read again. */
const DROP_LASTING_JOBS = `
  delete from changed_jobs as its
  where exists (select 1 from one_off_runs where ${ofJob('one_off_runs')} and form_id is null and not ${RESTS_ON_CHANGED_DAYS})
    and ${IS_SUBMITTED} is null and ${IS_UNLISTED}`;

/** They stay as their usage showed them. Without them the other runs could be grouped otherwise, under new keys. */
const DROP_PRUNED_RUNS = `
  delete from changed_jobs as its
  where exists (select 1 from one_off_runs join pruned_days on day = date(last_day * ${DAY / 1000}, 'unixepoch') where ${ofJob('one_off_runs')})
    and not exists (select 1 from billed_parts where ${ofJob('billed_parts')}) and coalesce(${IS_SUBMITTED}, ${IS_UNLISTED})`;

const NEXT_JOBS = `
  select job_id, workspace_id, ${IS_SUBMITTED} from changed_jobs its where (job_id, workspace_id) > (?, ?)
  order by job_id, workspace_id limit ${JOBS_AT_A_TIME}`;

const SUBMITTED = `
  select min(run_name) name, min(start) start from job_run_slices
  where job_id = ? and workspace_id = ? and run_type = 'SUBMIT_RUN'`;

const BILL = `
  select day, context_id contextId, name, billed_parts.identity, tag_set_id tagSetId, start, "end", cluster_id clusterId,
    first_run_id firstRunId, last_run_id lastRunId, confirmed,
    iif(is_sum, context ->> '$.oneOffRuns.several', null) several, iif(is_sum, context -> 'runCluster', null) runCluster
  from billed_parts cross join job_shapes on id = shape_id where job_id = ? and billed_parts.workspace_id = ?
  order by start, context, name`;

/** A few at a time: those with a pending change or with usage on these days, before or now. Or else all. */
export function* readChangedJobs(store: Store, days: Day[] | 'all'): Generator<ChangedJob[]> {
  const client = store.$client;
  try {
    client.exec(MAKE_TABLES);
    gather(store, days);
    client.exec(DROP_PRUNED_RUNS);
    const next = client.prepare<[string, string], [string, string, number | null]>(NEXT_JOBS).raw();
    const submittedOf = client.prepare<[string, string], ChangedJob['submitted']>(SUBMITTED);
    const billOf = client.prepare<[string, string], BilledPart>(BILL);
    for (let jobs = next.all('', ''); jobs.length > 0;) {
      yield jobs.map(([jobId, workspaceId, isSubmitted]) => ({
        ...{ workspaceId, jobId, bill: billOf.all(jobId, workspaceId) },
        submitted: (isSubmitted && submittedOf.get(jobId, workspaceId)) || null,
      }));
      const [jobId, workspaceId] = jobs.at(-1) as (typeof jobs)[number];
      jobs = next.all(jobId, workspaceId);
    }
  } finally {
    client.exec(DROP_TABLES);
  }
}

function gather(store: Store, days: Day[] | 'all'): void {
  const client = store.$client;
  const numbered = (day: Day) => ({ day, number: startOfDay(day) / DAY });
  const [addAll, addDay] = [client.prepare(addParts('1')), client.prepare('insert into changed_days values (?)')];
  for (const day of days === 'all' ? client.prepare<[], Day>('select distinct day from usage').pluck().all() : days) {
    addAll.run(numbered(day));
    addDay.run(numbered(day).number);
  }
  client.exec(ADD_JOBS_OF_DAYS);
  if (days === 'all') return void client.exec(addJobs('1'));

  client.exec(addJobs(`job_id in (select id from pending_changes where subject = 'job')`));
  client.exec(DROP_LASTING_JOBS);
  const settled = readSettledDays(store);
  if (settled.length === 0) return;
  const ids = client.prepare<[], string>('select job_id from changed_jobs').pluck();
  const hashes: number[] = [];
  for (const id of ids.iterate()) hashes.push(dependencyHash({ subject: 'job', id }));
  const sorted = Float64Array.from(hashes).sort();
  const addChanged = client.prepare(addParts(IS_CHANGED));
  for (const day of sorted.length > 0 ? settled : []) {
    if (!matchingPlaces(readDependencyHashes(store, day), sorted).next().done) addChanged.run(numbered(day));
  }
}
