// Sorts one-off runs into workloads. The answer follows from all the runs together, in whatever order they came.
import { groupBy, sum } from '@/lib/base/collections';
import { DAY, floorTo, HOUR, type Instant } from '@/lib/base/time';
import { digest } from '@/lib/model/subject';
import type { Submission } from '../descriptor/directory';
import { nameWithNumbers, numbersIn } from './run-names';

/** What many runs of a family have in common. A family is the runs of one workspace, identity and `runNameStem`. */
export interface RunForm {
  keyStem: string;
  hasUuid: boolean;
  hasNumbers: boolean;
  /** The run timeline says that it was submitted. Otherwise only the bill knows it. */
  confirmed: boolean;
  /** Its id, which no rename or merge changes, since keys rest on it. */
  team: string | null;
}

/** A job id that has had one run, and is not known as a job of its own. */
export interface OneOffRun {
  form: RunForm;
  jobId: string;
  start: Instant;
  /** Its `numberedName`. */
  numbered: string | null;
  /** Stands for its name, where that has a stamp and nothing confirms the run. */
  stamp: number | null;
}

/** How the runs of a family fall into workloads. */
export interface FamilyGrouping {
  /** For each place in a name, the numbers that are no ids. */
  recurring: string[][];
  workloads: { numbers: string; team: string | null; submission: Submission }[];
}

type Started = Pick<OneOffRun, 'start'>;

/** So many runs, or days, show a habit. */
export const HABIT = 3;
/** The runs of one date lie within this, in any time zone and with late retries. */
const LONGEST_DATE = 36 * HOUR;
/** Where this share of runs have a number that comes again, the numbers at that place are no counter. */
const MOSTLY = 2 / 3;
/** Among counters, a number needs this many days and this share of all days: more than reruns or chance give it. */
const AMONG_COUNTERS = { days: 4, share: 0.1 };
const YEAR = /^20[2-3]\d$/;

/**
 * Null where they are no submitted runs. Of a form without numbers whose runs span `HABIT` days, the first run of each
 * of those days and the last of all give the same answer as all its runs.
 */
export function groupFamily(familyStem: string, runs: OneOffRun[]): FamilyGrouping | null {
  if (!isSubmitted(runs)) return null;
  const family = runs.toSorted((a, b) => a.start - b.start || (a.jobId < b.jobId ? -1 : 1));
  const recurring = recurringNumbers(family);
  const byNumbers = groupBy(family, (run) => keptNumbers(run, recurring).filter(Boolean).join());
  const byStem = groupBy(family, ({ form }) => form.keyStem);
  const workloads = [...byNumbers].flatMap(([numbers, named]) => {
    const [first] = named;
    const alike = named.every(({ form }) => form.keyStem === first.form.keyStem);
    const stem = alike ? first.form.keyStem : familyStem;
    const hasNamesakes = byNumbers.size > 1 && (!alike || byStem.get(stem)?.length !== named.length);
    const name =
      numbers && first.numbered ? nameWithNumbers(first.numbered, keptNumbers(first, recurring)) : familyStem;
    const shared = isShared(named);
    return [...new Set(named.map(({ form }) => form.team))].map((team) => {
      // Runs that are all one workload have no variant, and so keep their key when their name gains a number.
      const variant = shared || hasNamesakes ? digest(JSON.stringify([numbers, shared ? team : null])) : '';
      return { numbers, team, submission: { name, stem, variant } };
    });
  });
  return { recurring: recurring.map((numbers) => [...numbers]), workloads };
}

export type SubmissionFinder = (run: Pick<OneOffRun, 'form' | 'numbered'>) => Submission | null;

export function submissionFinder(grouping: FamilyGrouping | null): SubmissionFinder {
  const recurring = grouping?.recurring.map((numbers) => new Set(numbers)) ?? [];
  const byNumbers = groupBy(grouping?.workloads ?? [], ({ numbers }) => numbers);
  return (run) =>
    byNumbers.get(keptNumbers(run, recurring).filter(Boolean).join())?.find(({ team }) => team === run.form.team)
      ?.submission ?? null;
}

/** In a short export, real jobs with like names have also run once each. So the bill alone must show more than that. */
function isSubmitted(family: OneOffRun[]): boolean {
  if (family.some(({ form }) => form.confirmed)) return true;
  if (family.every(({ form }) => form.hasUuid)) return family.length > 1;
  return new Set(family.flatMap(({ stamp }) => stamp ?? [])).size >= HABIT || daysOf(family) >= HABIT;
}

/** A run's numbers, with an empty place for each that is an id. */
function keptNumbers({ numbered }: Pick<OneOffRun, 'numbered'>, recurring: Set<string>[]): string[] {
  return numbersIn(numbered).map((number, place) => (recurring[place]?.has(number) ? number : ''));
}

/** For each place. Runs are in time order, here and below. */
function recurringNumbers(family: OneOffRun[]): Set<string>[] {
  const uses = family.flatMap(({ start, numbered }) =>
    numbersIn(numbered).map((number, place) => ({ start, number, place })),
  );
  return [...groupBy(uses, ({ place }) => place).values()].map((atPlace) => recurringAmong(atPlace));
}

function recurringAmong(uses: (Started & { number: string })[]): Set<string> {
  const repeated = [...groupBy(uses, ({ number }) => number).values()].filter((runs) => runs.length > 1);
  const sideBySide = overlapping(repeated);
  // One year that follows another is a date.
  const again = repeated.filter(
    (runs) => sideBySide.has(runs) || (endOf(runs) - runs[0].start > LONGEST_DATE && !YEAR.test(runs[0].number)),
  );
  const noCounter = sum(again, (runs) => runs.length) >= MOSTLY * uses.length;
  const leastDays = Math.max(AMONG_COUNTERS.days, AMONG_COUNTERS.share * daysOf(uses));
  return new Set(again.filter((runs) => noCounter || daysOf(runs) >= leastDays).map(([{ number }]) => number));
}

/** Whether several teams submit it. Work that one team has handed to the next, or has begun to tag, stays one. */
function isShared(runs: OneOffRun[]): boolean {
  const teams = [...groupBy(runs, ({ form }) => form.team).values()].filter(([{ form }]) => form.team !== null);
  return overlapping(teams).size > 0 || teams.slice(0, -1).some((own) => daysOf(own) < HABIT);
}

/** The groups whose time is shared with another's. They are in the order of their first runs. */
function overlapping<Group extends [Started, ...Started[]]>(groups: Group[]): Set<Group> {
  const found = new Set<Group>();
  let latest: Group | undefined;
  for (const group of groups) {
    if (latest && group[0].start <= endOf(latest)) found.add(latest).add(group);
    if (!latest || endOf(group) > endOf(latest)) latest = group;
  }
  return found;
}

function endOf(runs: [Started, ...Started[]]): Instant {
  return (runs.at(-1) ?? runs[0]).start;
}

function daysOf(runs: Started[]): number {
  return new Set(runs.map(({ start }) => floorTo(start, DAY))).size;
}
