import type { Day, DayRange } from '@/lib/base/time';
import type { NodeCatalog } from '@/lib/cost/nodes/catalog';
import type { TagReader } from '@/lib/cost/teams/tag-reader';
import type { Cost } from '@/lib/model/charge';
import type { Advice, Finding, Lever, Wording } from '@/lib/model/finding';
import type { ClusterRecord, WorkspaceRecord } from '@/lib/model/records';
import type { Subject } from '@/lib/model/subject';
import type { Window } from '@/lib/model/window';
import type { Compute, TaskRun, WorkloadHistory } from '@/lib/model/workload';
import type { Sizing } from '@/lib/sizing/sizing';
import type { Declined, Study } from '@/lib/sizing/study';
import type { WarehouseSizing } from '@/lib/sizing/warehouse/warehouse-sizing';
import type { Activity } from '@/lib/workloads/estate/activity';
import type { JobTimeline, TimedJob } from '@/lib/workloads/estate/timelines';
import type { KindId, Workload, WorkloadOutline } from '@/lib/workloads/kinds';
import type { Need } from './needs';
import type { Remainder } from './remainder';

/** All that rules may know, apart from the metrics of the workload in hand. */
export interface Estate {
  window: Window;
  catalog: NodeCatalog;
  currency: string;
  workloads: WorkloadOutline[];
  /** By resource key. */
  jobs: Map<string, TimedJob>;
  /** Reads anew at each call, but for its job's timeline where that is given. */
  readHistory(workload: Subject, ofItsJob?: JobTimeline): WorkloadHistory;
  /** That part of its history alone. */
  readConfigHistory(workload: Subject): ClusterRecord[];
  /** Databricks' list charge on each day with usage, for a look at the days before the window. */
  readDailyCost?(resourceKey: string, range: DayRange): Map<Day, number> | null;
  workspaces: Map<string, WorkspaceRecord>;
  /** The DBUs of jobs and of interactive work in the window. */
  sides: { day: Day; workspaceId: string; jobDbus: number; interactiveDbus: number }[];
  /** The tag keys that all spend must carry. */
  requiredTags: string[];
  tagReader: TagReader;
  activity?: Activity;
  /** The list price of a DBU on the as-of day. Null for a SKU without one. */
  priceOf(sku: string, cloud: string | null): number | null;
}

/** A number that admins can change. Shares are in percent. */
export interface Threshold {
  label: string;
  unit: string;
  fallback: number;
  min: number;
  max: number;
}

export interface Saving {
  lever: Lever;
  /** Amounts a month, as if this were the only fix. A cost that the fix brings is below zero. */
  lines: { label: string; cost: Cost }[];
  /** What is left of it once earlier fixes have taken their part. Without it, it shrinks in proportion to the cost. */
  after?: Remainder;
  /** It is the saving of the sizing proposal, which counts once whatever levers its findings name. */
  fromSizing?: boolean;
}

/** A finding before overlap is removed. */
export interface Draft
  extends Pick<Advice, 'risk' | 'confidence'>, Partial<Omit<Advice, keyof Wording | 'risk' | 'confidence'>>, Wording {
  /** The subject of its outcome, unless given. */
  subject?: Subject;
  /** Tells apart several findings of one rule about one subject. */
  detail?: string;
  /** Left out where it cannot be priced. */
  saving?: Saving | null;
  /** The days that its month is scaled from, where the rule chooses them. It is told in place of the workload's age. */
  basisDays?: number;
  /** Money decides whether a priced finding is severe, whatever `severe` says. This makes it so at any price. */
  severeRisk?: boolean;
}

/** The drafts are none where the rule found nothing wrong. */
export type Outcome<Lack extends Need = Need> = Draft[] | 'not-applicable' | { needs: Lack };

/** The order of work for a team: the largest and safest savings first. */
export type WorkStage = 'week-1' | 'week-2' | 'week-3' | 'ongoing';

/** A word after the number, or how to write it. A share runs from 0 to 1. */
export type EvidenceUnit =
  'money' | 'share' | 'percent' | 'minute' | 'hour' | 'timeout' | 'day' | 'GB' | 'MB' | 'times' | 'code';

/** By field. A table has the words of its columns. Null is a figure that only programs need. */
export interface EvidenceWords {
  [field: string]: [label: string, unitOrColumns?: EvidenceUnit | EvidenceWords] | null;
}

/** What becomes of an open finding that is not found again. It stays `open` while data is missing. */
export type Absence =
  | { state: 'open' }
  | { state: 'withdrawn'; note: string }
  /** `fixedOn` is null where there is no fix to prove. The cost of the job that it has `movedTo` counts against it. */
  | { state: 'resolved'; note: string; fixedOn: Day | null; movedTo?: Subject };

export interface AbsenceFacts {
  /** What the reasoning that holds for every rule makes of it. */
  usual: Absence;
  estate: Estate;
  hasMetrics: boolean;
}

/** How a fix is recognised. The bills before and after it then show what it saved. */
export interface FixProof {
  /** The cluster settings that its change sets. Without them, an edit of the job, pipeline or warehouse counts. */
  settings?: readonly (keyof ClusterRecord)[];
  /** Its fix is held against the bill although it promised no saving. */
  unpriced?: boolean;
  /** The first day of the fault, where the days before it would water down what the fix saved. */
  faultSince?(finding: Pick<Finding, 'evidence'>): Day;
  /** For a finding that went with no such edit, where the rule knows better than the usual reasoning. */
  whenAbsent?(finding: Finding, facts: AbsenceFacts): Absence;
}

interface Declaration<Name extends string, Lack extends Need, Kind extends KindId, On extends Compute> {
  id: string;
  /** On the pages. */
  name: string;
  /** In a few words. */
  looksFor: string;
  /** It is given the workloads of these kinds that run on this compute. Without a list, any will do. */
  kinds?: readonly Kind[];
  compute?: readonly On[];
  /** The data that it can lack. */
  needs: readonly Lack[];
  pricesSaving?: boolean;
  /** Most of its kind's waste is its to find, so a workload that it lacks the data for is not examined. */
  decisive?: boolean;
  /** Ongoing work, unless given. */
  stage?: WorkStage;
  /** It can be true of most of an estate, so of its unpriced findings all but the costliest are minor. */
  widespread?: boolean;
  evidence: EvidenceWords;
  proof?: FixProof;
  thresholds: Record<Name, Threshold>;
}

export interface RuleContext<Name extends string> extends Estate {
  limits: Record<Name, number>;
}

/** Asked of each workload of its kinds that is neither gone nor paused. */
export interface WorkloadRule<
  Name extends string = string,
  Lack extends Need = Need,
  Prepared = unknown,
  Kind extends KindId = KindId,
  On extends Compute = Compute,
> extends Declaration<Name, Lack, Kind, On> {
  /** Works out once what every check shares. */
  prepare?(estate: Estate): Prepared;
  /** Sizing and its study are null where Databricks chooses the nodes. The window is the workload's own. */
  check(
    workload: Workload & { kind: Kind; compute: On },
    context: RuleContext<Name> & {
      sizing: Sizing | null;
      study: Study | Declined | null;
      warehouseSizing: WarehouseSizing | null;
      /** All the tasks of its job, wherever they ran. */
      jobTasks: TaskRun[] | undefined;
      prepared: Prepared;
    },
  ): Outcome<NoInfer<Lack>>;
}

/** Asked once, with the workloads of its kinds that are not gone. It gives an outcome for each thing that it looked at. */
export interface EstateRule<
  Name extends string = string,
  Lack extends Need = Need,
  Kind extends KindId = KindId,
  On extends Compute = Compute,
> extends Declaration<Name, Lack, Kind, On> {
  checkEstate(
    workloads: (WorkloadOutline & { kind: Kind; compute: On })[],
    context: RuleContext<Name>,
  ): { subject: Subject; outcome: Outcome<NoInfer<Lack>> }[];
}

export type Rule = WorkloadRule | EstateRule;

/** Infers what a rule declares, so that `limits` is typed and an outcome can lack only what `needs` lists. */
export function workloadRule<
  Name extends string,
  Lack extends Need = never,
  Prepared = undefined,
  Kind extends KindId = KindId,
  On extends Compute = Compute,
>(rule: WorkloadRule<Name, Lack, Prepared, Kind, On>): WorkloadRule<Name, Lack, Prepared, Kind, On> {
  return rule;
}

export function estateRule<
  Name extends string,
  Lack extends Need = never,
  Kind extends KindId = KindId,
  On extends Compute = Compute,
>(rule: EstateRule<Name, Lack, Kind, On>): EstateRule<Name, Lack, Kind, On> {
  return rule;
}
