import { and, eq, gte, lt } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { addDays, DAY, periodOf, type Day, type DayRange } from '@/lib/base/time';
import { daysOfFix } from '@/lib/findings/fix-record';
import { MOST_WEEKS, proveFix, type Bills, type Proof } from '@/lib/findings/proof';
import type { Subject } from '@/lib/model/subject';
import type { JobRun } from '@/lib/model/workload';
import { SCHEDULE_TUNABLE } from '@/lib/workloads/descriptor/tunables';
import { joinRuns } from '@/lib/workloads/job/runs';
import { readIdleVmSpan } from '../cost/idle-vm-days';
import { readSummarizedDays } from '../cost/summarized-days';
import { readWholeSpan } from '../cost/usage-span';
import { fixes } from '../schema/findings';
import { jobRunSlices } from '../schema/sources';
import type { Store } from '../store';
import { fixBillsReader } from './fix-bills';

/** Four weeks of bills after a fix, and as long again for their corrections. After that a proof stands. */
const DAYS_REVISED = 60;
/** A cloud can export its bill for about a year back. */
const DAYS_AWAITED = 400;

/** Holds each recent fix against the bills around it, or every fix of one resource. */
export function proveFixes(store: Store, asOf: Day, resourceKey?: string): void {
  const firstDay = readWholeSpan(store)?.firstDay ?? asOf;
  // A summary may not name the workload, which would then seem to have cost nothing.
  const summarized = readSummarizedDays(store).map((day) => ({ from: day, to: day }));
  const all = store
    .select()
    .from(fixes)
    .all()
    .map((fix) => ({ ...fix, days: daysOfFix(fix) }));
  const due = all.filter(({ subjects, days, proof }) =>
    resourceKey
      ? subjects.some((subject) => subject.resourceKey === resourceKey)
      : days.to >= addDays(asOf, -DAYS_REVISED) || (isWaiting(proof) && days.to >= addDays(asOf, -DAYS_AWAITED)),
  );
  const [earliest] = due.map(({ days }) => days.from).sort();
  if (!earliest) return;
  const subjects = due.flatMap((fix) => fix.subjects);
  const billsOf = fixBillsReader(store, subjects, { from: addDays(earliest, -7 * MOST_WEEKS), to: asOf });
  const byResource = groupBy(
    all.flatMap((fix) => fix.subjects.map((subject) => ({ key: subject.resourceKey, fix }))),
    ({ key }) => key,
  );
  for (const fix of due) {
    const { days, findings, changes } = fix;
    const others = fix.subjects.flatMap((it) => byResource.get(it.resourceKey)?.map((near) => near.fix.days) ?? []);
    others.push(...summarized);
    const starts = others.flatMap(({ to }) => (to < days.from ? addDays(to, 1) : []));
    const ends = others.flatMap(({ from }) => (from > days.to ? addDays(from, -1) : []));
    const billed = {
      from: [firstDay, ...starts, ...findings.flatMap(({ since }) => since ?? [])].sort().at(-1) as Day,
      to: [asOf, ...ends].sort()[0] as Day,
    };
    // What a new schedule saves is runs, so the cost of one run would hide it.
    const byRun = !changes.some(({ setting }) => setting === SCHEDULE_TUNABLE);
    const bills: Bills = {
      ...billsOf(fix.subjects),
      // A pool's cost is known only for the days that an analysis has covered.
      usable: fix.subjects[0]?.ref.kind === 'pool' ? readIdleVmSpan(store, fix.resourceKey, billed, days.from) : billed,
      changedUntil: days.to,
      runsOf: (range) => (byRun ? readRuns(store, fix.subjects, range) : null),
    };
    const causes = [...findings.map(({ rule }) => rule), ...changes.flatMap(({ setting }) => setting ?? [])];
    store
      .update(fixes)
      .set({ proof: proveFix(days.from, bills, causes) })
      .where(eq(fixes.id, fix.id))
      .run();
  }
}

function isWaiting({ outcome }: Proof): boolean {
  return outcome === 'too-early' || outcome === 'needs-cloud-bill';
}

/** Only a job alone has a cost per run. Submitted runs each have an id of their own, and are compared by weekday. */
function readRuns(store: Store, [subject, ...others]: Subject[], range: DayRange): JobRun[] | null {
  if (subject?.ref.kind !== 'job' || others.length > 0) return null;
  const { start, end } = periodOf(range);
  const { workspaceId, jobId, start: sliceStart } = jobRunSlices;
  const ofJob = and(eq(jobId, subject.ref.id), eq(workspaceId, subject.ref.workspaceId));
  const slices = store
    .select()
    .from(jobRunSlices)
    .where(and(ofJob, gte(sliceStart, start - DAY), lt(sliceStart, end + DAY)))
    .all();
  if (slices.some((slice) => slice.runType === 'SUBMIT_RUN')) return null;
  return joinRuns(slices).filter((run) => run.start >= start && run.start < end && run.result && run.minutes > 0);
}
