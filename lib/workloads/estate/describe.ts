import type { Team } from '@/lib/cost/teams/team-directory';
import type { ClusterRecord, Tags, UsageContext } from '@/lib/model/records';
import type { Resource, Subject } from '@/lib/model/subject';
import type { Window } from '@/lib/model/window';
import type { ManagedOutline } from '@/lib/model/workload';
import { versionAt, type Directory } from '../descriptor/directory';
import type { Version } from '../descriptor/kind';
import { ownerOf } from '../descriptor/tags';
import { findKind, versionsOf } from '../kinds';

export interface WorkloadClues {
  tags: Tags;
  owner: string | null;
  workspaceId: string;
  name: string;
}

export interface Lookups {
  window: Window;
  directory: Directory;
  /** The admin's choice of owner, by resource key. */
  ownerOverrides?: Map<string, string>;
  teamOf(clues: WorkloadClues): string | null;
  /** Keys rest on it, so that no rename or merge moves them. */
  unmergedTeamOf(clues: WorkloadClues): Team | null;
}

export interface Description extends Subject, Pick<ManagedOutline, 'tags' | 'gone'> {
  /** In force on the as-of day. */
  settings: Version | null;
  clues: WorkloadClues;
}

/** A resource as it stood on the as-of day. */
export function describeResource(
  { key, kind, id, workspaceId, name, product }: Resource,
  known: {
    config?: ClusterRecord | null;
    billed?: Partial<Pick<UsageContext, 'identity' | 'tags'>> | null;
    mainUser?: string | null;
  },
  { window, directory, ownerOverrides, teamOf }: Lookups,
): Description {
  const { config, billed, mainUser } = known;
  const asOf = window.end - 1;
  const ref = { kind, id, workspaceId, name, ...(product && { product }) };
  const versions = versionsOf(ref, directory);
  const settings = versionAt(versions, asOf);
  // A job's clusters are deleted after every run, so only the resource's own table says that it is gone.
  const deleted = versions.some(({ deleteTime }) => deleteTime !== null && deleteTime <= asOf);
  const gone = deleted || directory.isCancelled(workspaceId, window.asOf);
  const tags = { ...billed?.tags, ...settings?.tags, ...config?.tags };
  const onRecord = { billed: billed?.identity, cluster: config?.owner, mainUser };
  const recorded = ownerOf(tags, findKind(kind)?.owners?.(settings, onRecord) ?? [onRecord.billed]);
  // An override does not move the team, which has to agree with the cost pages.
  const clues = { tags, owner: recorded, workspaceId, name };
  const owner = ownerOverrides?.get(key) ?? recorded;
  return { key, resourceKey: key, ref, owner, team: teamOf(clues), tags, gone, settings, clues };
}
