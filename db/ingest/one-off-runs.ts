import { groupBy } from '@/lib/base/collections';
import { HOUR, type Instant } from '@/lib/base/time';
import { teamAssigner } from '@/lib/cost/teams/assign-team';
import { tagReader } from '@/lib/cost/teams/tag-reader';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import type { Tags } from '@/lib/model/records';
import type { Directory } from '@/lib/workloads/descriptor/directory';
import type { OneOffRun } from '@/lib/workloads/job/group-submissions';
import { runNameStem } from '@/lib/workloads/job/run-names';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { tagSetReader } from './tag-sets';

type Timed = Pick<OneOffRun, 'workspaceId' | 'jobId' | 'start'> & { name: string | null };

interface Billed extends Timed, Pick<OneOffRun, 'identity'> {
  tagSetId: number;
  clusterId: string | null;
  firstRunId: string | null;
  lastRunId: string | null;
  end: Instant;
}

const SUBMITTED = `
  select workspace_id workspaceId, job_id jobId, min(run_name) name, min(start) start
  from job_run_slices where run_type = 'SUBMIT_RUN' group by job_id, workspace_id`;

const OF_JOB = 'job_id = jobId and workspace_id = workspaceId';

/** The contexts of job ids that were submitted, or that have a name on the bill and are in no other table. */
const CONTEXTS = `
  select id from (
    select usage_contexts.id, context ->> 'workspaceId' workspaceId, job_id jobId, job_name name
    from usage_contexts join context_shapes on context_shapes.id = shape_id where context ->> 'origin' <> 'summary'
  ) where jobId is not null and coalesce(
    (select run_type = 'SUBMIT_RUN' from job_run_slices where ${OF_JOB} and run_type is not null),
    name is not null and not exists (select 1 from jobs where ${OF_JOB})
  )`;

const BILLED = `
  select context ->> 'workspaceId' workspaceId, job_id jobId, job_name name,
    context ->> 'identity' identity, tag_set_id tagSetId, used.*
  from (
    select context_id, min(start) start, max("end") "end", min(cluster_id) clusterId,
      min(coalesce(job_run_id, cluster_id)) firstRunId, max(coalesce(job_run_id, cluster_id)) lastRunId
    from usage where context_id in (select value from json_each(?)) group by 1
  ) used join usage_contexts on usage_contexts.id = context_id join context_shapes on context_shapes.id = shape_id
  order by start, context, job_id, job_name`;

/** Where the bill names no run, usage that goes on for longer than this is taken for several. */
const LONGEST_UNNAMED_RUN = 12 * HOUR;

/** Every job id of the store that may be a submitted run. */
export function readOneOffRuns(
  store: Store,
  clusterVersions: Directory['cluster'],
  workspaceNames: Map<string, string>,
): OneOffRun[] {
  const client = store.$client;
  const contextIds = client.prepare(CONTEXTS).pluck().all();
  const billed = contextIds.length ? client.prepare<[string], Billed>(BILLED).all(JSON.stringify(contextIds)) : [];
  const keyOf = ({ workspaceId, jobId }: Timed): string => `${workspaceId}/${jobId}`;
  const bills = groupBy(billed, keyOf);
  const submitted = groupBy(client.prepare<[], Timed>(SUBMITTED).all(), keyOf);
  const tagsOf = tagSetReader(store);
  const settings = readSetting(store, TEAM_SETTINGS);
  const [reader, assign] = [tagReader(settings), teamAssigner(settings)];

  return [...new Map<string, [Timed, ...Timed[]]>([...bills, ...submitted])].flatMap(([key, [first]]) => {
    const { workspaceId, jobId, start } = first;
    const [bill = [], confirmed] = [bills.get(key), submitted.has(key)];
    const name = first.name ?? bill.find((part) => part.name)?.name;
    if (!name || !(confirmed || isOneRun(bill, start))) return [];
    const clusterId = bill.find((part) => part.clusterId)?.clusterId;
    const cluster = clusterId ? clusterVersions(workspaceId, clusterId).at(-1) : undefined;
    const identity = bill.find((part) => part.identity)?.identity ?? cluster?.owner ?? null;
    const billedTags = Object.assign({}, ...bill.map((part) => tagsOf(part.tagSetId))) as Tags;
    const assigned = assign({
      tags: reader.read(billedTags, cluster?.tags),
      owner: identity,
      workspaceId,
      workspaceName: workspaceNames.get(workspaceId) ?? null,
      name: () => runNameStem(name),
    });
    return { workspaceId, jobId, name, start, identity, confirmed, team: assigned?.origin ?? null };
  });
}

function isOneRun(bill: Billed[], start: Instant): boolean {
  const runIds = new Set(bill.flatMap((part) => [part.firstRunId, part.lastRunId]).filter((id) => id !== null));
  return runIds.size === 0 ? bill.every(({ end }) => end - start <= LONGEST_UNNAMED_RUN) : runIds.size === 1;
}
