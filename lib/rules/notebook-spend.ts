import { groupBy, maximum, sum } from '@/lib/base/collections';
import { formatMoney } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import { DAY, dayOf, floorTo } from '@/lib/base/time';
import type { BillLine } from '@/lib/model/charge';
import type { Finding } from '@/lib/model/finding';
import { ownWindow, WINDOW_DAYS } from '@/lib/model/window';
import type { Workload } from '@/lib/workloads/kinds';
import { workloadRule, type Absence, type AbsenceFacts, type Estate } from './engine/rule';
import { QUIET, spellsOf } from './evidence/billed-runs';
import { boughtAsJob } from './evidence/job-use';
import { minutesOf } from './evidence/runs';
import { duration } from './evidence/wording';

/** A habit takes this many days of use to show, and this many in the last week to be alive. */
const [HABIT_DAYS, RECENT_DAYS] = [7, 3];
/** Databricks' default for one query. */
const TIMEOUT_SECONDS = 9000;

export const notebookSpend = workloadRule({
  id: 'notebook-spend',
  name: 'Notebook doing a job’s work',
  looksFor: 'A serverless notebook that is run by hand on most days, or for very long',
  kinds: ['notebook'],
  needs: ['prices'],
  pricesSaving: true,
  stage: 'week-1',
  evidence: {
    daysUsed: ['Days on which it ran'],
    longestHours: ['Longest time billed without a break', 'hour'],
    monthlyDbus: ['DBUs a month that a job could run'],
    notebookPrice: ['A DBU in a notebook', 'money'],
    jobPrice: ['A DBU in a serverless job', 'money'],
  },
  proof: { whenAbsent },
  thresholds: {
    days: { label: 'Run on more than', unit: '% of days', fallback: 50, min: 10, max: 100 },
    hours: { label: 'Or without a break for', unit: 'hours', fallback: 12, min: 3, max: 720 },
  },
  check(workload, estate) {
    const { window, limits, currency } = estate;
    const bill = workload.bill.filter(({ dbus }) => dbus > 0);
    const spells = spellsOf(bill);
    const days = [...groupBy(bill, ({ start }) => floorTo(start, DAY)).keys()];
    const isRecent = (time: number) => time >= window.end - QUIET;
    const outOf = Math.ceil(ownWindow(window, workload).coveredDays);
    const daily =
      days.length >= HABIT_DAYS &&
      days.length > (outOf * limits.days) / 100 &&
      days.filter(isRecent).length >= RECENT_DAYS;
    const long = spells.filter((spell) => minutesOf(spell) >= limits.hours * 60);
    const runsLong = long.some(({ end }) => isRecent(end));
    if (!daily && !runsLong) return [];

    const latest = bill.at(-1) as BillLine;
    const [notebookPrice, jobPrice] = [latest.cost / latest.dbus, jobPriceFor(workload, latest.sku, estate)];
    const priced = notebookPrice > 0 && jobPrice !== null;
    if (!runsLong && !priced) return { needs: 'prices' };
    const cheaper = priced && jobPrice < notebookPrice;
    if (!runsLong && !cheaper) return [];

    // Long runs now and then are no rate to scale up.
    const toMonthly = daily ? window.toMonthly : 1;
    const monthlyDbus = toMonthly * sum(daily ? spells : long, ({ lines }) => sum(lines, ({ dbus }) => dbus));
    const longest = maximum(spells.map(minutesOf)) ?? 0;
    const timeout = `spark.conf.set("spark.databricks.execution.timeout", "${TIMEOUT_SECONDS}")`;
    return [
      {
        title: daily
          ? `Run by hand on ${days.length} of ${outOf} days`
          : `Ran for ${duration(longest)} without a break`,
        summary: sentences(
          daily && `It ran as a notebook on ${days.length} of the last ${Math.min(outOf, WINDOW_DAYS)} days.`,
          runsLong && `It was billed for ${duration(longest)} without a break.`,
          cheaper &&
            `A DBU costs ${formatMoney(notebookPrice, currency)} there, and ${formatMoney(jobPrice, currency)} in a serverless job.`,
        ),
        action: sentences(
          `Run ${daily ? 'the work that repeats' : 'its long work'} as a serverless job.`,
          runsLong && 'Keep an execution timeout, so that a forgotten query ends.',
        ),
        risk: 'A job runs the whole notebook from the top, and nobody can step through it.',
        checks: those(
          'Check whether it does the same work each time. Exploring and writing code cannot move to a job, and save nothing.',
          runsLong && 'Check whether the long stretch was one piece of work, or several people one after another.',
        ),
        confidence: 'estimated',
        ...(!daily && { basisDays: WINDOW_DAYS }),
        evidence: {
          daysUsed: days.length,
          longestHours: longest / 60,
          monthlyDbus,
          notebookPrice: notebookPrice || null,
          jobPrice,
        },
        change: {
          kind: 'settings',
          edits: [],
          steps: those(
            'Choose Schedule, and add a schedule on serverless compute. That makes a job, which can also be started with Run now.',
            'Give the job a timeout, and the tags or the usage policy of its team.',
            runsLong &&
              `For runs by hand, remove any longer timeout from the notebook, or put this in its first cell: ${timeout}`,
          ),
        },
        ...(cheaper && { buys: boughtAsJob(workload, monthlyDbus * jobPrice) }),
        saving: cheaper
          ? {
              lever: 'job-compute',
              lines: [
                { label: 'Its DBUs at the notebook price', cost: { dbu: monthlyDbus * notebookPrice, vm: 0 } },
                { label: 'The same DBUs at the job price', cost: { dbu: -monthlyDbus * jobPrice, vm: 0 } },
              ],
            }
          : null,
      },
    ];
  },
});

/** That of the job SKU of its tier and region, or else what the serverless jobs of its workspace pay. */
function jobPriceFor({ ref, cloud }: Workload, sku: string, estate: Estate): number | null {
  const jobSku = sku.replace('ALL_PURPOSE', 'JOBS');
  const listed = jobSku === sku ? null : estate.priceOf(jobSku, cloud);
  if (listed !== null) return listed;
  const job = estate.workloads.find(
    (other) =>
      other.kind === 'job' &&
      other.compute === 'serverless' &&
      other.ref.workspaceId === ref.workspaceId &&
      other.charged > 0,
  );
  const line = job && estate.readHistory(job).bill.findLast(({ dbus }) => dbus > 0);
  return line ? line.cost / line.dbus : null;
}

/** Less use of the notebook proves a saving only beside the cost of the job that took the work over. */
function whenAbsent({ subject }: Finding, { usual, estate }: AbsenceFacts): Absence {
  if (usual.state !== 'resolved' || usual.fixedOn === null) return usual;
  const { id, workspaceId } = subject.ref;
  const job = estate.workloads.find(
    (other) => other.kind === 'job' && other.notebookId === id && other.ref.workspaceId === workspaceId,
  );
  const first = job && estate.readHistory(job).bill[0];
  // A job that was running all along did not take anything over.
  if (!first || first.start < estate.window.start + QUIET) return { ...usual, fixedOn: null };
  return { state: 'resolved', note: 'It runs as a job.', fixedOn: dayOf(first.start), movedTo: job };
}
