// Sorts one-off runs into workloads. The answer follows from all the runs together, in whatever order they came.
import { ByWorkspace, groupBy, sum } from '@/lib/base/collections';
import { DAY, floorTo, HOUR, type Instant } from '@/lib/base/time';
import { digest } from '@/lib/model/subject';
import type { Submission } from '../descriptor/directory';
import { hasStamp, hasUuid, keyStem, numbersIn, runNameStem, runNameWith } from './run-names';

/** A job id that has had one run, and is not known as a job of its own. */
export interface OneOffRun {
  workspaceId: string;
  jobId: string;
  name: string;
  start: Instant;
  identity: string | null;
  /** The run timeline says that it was submitted. Otherwise only the bill knows it. */
  confirmed: boolean;
  /** Its id, which no rename or merge changes, since keys rest on it. */
  team: string | null;
}

type Started = Pick<OneOffRun, 'start'>;

/** So many runs, or days, show a habit. */
const HABIT = 3;
/** The runs of one date lie within this, in any time zone and with late retries. */
const LONGEST_DATE = 36 * HOUR;
/** Where this share of runs have a number that comes again, the numbers at that place are no counter. */
const MOSTLY = 2 / 3;
/** Among counters, a number needs this many days and this share of all days: more than reruns or chance give it. */
const AMONG_COUNTERS = { days: 4, share: 0.1 };
const YEAR = /^20[2-3]\d$/;

export function groupSubmissions(runs: OneOffRun[]): ByWorkspace<Submission> {
  const submissions = new ByWorkspace<Submission>();
  const families = groupBy(runs, (run) => `${run.workspaceId}\n${run.identity ?? ''}\n${runNameStem(run.name)}`);
  for (const family of families.values()) {
    if (!isSubmitted(family)) continue;
    const keptOf = recurringNumbers(family.sort((a, b) => a.start - b.start || (a.jobId < b.jobId ? -1 : 1)));
    const byNumbers = groupBy(family, (run) => keptOf(run).filter(Boolean).join());
    const byStem = groupBy(family, (run) => keyStem(run.name));
    for (const [numbers, named] of byNumbers) {
      const first = keyStem(named[0].name);
      const alike = byStem.size === 1 || named.every((run) => keyStem(run.name) === first);
      const stem = alike ? first : runNameStem(named[0].name);
      const hasNamesakes = byNumbers.size > 1 && (!alike || byStem.get(stem)?.length !== named.length);
      const name = runNameWith(named[0].name, keptOf(named[0]));
      const shared = isShared(named);
      for (const [team, own] of groupBy(named, (run) => (shared ? run.team : null))) {
        // Runs that are all one workload have no variant, and so keep their key when their name gains a number.
        const variant = shared || hasNamesakes ? digest(JSON.stringify([numbers, team])) : '';
        const submission = { name, stem, variant };
        for (const { workspaceId, jobId } of own) submissions.set(workspaceId, jobId, submission);
      }
    }
  }
  return submissions;
}

/** In a short export, real jobs with like names have also run once each. So the bill alone must show more than that. */
function isSubmitted(family: OneOffRun[]): boolean {
  if (family.some(({ confirmed }) => confirmed)) return true;
  if (family.every(({ name }) => hasUuid(name))) return family.length > 1;
  const stamped = new Set(family.map(({ name }) => name).filter(hasStamp));
  return stamped.size >= HABIT || daysOf(family) >= HABIT;
}

/** Gives a run's numbers, with an empty place for each that is an id. Runs are in time order, here and below. */
function recurringNumbers(family: OneOffRun[]): (run: OneOffRun) => string[] {
  const numbers = new Map(family.map((run) => [run, numbersIn(run.name)]));
  const uses = [...numbers].flatMap(([run, own]) => own.map((number, place) => ({ start: run.start, number, place })));
  const byPlace = [...groupBy(uses, ({ place }) => place).values()];
  const recurring = byPlace.map((atPlace) => recurringAmong(atPlace));
  return (run) => (numbers.get(run) ?? []).map((number, place) => (recurring[place]?.has(number) ? number : ''));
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
  const teams = [...groupBy(runs, ({ team }) => team).values()].filter(([{ team }]) => team !== null);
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
