import type { Command } from 'commander';
import { readDbuChecks, readReportedBills, type DbuCheck, type ReportedBill } from '@/db/cost/cloud-bill-report';
import { formatMoney, formatNumber, formatPercent } from '@/lib/base/format';
import { areWorkloadsKnown, billWarnings, isOverheadKnown } from '@/lib/ingest/cloud-bills/bill-words';
import { providerName } from '@/lib/model/cloud-bill';
import { withContext } from '../context';
import { printJson, printTable } from '../print';

export function cloudBillsCommand(program: Command): void {
  program
    .command('cloud-bills')
    .description('List each stored month of each cloud bill, and where its money went')
    .option('--json', 'print only JSON')
    .addHelpText('after', '\nExample:\n  brickwatch cloud-bills --json')
    .action(({ json }: { json?: boolean }) =>
      withContext(({ store, report }) => {
        const [bills, dbuChecks] = [readReportedBills(store, json ? 6 : 2), readDbuChecks(store)];
        if (json) printJson({ bills: bills.map(asJson), dbuChecks });
        else if (bills.length === 0) console.log('No cloud bill is stored. Give its export to "brickwatch import".');
        else printBills(bills, dbuChecks);
        for (const warning of bills.flatMap(({ delivery }) => billWarnings(delivery))) report.notice(warning);
      }),
    );
}

function asJson({ delivery, purchases, ...parts }: ReportedBill): object {
  const { provider, account, month, currency, rows, costKind, firstDay, lastDay, missingTags, loadId } = delivery;
  return {
    ...{ provider, account, month, currency, rows, ...parts },
    ...{ costKind, firstDay, lastDay, importId: loadId, missingTags },
    workloadsKnown: areWorkloadsKnown(delivery),
    workloadsBy: Object.fromEntries(purchases),
    warnings: billWarnings(delivery),
  };
}

function printBills(bills: ReportedBill[], checks: DbuCheck[]): void {
  const figure = <Row>(title: string, cell: (row: Row) => string) => ({ title, cell, alignRight: true });
  const money = (bill: ReportedBill, amount: number): string => formatMoney(amount, bill.delivery.currency);
  printTable<ReportedBill>(
    [
      { title: 'Month', cell: ({ delivery }) => delivery.month },
      { title: 'Cloud', cell: ({ delivery }) => providerName(delivery.provider) },
      { title: 'Account', cell: ({ delivery }) => delivery.account },
      { title: 'Cost', cell: ({ delivery }) => delivery.costKind },
      { title: 'Through', cell: ({ delivery }) => delivery.lastDay },
      figure('Rows', ({ delivery }) => formatNumber(delivery.rows)),
      figure('Workloads', (bill) => (areWorkloadsKnown(bill.delivery) ? money(bill, bill.workloads) : 'not known')),
      figure('Overhead', (bill) => (isOverheadKnown(bill.delivery) ? money(bill, bill.overhead) : 'not known')),
      figure('DBUs', (bill) => money(bill, bill.databricksCharge)),
      figure('Other', (bill) => money(bill, bill.other)),
      figure('Total', (bill) => money(bill, bill.total)),
    ],
    bills,
  );
  if (checks.length === 0) return;
  console.log('\nDBUs that the cloud invoices, beside the usage:');
  printTable<DbuCheck>(
    [
      { title: 'Month', cell: ({ month }) => month },
      { title: 'Cloud', cell: ({ provider }) => providerName(provider) },
      { title: 'Days compared', cell: ({ own }) => (own ? `${own.from} to ${own.to}` : 'none') },
      figure('Invoiced', ({ invoiced, currency }) => formatMoney(invoiced, currency)),
      figure('At list', ({ own }) => (own ? formatMoney(own.list, own.currency) : '')),
      figure('Net', ({ own }) => (own ? formatMoney(own.net, own.currency) : '')),
      figure('Implied discount', ({ impliedDiscount: it }) => (it === null ? 'not known' : formatPercent(it, 1))),
    ],
    checks,
  );
}
