import type { Instant } from '@/lib/base/time';
import type { Place } from '@/lib/model/place';
import type { Tags, UsageContext } from '@/lib/model/records';
import { resourceKey, type Resource, type WorkloadRef } from '@/lib/model/subject';
import type { Compute, WorkloadHistory } from '@/lib/model/workload';
import type { Clues } from './clues';
import type { Directory } from './directory';
import type { Tunables } from './tunables';
import type { UnbilledKind } from './unbilled';

/** One version of a resource's settings, as far as all kinds agree. */
export interface Version {
  changeTime: Instant;
  deleteTime: Instant | null;
  name: string | null;
  tags: Tags;
}

/** A line of the "About" box on a workload's page. One without a value is left out. */
export type Fact = [label: string, value: string | null | undefined];

/** Who is on record for a workload, besides its own settings. */
export interface OnRecord {
  billed: string | null | undefined;
  /** Of a pooled resource: who spent the most. */
  mainUser?: string | null;
  /** The owner of its latest cluster. */
  cluster: string | null | undefined;
}

/** All that is particular to a kind of workload. `Own` are the fields that it adds to a workload. */
export interface WorkloadKind<Id extends string = string, Settings extends Version = Version, Own = object> {
  /** `workload.kind` in JSON. */
  id: Id;
  words: { one: string; many: string };
  /** The resource that this usage belongs to, if it is of this kind. The first kind to claim it gets it. */
  claim(clues: Clues, directory: Directory): Resource | null;
  /** For a kind that claims no usage. It brings its resources itself, and their own fields in place of `describe`. */
  unbilled?: UnbilledKind<NoInfer<Own>>;
  /** What it runs on, or null for usage that is only billed beside that. By default, what the usage says. */
  computeOf?(clues: Clues): Compute | null;
  /** Oldest first. Without it, the bill is all that is known of the resource. */
  versions?(ref: WorkloadRef, directory: Directory): Settings[];
  /** From the settings in force on the as-of day, and its latest usage. */
  describe(settings: Settings | null, resource: Resource, billed: UsageContext | null): Own;
  /** What is watched for changes. */
  tunablesOf?(settings: Settings): Tunables;
  facts?(own: Own): Fact[];
  /** The candidates, best first. By default, whom the bill names. */
  owners?(settings: Settings | null, onRecord: OnRecord): (string | null | undefined)[];
  /** Its resource stands for the usage of many people, so each team's part is a workload of its own. */
  isPooled?(resource: Omit<Resource, 'submitted'>): boolean;
  isPaused?(settings: Settings, history: () => Pick<WorkloadHistory, 'bill' | 'runs'>): boolean;
  runsContinuously?(own: Own): boolean;
  /** The list that it is on, if that is not the list of all workloads. */
  listPath?: string;
  /** Where it is changed. Null where Databricks has no one place for that. */
  place: Place | null;
  /** For a kind whose products differ in these. */
  byProduct?: Record<string, { label: string; place: Place | null }>;
}

/** Infers a kind's types from its parts. */
export function workloadKind<Id extends string, Own extends object, Settings extends Version = Version>(
  kind: WorkloadKind<Id, Settings, Own>,
): WorkloadKind<Id, Settings, Own> {
  return kind;
}

/** For a resource that Databricks has an id for. */
export function resourceWithId(kind: string, workspaceId: string, id: string, name?: string | null): Resource {
  return { key: resourceKey(kind, workspaceId, id), kind, workspaceId, id, name: name ?? id, submitted: false };
}
