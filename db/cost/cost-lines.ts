import { memoized } from '@/lib/base/memoized';
import type { BareGroup, CostGroup } from '@/lib/cost/cost-group';
import type { LineRun } from '@/lib/cost/day-rollup';
import type { CostLine } from '@/lib/cost/dimensions';
import { joinTags, lineTagsReader, type LineTags, type TagKeys } from '@/lib/cost/group-tags';
import { teamAssigner, teamTagKeys } from '@/lib/cost/teams/assign-team';
import { tagReader, type TagReader } from '@/lib/cost/teams/tag-reader';
import type { TeamSettings } from '@/lib/cost/teams/team-settings';
import { seesEverything } from '@/lib/model/viewer';
import type { Directory } from '@/lib/workloads/descriptor/directory';
import type { Version } from '@/lib/workloads/descriptor/kind';
import { OWNER_OVERRIDES } from '@/lib/workloads/descriptor/tags';
import { findKind, versionsOf } from '@/lib/workloads/kinds';
import { apartFromNamesakes } from '@/lib/workloads/service/namesakes';
import { cachedValue } from '../cache';
import { readDirectory, readWorkspaceNames } from '../ingest/directory';
import { readSharedKeys } from '../ingest/shared-keys';
import { wholeStore } from '../scope';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readPoolAnswers } from './pool-answers';
import { asStored, groupReader, type StoredGroup } from './stored-groups';

interface CostLines {
  reader: TagReader;
  ofGroupId(id: number, run?: LineRun): CostLine;
  ofGroup(group: CostGroup, run?: LineRun): CostLine;
}

type TagsReader = ReturnType<typeof lineTagsReader>;

/** What is cached of a line. Its name is looked up when first asked for, by the connection that asks. */
interface KnownGroup extends Pick<CostLine, 'group' | 'tags' | 'team' | 'workloadKey' | 'billedKey' | 'workspaceName'> {
  name: string | null | undefined;
  stored: StoredGroup;
  tagsOf: TagsReader;
}

/** Bounds the server's memory where many runs are workloads of their own. */
const MOST_KNOWN_GROUPS = 25_000;
const BYTES_OF_A_GROUP = 1000;

const NO_RUN: LineRun = { clusterId: null, jobId: null };

/** Applies the team rules and the owner overrides to groups, whoever's they are. */
export function readCostLines(store: Store, settings: TeamSettings): CostLines {
  const whole = wholeStore(store);
  const client = whole.$client;
  const reader = tagReader(settings);
  const assign = teamAssigner(settings);
  const workspaceNames = readWorkspaceNames(whole);
  const sharedKeys = readSharedKeys(whole);
  const overrides = new Map(readSetting(whole, OWNER_OVERRIDES).map(({ resourceKey, owner }) => [resourceKey, owner]));
  let directory: Directory | undefined;
  const nameOf = (group: BareGroup) => presentName(group, (directory ??= readDirectory(whole)));
  const poolNameOf = ({ workspaceId, poolId: id = '', resource }: BareGroup) =>
    (directory ??= readDirectory(whole)).pool(workspaceId, id).at(-1)?.name ??
    readPoolAnswers(whole).find((pool) => pool.id === id)?.settings.name ??
    (resource.kind === 'pool' ? resource.name : null);
  const storedOf = groupReader(whole);
  const tagsReaderOf = memoized((keys) => lineTagsReader(JSON.parse(keys) as TagKeys, reader));
  const tagsReaders = new WeakMap<TagKeys, TagsReader>();
  const teamKeys = teamTagKeys(settings);
  const lastId = client.prepare<[], number>('select coalesce(max(id), 0) from cost_groups').pluck();
  const knownGroups = cachedValue(
    whole,
    ['groups', settings],
    () => new Map<number, KnownGroup>(),
    () => Math.min(lastId.get() ?? 0, MOST_KNOWN_GROUPS) * BYTES_OF_A_GROUP,
  );

  function teamOf(group: BareGroup, tags: LineTags): CostLine['team'] {
    const { workspaceId, owner, usedBy } = group;
    const workspaceName = workspaceNames.get(workspaceId) ?? null;
    const teamNamed = (name: () => string) => assign({ tags, owner, workspaceId, workspaceName, name });
    return teamNamed(() => nameOf(group)) ?? (usedBy === undefined ? null : teamNamed(() => usedBy));
  }

  function learn(stored: StoredGroup): KnownGroup {
    const { group: billed, keys, values } = stored;
    // Not in the rollups, since a namesake may come after a day has been pruned.
    const resource = apartFromNamesakes(billed.resource, sharedKeys);
    const group = resource === billed.resource ? billed : { ...billed, resource };
    const tagsOf = tagsReaders.get(keys) ?? tagsReaderOf(JSON.stringify(keys));
    tagsReaders.set(keys, tagsOf);
    const tags = tagsOf(values);
    const workspaceName = workspaceNames.get(group.workspaceId) ?? null;
    const team = teamOf(group, tags);
    const workloadKey = resource.key;
    // The team stays that of the owner on record. Usage that many people share stays with each of them.
    const given = overrides.get(workloadKey);
    const owned = given && !findKind(resource.kind)?.isPooled?.(resource) ? { ...group, owner: given } : group;
    return {
      group: owned,
      tags,
      team,
      workloadKey,
      billedKey: billed.resource.key,
      workspaceName,
      name: undefined,
      stored,
      tagsOf,
    };
  }

  /** The last name under which it was this team's or this owner's. What others have called it since is theirs. */
  function nameInOwnTime({ group, team, workspaceName, stored }: KnownGroup): string {
    const { resource, workspaceId } = group;
    const billed = joinTags(stored, NO_RUN);
    if (resource.submitted || ('owner' in store.scope && overrides.has(resource.key))) return nameOf(group);
    const wasTheirs = (version: Version & { owner?: string | null }) => {
      const owner = (resource.kind === 'cluster' && version.owner) || group.owner;
      if ('owner' in store.scope) return owner === group.owner;
      const tags = reader.read(version.tags, { ...billed.inheritedTags, ...billed.tags });
      return assign({ tags, owner, workspaceId, workspaceName, name: () => nameOf(group) })?.team === team?.team;
    };
    return versionsOf(resource, (directory ??= readDirectory(whole))).findLast(wasTheirs)?.name ?? nameOf(group);
  }

  function lineOf(known: KnownGroup, run = NO_RUN): CostLine {
    const { group, workloadKey, billedKey, workspaceName, stored } = known;
    const { clusterId, jobId } = run;
    const tags = run.tagOf && stored.keys.perRun.length > 0 ? known.tagsOf(stored.values, run) : known.tags;
    const ofRun = tags !== known.tags && teamKeys.some((key) => !known.tags.get(key) && tags.get(key));
    const team = ofRun ? teamOf({ ...group, owner: stored.group.owner }, tags) : known.team;
    const name = () => (seesEverything(store.scope) ? (known.name ??= nameOf(group)) : nameInOwnTime(known));
    return {
      group,
      tags,
      team,
      workloadKey,
      billedKey,
      workspaceName,
      name,
      poolName: () => poolNameOf(group),
      clusterId,
      jobId,
    };
  }

  function ofGroupId(id: number, run?: LineRun): CostLine {
    let known = knownGroups.get(id);
    if (!known) {
      if (knownGroups.size >= MOST_KNOWN_GROUPS) knownGroups.clear();
      knownGroups.set(id, (known = learn(storedOf(id))));
    }
    return lineOf(known, run);
  }

  return { reader, ofGroupId, ofGroup: (group, run) => lineOf(learn(asStored(group)), run) };
}

function presentName({ resource }: BareGroup, directory: Directory): string {
  if (resource.submitted) return resource.name;
  return versionsOf(resource, directory).at(-1)?.name ?? resource.name;
}
