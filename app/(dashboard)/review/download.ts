import type { Download } from '@/app/download/download';
import { chosenStore } from '@/app/total/chosen-store';
import { readLatestWeek, readReview } from '@/db/reports/review/read-review';
import { UserError } from '@/lib/base/errors';
import { weekOf } from '@/lib/base/time';
import { centsBetween } from '@/lib/cost/amounts';
import { totalLabel, TOTALS } from '@/lib/cost/totals';
import { OUTCOME_NAMES } from '@/lib/findings/proof';
import { exportTable, type ExportTable } from '@/lib/reports/export/table';
import type { ShownReview } from '@/lib/reports/review/review';
import { describeReasons, UNKNOWN_WORK_NOTE } from '@/lib/reports/review/review-words';
import type { WorkloadChange } from '@/lib/reports/review/spend-change';
import { exportBudgets } from '../budgets/download';

/** Released columns are at list price, and those of cost are Databricks' alone. Another total stands beside them. */
function reviewDownload(tableOf: (review: ShownReview) => ExportTable): Download {
  return {
    role: 'team-lead',
    period: (store, view) => weekOf(view.day('week') ?? readLatestWeek(store, Date.now()).from),
    read: (access, view) => tableOf(readReview(chosenStore(access, view), Date.now(), view.day('week'))),
  };
}

function requireWork(review: ShownReview): ShownReview {
  if (review.workUntil === null) throw new UserError(`${UNKNOWN_WORK_NOTE} Choose the latest week.`);
  return review;
}

export const reviewChangeDownload = reviewDownload(({ change, total }) => {
  const chosen = total !== 'list';
  const listOf = (row: WorkloadChange) => row.list ?? row;
  return exportTable(change.workloads, {
    Workload: (row) => row.name,
    'Runs in': (row) => ({ new: 'This week only', gone: 'The week before only', both: 'Both weeks' })[row.presence],
    'Week before': (row) => listOf(row).before,
    'This week': (row) => listOf(row).now,
    Change: (row) => centsBetween(listOf(row).now, listOf(row).before),
    'Total, week before': chosen && ((row) => row.before),
    'Total, this week': chosen && ((row) => row.now),
    'Total, change': chosen && ((row) => row.change),
    'Of which billed against estimated': TOTALS[total].cloud && ((row) => row.basis),
    'Total counts': chosen && (() => totalLabel(TOTALS[total])),
  });
});

export const reviewActionsDownload = reviewDownload((review) =>
  exportTable(requireWork(review).workloadActions, {
    Workload: (row) => row.name,
    Finding: describeReasons,
    Action: (row) => row.changes.join(' '),
    Owner: (row) => row.owner,
    'Monthly saving': (row) => row.monthlySaving,
    'Net monthly saving': showsNet(review) && ((row) => row.netMonthlySaving),
    Key: (row) => row.key,
  }),
);

export const reviewStagesDownload = reviewDownload((review) =>
  exportTable(requireWork(review).stages, {
    Stage: (stage) => stage.name,
    Work: (stage) => stage.work,
    Open: (stage) => stage.open,
    Fixed: (stage) => stage.fixed,
    'Still to save a month': (stage) => stage.monthlySaving,
    'Still to save a month, net': showsNet(review) && ((stage) => stage.netMonthlySaving),
  }),
);

export const reviewBudgetsDownload = reviewDownload(({ budgets, currency }) => exportBudgets(budgets, currency));

export const reviewSavingsDownload = reviewDownload((review) =>
  exportTable(requireWork(review).savings.fixes, {
    Workload: (fix) => fix.name,
    'Fixed on': (fix) => fix.fixedOn,
    Outcome: (fix) => OUTCOME_NAMES[fix.proof.outcome],
    'Promised a month': (fix) => fix.promised,
    'Realised a month': (fix) => ('realised' in fix.proof ? fix.realised : null),
    'Realised a month, net': showsNet(review) && ((fix) => ('realised' in fix.proof ? fix.netRealised : null)),
  }),
);

function showsNet({ discounted, total }: ShownReview): boolean {
  return discounted || TOTALS[total].net;
}
