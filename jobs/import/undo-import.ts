import { readDeliveriesInForce } from '@/db/ingest/cloud-bills';
import { listImports } from '@/db/ingest/imports';
import { countPrunedDaysOf } from '@/db/ingest/pruned-days';
import { removeImport } from '@/db/ingest/remove-import';
import { readReviewGrounds, withdrawReviews } from '@/db/reports/review/withdraw-reviews';
import { UserError } from '@/lib/base/errors';
import { formatCount, formatDay } from '@/lib/base/format';
import { billName } from '@/lib/ingest/cloud-bills/bill-words';
import { isSameBill } from '@/lib/ingest/cloud-bills/precedence';
import { analyze } from '../analyze';
import { runJob, type JobContext } from '../run-job';

/** Removes what only this import brought, and then analyses. Returns the summary. */
export function undoImport(context: JobContext, id: number): Promise<string> {
  return runJob('undo', context, (job) => {
    const found = listImports(job.store).find((candidate) => candidate.id === id);
    if (!found) throw new UserError(`There is no import ${id}. List them with "brickwatch imports".`);
    job.report.progress(`Undoing the import of ${found.name}`);
    const prunedDays = countPrunedDaysOf(job.store, id);
    if (prunedDays > 0) {
      job.report.notice(
        `Its usage on ${formatCount(prunedDays, 'pruned day')} can no longer be told apart, and stays in the cost.`,
      );
    }
    const grounds = readReviewGrounds(job.store, found.importedAt, job.clock());
    const undone = readDeliveriesInForce(job.store).filter(({ loadId }) => loadId === id);
    removeImport(job.store, id);
    const inForce = readDeliveriesInForce(job.store);
    for (const delivery of undone) {
      const isBack = inForce.some((earlier) => isSameBill(earlier, delivery));
      const outcome = isBack ? 'the delivery before counts again' : 'no earlier delivery is stored';
      job.report.notice(`Of ${billName(delivery)}, ${outcome}.`);
    }
    const analysed = analyze(job);
    const weeks = withdrawReviews(job.store, grounds, found.importedAt, job.clock()).map(formatDay);
    if (weeks.length > 0)
      job.report.notice(`The review of the week of ${weeks.join(', ')} rested on it, and is a draft again.`);
    return `Undid the import of ${found.name}. ${analysed}`.trim();
  });
}
