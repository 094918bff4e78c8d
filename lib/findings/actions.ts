import { groupBy } from '@/lib/base/collections';
import { sumInCents } from '@/lib/base/money';
import type { Day } from '@/lib/base/time';
import type { Cost } from '@/lib/model/charge';
import type { Finding } from '@/lib/model/finding';
import type { Subject } from '@/lib/model/subject';
import { byMoney } from '@/lib/rules/engine/rule-run';
import type { Life } from './life';

/** All that is to be done to one workload, workspace, query or table. */
export interface Action<Found extends Finding = Finding> {
  /** Its subject's. */
  key: string;
  subject: Subject;
  /** Its reasons, by money. */
  findings: [Found, ...Found[]];
  monthlySaving: number;
  saving: Cost;
  /** Measured only where all of its money is. */
  confidence: Finding['confidence'];
  severe: boolean;
  /** All of its findings are. */
  minor: boolean;
}

/** By money. Each finding is in exactly one, so their savings add up to that of the findings. */
export function actionsOf<Found extends Finding>(findings: Found[]): Action<Found>[] {
  return [...groupBy(findings.toSorted(byMoney), ({ subject }) => subject.key).values()]
    .map(actionOf)
    .sort((a, b) => b.monthlySaving - a.monthlySaving || byMoney(a.findings[0], b.findings[0]));
}

function actionOf<Found extends Finding>(findings: [Found, ...Found[]]): Action<Found> {
  const [first] = findings;
  const total = (amountOf: (finding: Found) => number): number => sumInCents(findings, amountOf);
  const priced = findings.filter(({ monthlySaving }) => monthlySaving > 0);
  return {
    key: first.subject.key,
    subject: first.subject,
    findings,
    monthlySaving: total(({ monthlySaving }) => monthlySaving),
    saving: { dbu: total(({ saving }) => saving.dbu), vm: total(({ saving }) => saving.vm) },
    confidence: priced.some(({ confidence }) => confidence === 'estimated') ? 'estimated' : first.confidence,
    severe: findings.some(({ severe, minor }) => severe && !minor),
    minor: findings.every(({ minor }) => minor),
  };
}

/** How far the work on an action has come. Its findings can be worked on one by one, so it may have several of each. */
export interface Progress {
  assignees: string[];
  links: string[];
  /** These three are the earliest among its findings. */
  since: Day | null;
  dueOn: Day | null;
  snoozedUntil: Day | null;
}

export function progressOf(lives: Life[]): Progress {
  const all = (field: 'assignee' | 'link' | 'openedOn' | 'dueOn' | 'snoozedUntil'): string[] =>
    [...new Set(lives.flatMap((life) => life[field] ?? []))].sort();
  const [[since = null], [dueOn = null], [snoozedUntil = null]] = [all('openedOn'), all('dueOn'), all('snoozedUntil')];
  return { assignees: all('assignee'), links: all('link'), since, dueOn, snoozedUntil };
}
