import type { Change } from './change';
import type { Cost, Purchase } from './charge';
import type { Subject } from './subject';

/** The order in which a workload's fixes apply, each on the cost that the earlier ones leave. */
export const LEVERS = ['idle', 'job-compute', 'resize', 'autoscale', 'spot', 'other'] as const;

export type Lever = (typeof LEVERS)[number];

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** One line of the arithmetic beside a saving, in money a month. The lines add up to the saving. */
export interface SavingLine {
  label: string;
  amount: number;
}

/** What a rule says, in words for someone who has never tuned Spark. */
export interface Advice {
  /** What is wrong, in a few words: "Idle 19 hours a day". */
  title: string;
  /** The evidence and the cause, in a sentence or two. */
  summary: string;
  /** What to do. */
  action: string;
  /** What could go wrong. */
  risk: string;
  /** What the data cannot show: "check before applying". */
  checks: string[];
  severe: boolean;
  confidence: 'measured' | 'estimated';
  evidence: Record<string, Json>;
  change: Change | null;
  /** Its saving is what is left after this. */
  buys?: Purchase;
  /** The other workloads that it names. Only those who may see them get their names. */
  mentions?: Subject[];
}

/** Stands for the name of the one among a finding's `mentions` that has this key. */
export type Mention = { mention: string };

export type Phrase = string | (string | Mention)[];

/** The parts of a finding that may name other workloads. A figure, or a cell of a table of figures, may be a mention. */
export interface Wording {
  title: Phrase;
  summary: Phrase;
  action: Phrase;
  evidence: Record<string, Json>;
}

/** It has nothing to print until `hideOthers` has worded it for a reader. */
export type StoredFinding = Omit<Finding, keyof Wording>;

export interface Finding extends Advice {
  /** The same from one analysis to the next. */
  key: string;
  rule: string;
  subject: Subject;
  /** The workload whose cost it lowers. For a job on an all-purpose cluster, that cluster. */
  workloadKey: string;
  /** Null for a finding that prices no saving. */
  lever: Lever | null;
  /** After overlap is removed: the sum of `saving`, to six decimals. */
  monthlySaving: number;
  saving: Cost;
  /** What it would save as the only fix. */
  standaloneSaving: number;
  arithmetic: SavingLine[];
  minor: boolean;
  /** What its text was written from, where it has mentions. */
  wording?: Wording;
}
