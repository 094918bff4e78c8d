import type { Command } from 'commander';
import { readCostWithCloud, type CloudCost, type CostWithCloud } from '@/db/cost/cloud-cost';
import { readCostReport, type CostReport, type CostRow } from '@/db/cost/cost-report';
import { readUnpricedUsage } from '@/db/cost/unpriced-usage';
import { costJson } from '@/db/reports/json';
import { formatMoney, formatNumber } from '@/lib/base/format';
import type { Amounts } from '@/lib/cost/amounts';
import { titleOf, type Dimension } from '@/lib/cost/dimensions';
import { priceBasisLabel } from '@/lib/cost/price-list';
import { unpricedNotice } from '@/lib/cost/unpriced-notice';
import { withContext } from '../context';
import { bringCostUpToDate, withCostOptions, type CostOptions } from '../cost-options';
import { noticeIfNoUsage } from '../notices';
import { printJson, printTable, type TableColumn } from '../print';

export function costCommand(program: Command): void {
  withCostOptions(program.command('cost').description("Show Databricks' charge at list price, without VMs"))
    .option('--json', 'print only JSON')
    .addHelpText('after', '\nExample:\n  brickwatch cost --from 2026-03-01 --to 2026-03-31 --by tag:team')
    .action(({ json, filter, withCloud, ...options }: CostOptions & { json?: boolean }) =>
      withContext((context) => {
        bringCostUpToDate(context);
        noticeIfNoUsage(context, options);
        const query = { ...options, filters: filter, cents: !json };
        const cloud = withCloud ? readCostWithCloud(context.store, query) : null;
        const report = cloud ?? readCostReport(context.store, query);
        if (json) printJson(cloud ? jsonWithCloud(cloud) : costJson(report));
        else printReport(report, options.by);
        for (const gap of cloud?.gaps ?? []) context.report.notice(gap);
        const unpriced = unpricedNotice(readUnpricedUsage(context.store, query));
        if (unpriced) context.report.notice(unpriced);
        if (report.builtIn && report.rows.length > 0) {
          context.report.notice('Built-in list prices are used. Sync or import billing.list_prices for your own.');
        }
      }),
    );
}

type Row = CostRow & { cloud?: CloudCost };

/** `idle` comes only where there is some, like the fields of `costJson`. */
function jsonWithCloud(report: CostWithCloud): object {
  const { total, rows, ...rest } = costJson(report);
  const cloudOf = ({ billed, estimated, idle }: CloudCost) => ({ billed, estimated, ...(idle !== 0 && { idle }) });
  return {
    ...rest,
    cloudCurrency: 'USD',
    total: { ...total, cloud: cloudOf(report.total.cloud) },
    rows: report.rows.map(({ cloud }, place) => ({ ...rows[place], cloud: cloudOf(cloud) })),
  };
}

function printReport(report: CostReport | CostWithCloud, by: Dimension): void {
  const { rows, total, currency } = report;
  const money = (title: string, field: keyof Amounts): TableColumn<CostRow> => ({
    title,
    cell: (row) => formatMoney(row[field], currency),
    alignRight: true,
  });
  const cloud = 'cloud' in total ? total.cloud : null;
  const vms = (title: string, part: keyof CloudCost): TableColumn<Row> => ({
    title,
    cell: (row) => formatMoney(row.cloud?.[part] ?? 0),
    alignRight: true,
  });
  const named = rows.some(({ key, label }) => key !== null && key !== label);
  printTable<Row>(
    [
      { title: titleOf(by), cell: ({ label }) => label },
      ...(named ? [{ title: 'Id', cell: ({ key }: CostRow) => key ?? '' }] : []),
      { title: 'DBUs', cell: ({ dbus }) => formatNumber(dbus, 2), alignRight: true },
      money('List cost', 'cost'),
      ...(report.discounted ? [money('Net cost', 'net')] : []),
      ...(total.inheritedCost ? [money('Of which inherited', 'inheritedCost')] : []),
      ...(total.sharedCost ? [money('Of which shared', 'sharedCost')] : []),
      ...(cloud ? [vms('VMs in use', 'inUse')] : []),
      ...(cloud?.idle ? [vms('Idle VMs', 'idle')] : []),
    ],
    [...rows, { ...total, key: null, label: 'Total' }],
  );
  const ofVms = cloud ? 'VMs are estimated, and billed apart by your cloud.' : 'VMs are not included.';
  console.log(`\n${rows.length ? `${priceBasisLabel(report)}. ${ofVms}` : 'No usage matches.'}`);
}
