import { groupBy } from '@/lib/base/collections';
import { memoized } from '@/lib/base/memoized';
import { hashOf } from '@/lib/base/text-hash';
import { HOUR, type Instant } from '@/lib/base/time';
import { teamAssigner } from '@/lib/cost/teams/assign-team';
import { tagReader } from '@/lib/cost/teams/tag-reader';
import type { TeamSettings } from '@/lib/cost/teams/team-settings';
import type { Tags, UsageContext } from '@/lib/model/records';
import type { Directory } from '@/lib/workloads/descriptor/directory';
import type { OneOffRun } from '@/lib/workloads/job/group-submissions';
import { hasStamp, hasUuid, keyStem, numberedName, runNameStem } from '@/lib/workloads/job/run-names';
import { readWorkspaceNames } from '../../ingest/directory';
import { tagSetReader } from '../../ingest/tag-sets';
import type { Store } from '../../store';
import type { BilledPart, ChangedJob } from './changed-jobs';

export interface NamedRun extends Omit<OneOffRun, 'jobId' | 'start'> {
  name: string;
  stem: string;
  identity: string | null;
}

export interface DescribedJob {
  /** Null where the bill shows several. */
  run: NamedRun | null;
  start: Instant;
  /** Where it stands for several runs that the warehouse has summed: when the last of them was still going. */
  lastStart?: Instant;
  /** The usage that this rests on. */
  parts: BilledPart[];
}

/** Where the bill names no run, usage that goes on for longer than this is taken for several. */
const LONGEST_UNNAMED_RUN = 12 * HOUR;

/** Gives null for a job id that is no submitted run, whatever its usage. */
export function jobDescriber(
  store: Store,
  directory: Directory,
  teams: TeamSettings,
): (job: ChangedJob) => DescribedJob | null {
  const [reader, assign] = [tagReader(teams), teamAssigner(teams)];
  const [tagsOf, keyOf] = [tagSetReader(store), memoized(reader.keyOf)];
  const workspaceNames = readWorkspaceNames(store);
  const only = (key: string, tags: Tags = {}): Tags =>
    Object.fromEntries(Object.keys(tags).flatMap((it) => (keyOf(it) === key ? [[it, tags[it] as string]] : [])));

  return ({ workspaceId, submitted, bill }) => {
    const name = submitted?.name ?? bill.find((part) => part.name)?.name;
    const start = submitted?.start ?? bill[0]?.start;
    if (!name || start === undefined) return null;
    const confirmed = submitted !== null || bill.some((part) => part.confirmed);
    const several = confirmed || bill.some((part) => part.confirmed !== null) ? null : partsOfSeveralRuns(bill, start);
    if (several) return { run: null, start, parts: several };

    const contexts = [...groupBy(bill, ({ contextId }) => contextId).values()];
    const clusterIds = contexts.map((parts) => parts.flatMap(({ clusterId }) => clusterId || []).sort());
    const [clusterId] = clusterIds.flat();
    const cluster = () => (clusterId ? directory.cluster(workspaceId, clusterId).at(-1) : summedCluster(bill));
    const identity = contexts.find(([part]) => part.identity)?.[0].identity ?? cluster()?.owner ?? null;
    const billed = contexts.map(([{ tagSetId }]) => tagsOf(tagSetId));
    const tagOf = (key: string) =>
      reader.read(Object.assign({}, ...billed.map((tags) => only(key, tags))) as Tags).get(key) ??
      reader.read({}, only(key, cluster()?.tags)).get(key);
    const stem = runNameStem(name);
    const workspaceName = workspaceNames.get(workspaceId) ?? null;
    const team = assign({ tags: { get: tagOf }, owner: identity, workspaceId, workspaceName, name: () => stem });
    const numbered = numberedName(name);
    const form = {
      ...{ keyStem: keyStem(name), hasUuid: hasUuid(name), hasNumbers: numbered !== null },
      ...{ confirmed, team: team?.origin ?? null },
    };
    const stamp = !confirmed && hasStamp(name) ? hashOf(name) : null;
    const summed = bill.findLast((part) => part.several);
    return {
      run: { name, stem, identity, form, numbered, stamp },
      start,
      lastStart: summed && summed.end - 1,
      parts: bill,
    };
  };
}

function summedCluster(bill: BilledPart[]): UsageContext['runCluster'] {
  const json = bill.find((part) => part.runCluster)?.runCluster;
  return json ? (JSON.parse(json) as UsageContext['runCluster']) : undefined;
}

/** The first parts that show it. Null where all are of one run. */
function partsOfSeveralRuns(bill: BilledPart[], start: Instant): BilledPart[] | null {
  const runIds = new Set<string>();
  for (const [place, { firstRunId, lastRunId }] of bill.entries()) {
    for (const id of [firstRunId, lastRunId]) if (id !== null) runIds.add(id);
    if (runIds.size > 1) return bill.slice(0, place + 1);
  }
  return runIds.size === 0 && bill.some(({ end }) => end - start > LONGEST_UNNAMED_RUN) ? bill : null;
}
