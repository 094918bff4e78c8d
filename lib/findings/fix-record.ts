// What was done to one workload at about the same time, since its bill cannot tell those things apart.
import { addDays, type Day, type DayRange } from '@/lib/base/time';
import type { Subject } from '@/lib/model/subject';
import type { SettingChange } from './notice-changes';

/** Changes within a week count as one fix: a proof needs a whole week on each side. */
const TOGETHER_DAYS = 7;

export interface FixedFinding {
  key: string;
  rule: string;
  title: string;
  /** The day on which its fault began, where that is known. */
  since?: Day;
  /** When it was fixed, the as-of day that showed it, and its saving. A store of format 2 lacks these three. */
  on?: Day;
  seenOn?: Day;
  promised?: number;
}

export interface FixRecord {
  fixedOn: Day;
  /** The workload, and any job whose cost moved out of it. */
  subjects: Subject[];
  findings: FixedFinding[];
  changes: SettingChange[];
}

export type FixOrigin = 'finding' | 'recorded' | 'noticed';

export function originOf({ findings, changes }: FixRecord): FixOrigin {
  if (findings.length > 0) return 'finding';
  return changes.some(({ setting }) => setting === null) ? 'recorded' : 'noticed';
}

/** From its first change to its last. */
export function daysOfFix({ fixedOn, findings, changes }: FixRecord): DayRange {
  const days = [...findings, ...changes].map(({ on = fixedOn }) => on).sort();
  return { from: days[0] ?? fixedOn, to: days.at(-1) ?? fixedOn };
}

/** That of its first finding, or else of its first change. */
export function dayOfFix(fix: FixRecord): Day {
  return daysOfFix(fix.findings.length > 0 ? { ...fix, changes: [] } : fix).from;
}

export function takesIn(fix: FixRecord, day: Day): boolean {
  const { from, to } = daysOfFix(fix);
  return day >= addDays(from, -TOGETHER_DAYS) && day <= addDays(to, TOGETHER_DAYS);
}

/** One record for all that these hold. */
export function joinFixes(parts: [FixRecord, ...FixRecord[]]): FixRecord {
  const once = <Item>(items: Item[], keyOf: (item: Item) => string): Item[] =>
    items.filter((item, index) => items.findIndex((other) => keyOf(other) === keyOf(item)) === index);
  const findings = parts.flatMap(({ fixedOn, findings: own }) => own.map((it) => ({ on: fixedOn, ...it })));
  const changes = parts.flatMap((part) => part.changes).sort((a, b) => a.on.localeCompare(b.on));
  const subjects = parts.flatMap((part) => part.subjects);
  const joined = {
    fixedOn: parts[0].fixedOn,
    subjects: once(subjects, ({ resourceKey }) => resourceKey),
    findings,
    changes: once(changes, ({ on, words }) => `${on} ${words}`),
  };
  return { ...joined, fixedOn: dayOfFix(joined) };
}
