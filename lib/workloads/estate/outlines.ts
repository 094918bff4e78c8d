import { sumOf } from '@/lib/base/apportion';
import { groupBy, sum } from '@/lib/base/collections';
import { packList, unpackList, type PackedList } from '@/lib/base/packed-lists';
import type { NodeCatalog } from '@/lib/cost/nodes/catalog';
import { roughly } from '@/lib/cost/pricing';
import type { BillLine } from '@/lib/model/charge';
import { CLOUDS, type ClusterRecord, type UsageContext } from '@/lib/model/records';
import { resourceKey, subjectOf, type Resource } from '@/lib/model/subject';
import { isClassic, type WorkloadHistory } from '@/lib/model/workload';
import { versionsInWindow } from '../descriptor/directory';
import type { Draw, UnbilledSources } from '../descriptor/unbilled';
import { placeJobClusters, type JobClusterPlace, type RunCluster } from '../job/job-clusters';
import { runNameStem } from '../job/run-names';
import { findKind, type WorkloadOutline } from '../kinds';
import { namesakeKey } from '../service/namesakes';
import { describeResource, type Lookups } from './describe';
import type { Account, Ledger, Part } from './ledger';
import { markLeftBehind } from './left-behind';
import type { PackedBill } from './packed-bill';
import type { JobTimeline, Timelines } from './timelines';

export interface OutlineSources extends Lookups {
  catalog: NodeCatalog;
  timelines: Timelines;
  bill: PackedBill;
}

export interface Outlined {
  outline: WorkloadOutline;
  /** Unpacks its bill and reads its timelines, at each call. */
  readHistory(ofItsJob?: JobTimeline): WorkloadHistory;
  /** That part alone. */
  readConfigHistory(): ClusterRecord[];
}

interface PlacedPart extends JobClusterPlace {
  part: Part;
  /** What pages call it, where that is not its label. */
  shownAs?: string;
}

export function outlineAccounts(accounts: Iterable<Account>, sources: OutlineSources): Outlined[] {
  return [...groupBy(accounts, ({ resource }) => resource.key).values()].flatMap((namesakes) =>
    namesakes.flatMap((account) => {
      const workloads = outlineWorkloads(account, sources);
      for (const { outline } of namesakes.length > 1 ? workloads : [])
        outline.key = namesakeKey(outline.key, account.resource);
      return workloads;
    }),
  );
}

/** The resources that the bill lacks: those that its workloads draw on, and those that are only listed. */
export function outlineUnbilled(
  { drawings, bill }: Ledger,
  billed: Outlined[],
  sources: UnbilledSources & Lookups,
): Outlined[] {
  const byResource = new Map(billed.map(({ outline }) => [outline.resourceKey, outline]));
  const known = [...sources.listed, ...[...drawings.values()].map(({ resource }) => resource)];
  const byKey = groupBy(known, ({ kind, workspaceId, id }) => resourceKey(kind, workspaceId, id));
  return [...byKey].flatMap(([key, [listed]]) => {
    const draws = [...(drawings.get(key)?.chains ?? [])].map(([user, { last }]): Draw => {
      const workload = byResource.get(user) as WorkloadOutline;
      return { workload, allPurpose: workload.compute === 'all-purpose', bill: bill.linesOf([last]) };
    });
    const found = findKind(listed.kind)?.unbilled?.outline(listed, draws, sources);
    if (!found) return [];
    const { resource, own, owner, ...rest } = found;
    const outline = {
      ...{ key, resourceKey: key, kind: listed.kind, ref: { ...listed, name: resource.name }, ...rest, ...own },
      owner: sources.ownerOverrides?.get(key) ?? owner,
      gone: rest.gone || sources.directory.isCancelled(listed.workspaceId, sources.window.asOf),
      ...{ compute: 'other', paused: false, photon: false, charged: 0, dbus: 0, billedUntil: null },
    };
    return { outline: outline as WorkloadOutline, readHistory: noHistory, readConfigHistory: noConfigs };
  });
}

const noHistory = (): WorkloadHistory => ({ bill: [], aside: [], tasks: [], runs: [], configHistory: [] });
const noConfigs = (): ClusterRecord[] => [];

/** The workloads of one resource: one, or one for each cluster that a job defines or each team that shares it. */
function outlineWorkloads(account: Account, sources: OutlineSources): Outlined[] {
  const { resource } = account;
  const all = [...account.parts.values()];
  const aside = all.some((part) => !part.aside) ? all.filter((part) => part.aside) : [];
  const placed = placeParts(
    account,
    all.filter((part) => !aside.includes(part)),
    sources,
  );
  const groups = groupBy(placed, ({ label }) => (resource.submitted ? runNameStem(label) : label));
  const workloads = [...groups].map(([label, group], index) => {
    const outlined = outlineOf(account, group, index === 0 ? aside : [], sources);
    const { outline } = outlined;
    if (groups.size > 1)
      Object.assign(outline, {
        key: resourceKey(resource.key, label),
        ref: { ...outline.ref, clusterKey: group[0].shownAs ?? label },
      });
    return outlined;
  });
  if (!account.kind.isPooled?.(resource))
    markLeftBehind(workloads, sources.timelines.jobs.has(resource.key) ? resource.key : null);
  return workloads;
}

function placeParts({ resource, kind }: Account, parts: Part[], sources: OutlineSources): PlacedPart[] {
  if (kind.isPooled?.(resource)) {
    return parts.map((part) => {
      const team = sources.unmergedTeamOf(describeResource(resource, { billed: part.context }, sources).clues);
      return { part, label: team?.id ?? 'no team', shownAs: team?.name, definedAs: null };
    });
  }
  const { workspaceId } = resource;
  const ofJobs = parts.filter((part) => part.compute === 'job');
  const tasks = sources.timelines.readTasksOn(
    workspaceId,
    ofJobs.map((part) => part.clusterId ?? ''),
  );
  const tasksByCluster = groupBy(
    tasks.flatMap((task) => task.computeIds.map((id) => ({ id, task }))),
    ({ id }) => id,
  );
  const clusters = new Map<Part, RunCluster>();
  for (const part of ofJobs) {
    const config = sources.directory.cluster(workspaceId, part.clusterId ?? '').at(-1);
    const own = tasksByCluster.get(part.clusterId ?? '')?.map(({ task }) => task) ?? [];
    const [firstLine] = sources.bill.linesOf([part.last]);
    clusters.set(part, {
      name: config?.name ?? part.clusterName,
      jobRunId: firstLine?.jobRunId ?? own[0]?.jobRunId ?? null,
      taskKeys: own.flatMap((task) => task.taskKey ?? []),
      nodeType: config?.workerNodeType ?? firstLine?.nodeType ?? null,
    });
  }
  const placeOf = placeJobClusters([...clusters.values()]);
  return parts.map((part) => {
    const cluster = clusters.get(part);
    return { part, ...(cluster ? placeOf(cluster) : { label: part.compute, definedAs: null }) };
  });
}

function outlineOf({ resource, kind }: Account, group: PlacedPart[], aside: Part[], sources: OutlineSources): Outlined {
  const { bill, catalog, timelines } = sources;
  const parts = group.map(({ part }) => part);
  let [latestLine, latestPart]: [BillLine?, Part?] = [undefined, parts[0]];
  for (const part of parts) {
    for (const line of bill.linesOf([part.last]))
      if (line.start >= (latestLine?.start ?? -Infinity)) [latestLine, latestPart] = [line, part];
  }
  const { compute, context } = latestPart as Part;
  const clusterIds = parts.flatMap((part) => part.clusterId ?? []);
  const configHistory = configHistoryOf(resource, clusterIds, sources);
  const config = configHistory.at(-1) ?? null;
  const pooled = kind.isPooled?.(resource);
  const known = pooled ? { billed: agreedBy(parts, context), mainUser: mainUserOf(parts) } : { billed: context };
  const { settings, tags, gone, ...rest } = describeResource(resource, { config, ...known }, sources);
  const described = { ...subjectOf(rest), tags, gone };
  // Its parts are all of one team, which what they agree on may not show.
  if (pooled) described.team = describeResource(resource, { billed: context }, sources).team;
  const nodeType = config?.workerNodeType ?? config?.driverNodeType ?? latestLine?.nodeType ?? '';
  const jobCluster = group.findLast(({ definedAs }) => definedAs)?.definedAs ?? null;
  // Tasks name a warehouse by its own id.
  const computeIds = compute === 'warehouse' ? [resource.id] : clusterIds;
  const readConfigHistory = configReader(packList(isClassic({ compute }) ? configHistory : []));
  const readHistory = historyReader(
    resource,
    { own: lastLinesOf(parts), aside: lastLinesOf(aside) },
    computeIds,
    bill,
    timelines,
    readConfigHistory,
  );
  const outline = {
    ...described,
    kind: kind.id,
    ...kind.describe(settings, resource, context),
    compute,
    paused: (settings && kind.isPaused?.(settings, readHistory)) ?? false,
    dbus: sum([...parts, ...aside], ({ dbus }) => dbus),
    billedUntil: latestLine?.end ?? null,
    editedAt: settings?.changeTime ?? null,
    cloud: CLOUDS.find((cloud) => cloud === context?.cloud) ?? catalog.get(nodeType)?.cloud ?? null,
    photon: latestLine?.photon ?? config?.runtime?.includes('photon') ?? false,
    charged: roughly(sumOf([...parts, ...aside].map(({ list }) => list))),
    ...(isClassic({ compute }) && { jobCluster, config, clusterIds }),
  };
  return { outline: outline as WorkloadOutline, readHistory, readConfigHistory };
}

const lastLinesOf = (parts: Part[]): number[] => parts.map(({ last }) => last);

// Each closure here is made in a function of its own, so that it does not keep the ledger and the directory alive.

/** A job has a configuration for each run, and they differ in little. */
function configReader(packed: PackedList): Outlined['readConfigHistory'] {
  return () => unpackList(packed) as ClusterRecord[];
}

function historyReader(
  { key, workspaceId }: Resource,
  lastLines: Record<'own' | 'aside', number[]>,
  computeIds: string[],
  bill: PackedBill,
  timelines: Timelines,
  readConfigHistory: Outlined['readConfigHistory'],
): Outlined['readHistory'] {
  return (ofItsJob) => ({
    bill: bill.linesOf(lastLines.own).sort((a, b) => a.start - b.start),
    aside: bill.linesOf(lastLines.aside),
    tasks: timelines.readTasksOn(workspaceId, computeIds, ofItsJob),
    runs: ofItsJob?.runs ?? timelines.jobs.get(key)?.readRuns() ?? [],
    configHistory: readConfigHistory(),
  });
}

/** Of many people's usage: the one identity, if there is only one, and the tags that none of it lacks. */
function agreedBy(parts: Part[], latest: UsageContext | null): Pick<UsageContext, 'identity' | 'tags'> {
  const isEverywhere = (key: string) => parts.every(({ context }) => context && Object.hasOwn(context.tags, key));
  const sameIdentity = parts.every(({ context }) => context?.identity === latest?.identity);
  const tags = Object.fromEntries(Object.entries(latest?.tags ?? {}).filter(([key]) => isEverywhere(key)));
  return { identity: sameIdentity ? (latest?.identity ?? null) : null, tags };
}

function mainUserOf(parts: Part[]): string | null {
  const users = [...groupBy(parts, ({ context }) => context?.identity ?? null)];
  const spent = users.map(([user, own]) => ({ user, cost: sum(own, ({ list }) => roughly(list)) }));
  return spent.sort((a, b) => b.cost - a.cost)[0]?.user ?? null;
}

function configHistoryOf(
  { workspaceId, id }: Resource,
  clusterIds: string[],
  { directory, window }: Lookups,
): ClusterRecord[] {
  return clusterIds
    .flatMap((clusterId) => {
      const versions = versionsInWindow(directory.cluster(workspaceId, clusterId), window);
      return clusterId === id ? versions : asItRan(versions);
    })
    .sort((a, b) => a.changeTime - b.changeTime);
}

/** A run's cluster may be deleted days after the run. That row must not pass for newer settings than later runs'. */
function asItRan(versions: ClusterRecord[]): ClusterRecord[] {
  const live = versions.filter((version) => version.deleteTime === null);
  if (live.length) return live;
  return versions
    .slice(0, 1)
    .map((row) => ({ ...row, changeTime: Math.min(row.changeTime, row.createTime ?? Infinity) }));
}
