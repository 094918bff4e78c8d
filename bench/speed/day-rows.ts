import { addDays, type Day } from '@/lib/base/time';
import { minuteRows, statementRows, timelineRows } from './activity-rows';
import { billRows } from './bill-rows';
import { DayWriter } from './day-writer';
import { clusterRow, DETAILED_DAYS, type BenchEstate, type TableRow } from './estate';
import { usageRows } from './usage-rows';

/** One day of an estate. Endpoints fill it up to the estate's number of usage rows. */
export function* dayRows(estate: BenchEstate, day: Day): Generator<TableRow> {
  const writer = new DayWriter(day);
  const detailed = day > addDays(estate.lastDay, -DETAILED_DAYS);
  let billed = 0;
  for (const workload of estate.workloads) {
    for (const run of writer.runsOf(workload)) {
      const usage = [...usageRows(writer, run)];
      billed += usage.length;
      yield* usage;
      if (workload.kind === 'classic-job') {
        const name = `job-${run.jobId}-run-${run.runId}-main`;
        yield clusterRow({ ...workload, tags: run.tags }, run.clusterId as string, name, writer.time(run.start));
      }
      if (!detailed) continue;
      if (workload.kind.endsWith('job')) yield* timelineRows(writer, run);
      if (workload.statements) yield* statementRows(writer, run, workload.statements);
      if (run.clusterId) yield* minuteRows(writer, run);
      if (run.clusterId) yield* billRows(writer, run);
    }
  }
  for (const run of estate.endpoints.flatMap((endpoint) => writer.runsOf(endpoint))) {
    for (const row of usageRows(writer, run)) {
      if ((billed += 1) > estate.usageRowsADay) return;
      yield row;
    }
  }
}
