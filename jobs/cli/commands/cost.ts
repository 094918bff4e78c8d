import type { Command } from 'commander';
import { cloudCostOf } from '@/db/cost/cloud-cost';
import { readCostAnswer, type CostAnswer } from '@/db/cost/cost-answer';
import type { CostRow } from '@/db/cost/cost-report';
import { readSummaryNotice } from '@/db/cost/summarized-days';
import { readTeamNotices } from '@/db/cost/teams';
import { readUnpricedUsage } from '@/db/cost/unpriced-usage';
import { costJson } from '@/db/reports/cost-json';
import { formatMoney, formatNumber } from '@/lib/base/format';
import { isEmpty } from '@/lib/base/lazy-list';
import type { Measure } from '@/lib/cost/amounts';
import { titleOf, type Dimension } from '@/lib/cost/dimensions';
import { priceBasisLabel } from '@/lib/cost/price-list';
import { unpricedNotice } from '@/lib/cost/unpriced-notice';
import { withContext } from '../context';
import { bringCostUpToDate, withCostOptions, type CostOptions } from '../cost-options';
import { noticeIfNoUsage } from '../notices';
import { printJson, printTable, type TableColumn } from '../print';

export function costCommand(program: Command): void {
  withCostOptions(
    program.command('cost').description("Show Databricks' charge at list price, and the cloud's if asked"),
  )
    .option('--json', 'print only JSON')
    .addHelpText('after', '\nExample:\n  brickwatch cost --from 2026-03-01 --to 2026-03-31 --by tag:team')
    .action(({ json, filter, thenBy, withCloud, ...options }: CostOptions & { json?: boolean }) =>
      withContext((context) => {
        bringCostUpToDate(context);
        noticeIfNoUsage(context, options);
        const query = { ...options, filters: filter, cents: !json };
        const report = readCostAnswer(context.store, { ...query, thenBy, withCloud });
        if (json) printJson(costJson(report));
        else printReport(report, options.by, thenBy);
        for (const notice of readTeamNotices(context.store, query)) context.report.notice(notice);
        for (const gap of report.gaps?.sentences ?? []) context.report.notice(gap);
        const unpriced = unpricedNotice(readUnpricedUsage(context.store, query));
        if (unpriced) context.report.notice(unpriced);
        const summarized = readSummaryNotice(context.store, query);
        if (summarized) context.report.notice(summarized);
        if (report.builtIn && !report.ownPrices && !isEmpty(report.rows)) {
          context.report.notice('Built-in list prices are used. Sync or import billing.list_prices for your own.');
        }
      }),
    );
}

function printReport(report: CostAnswer, by: Dimension, thenBy: Dimension | undefined): void {
  const { total, currency, gaps } = report;
  function* lines(): Generator<CostRow> {
    for (const row of report.rows)
      yield* [row, ...(row.rows ?? []).map((its) => ({ ...its, label: `  ${its.label}` }))];
    yield { ...total, key: null, label: 'Total' };
  }
  const hasRow = (holds: (row: CostRow) => boolean): boolean => {
    for (const row of lines()) if (holds(row)) return true;
    return false;
  };
  const money = (title: string, amountOf: (row: CostRow) => number): TableColumn<CostRow> => ({
    title,
    cell: (row) => formatMoney(amountOf(row), currency),
    alignRight: true,
  });
  const ifAny = (title: string, measure: Measure) =>
    hasRow((row) => row[measure] !== 0) ? [money(title, (row) => row[measure])] : [];
  const cloud = [
    money('Cloud, billed', (row) => cloudCostOf(row).billed),
    money('Cloud, estimated', (row) => row.cloudEstimated),
    ...ifAny('Of which idle VMs', 'cloudIdle'),
    ...ifAny('Cloud overhead', 'cloudOverhead'),
    money(report.discounted ? 'Total, net' : 'Total', (row) => row.net + row.cloudBilled + row.cloudEstimated),
  ];
  const named = hasRow(({ key, label }) => key !== null && key !== label.trimStart());
  printTable<CostRow>(
    [
      { title: [by, thenBy ?? []].flat().map(titleOf).join(', then '), cell: ({ label }) => label },
      ...(named ? [{ title: 'Id', cell: ({ key }: CostRow) => key ?? '' }] : []),
      { title: 'DBUs', cell: ({ dbus }) => formatNumber(dbus, 2), alignRight: true },
      money('List cost', (row) => row.cost),
      ...(report.discounted ? [money('Net cost', (row) => row.net)] : []),
      ...ifAny('Of which inherited', 'inheritedCost'),
      ...ifAny('Of which shared', 'sharedCost'),
      ...(gaps ? cloud : []),
    ],
    { [Symbol.iterator]: lines },
  );
  const ofVms = gaps ? 'VMs are estimated where no cloud bill covers them.' : 'VMs are not included.';
  console.log(`\n${!isEmpty(report.rows) ? `${priceBasisLabel(report)}. ${ofVms}` : 'No usage matches.'}`);
}
