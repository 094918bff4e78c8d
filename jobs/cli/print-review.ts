import { formatDay, formatMoney, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { describeBudget } from '@/lib/cost/budgets/budget-words';
import { allAnomalies } from '@/lib/cost/budgets/unusual-days';
import { describeProof, OUTCOME_NAMES } from '@/lib/findings/proof';
import { ownerLabel } from '@/lib/model/subject';
import { bySavingIn, savingIn, type ShownReview } from '@/lib/reports/review/review';
import * as words from '@/lib/reports/review/review-words';
import { printTable, type TableColumn } from './print';
import { printable } from './terminal-reporter';

const WEEKS_PRINTED = 4;

export function printReview(review: ShownReview): void {
  const { currency, change, savings, largestRise } = review;
  const rough = (amount: number): string => formatRoughMoney(amount, currency);
  const share = (value: number | null): string => (value === null ? '-' : formatPercent(value));
  const right = <Row>(title: string, cell: (row: Row) => string): TableColumn<Row> => ({
    title,
    cell,
    alignRight: true,
  });

  printLines(`Week of ${formatDay(review.from)} to ${formatDay(review.to)}`, [
    words.describeSpend(review),
    ...words.describeCloud(review),
    ...words.caveatsOf(review),
    ...(review.workUntil === null ? [words.UNKNOWN_WORK_NOTE] : []),
  ]);
  printLines(
    `${words.actionsHeading(review)}. ${words.describeSavingsBasis(review)}`,
    bySavingIn(review, review.workloadActions).flatMap((action) => [
      `${action.name}: ${rough(savingIn(review, action))} a month (${ownerLabel(action.owner)})`,
      ...action.changes.map((change) => `  ${change}`),
      `  Why: ${words.describeReasons(action)}`,
    ]),
  );
  printLines(
    'The largest rise',
    largestRise ? [words.describeRise(largestRise, currency), ...largestRise.reasons.map(({ text }) => text)] : [],
  );
  printLines(
    'What changed',
    words.partsOfChange(change).map(({ label, amount }) => `${label}: ${words.formatChange(amount, currency)}`),
  );
  printSection(change.workloads, [
    { title: 'Workload', cell: ({ name, presence }) => (presence === 'both' ? name : `${name} (${presence})`) },
    right('Week before', ({ before }) => formatMoney(before, currency)),
    right('This week', ({ now }) => formatMoney(now, currency)),
    right('Change', (row) => words.formatChange(row.change, currency)),
  ]);
  printSection(review.trends.slice(-WEEKS_PRINTED), [
    { title: 'Week of', cell: ({ from }) => formatDay(from) },
    right('Job share', ({ jobShare }) => share(jobShare)),
    right('Idle share', ({ idleShare }) => share(idleShare)),
    right('Tagged', ({ tagCoverage }) => share(tagCoverage)),
  ]);
  printLines('This month', [
    ...words.describeMonth(review),
    ...words.describeLaterBudgets(review),
    ...review.budgets.map((budget) => describeBudget(budget, currency)),
  ]);
  printLines(
    ['Unusual days', ...words.describeUnusualBasis(review)].join('. '),
    allAnomalies(review).map((anomaly) => words.describeAnomaly(anomaly, currency)),
  );
  if (review.workUntil === null) return;
  printLines(
    'Findings',
    words.FINDING_GROUPS.map(({ group, label }) => {
      const found = review.findings[group];
      if (found.count === 0) return `${label}: none`;
      return `${label}: ${found.count}, worth ${rough(savingIn(review, found))} a month`;
    }),
  );
  printLines(
    words.describeRealised(review),
    savings.fixes.map(
      ({ name, proof }) => `${name}: ${OUTCOME_NAMES[proof.outcome]}. ${describeProof(proof, currency)}`,
    ),
  );
  printSection(review.stages, [
    { title: 'Order of work', cell: ({ name, work }) => `${name}: ${work}` },
    right('Fixed', ({ fixed }) => String(fixed)),
    right('Open', ({ open }) => String(open)),
    right('A month', (stage) => rough(savingIn(review, stage))),
  ]);
}

function printLines(title: string, lines: string[]): void {
  if (lines.length > 0) console.log(`${[title, ...lines.map((line) => `  ${printable(line)}`)].join('\n')}\n`);
}

function printSection<Row>(rows: Row[], columns: TableColumn<Row>[]): void {
  if (rows.length === 0) return;
  printTable(columns, rows);
  console.log();
}
