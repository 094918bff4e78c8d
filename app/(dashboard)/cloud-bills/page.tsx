import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { DataTable, type Column } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { EmptyState, Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import { View, type PageProps } from '@/app/components/view';
import { readDbuChecks, readReportedBills, type ReportedBill } from '@/db/cost/cloud-bill-report';
import { capitalised, formatCount, formatDay, formatMoney, formatShare } from '@/lib/base/format';
import { daysOfMonth, formatMonth } from '@/lib/base/time';
import { areWorkloadsKnown, billName, billWarnings, isOverheadKnown } from '@/lib/ingest/cloud-bills/bill-words';
import { PURCHASE_NAMES } from '@/lib/ingest/cloud-bills/breakdown';
import { providerName } from '@/lib/model/cloud-bill';
import { BillSources } from './bill-sources';
import { DbuChecks } from './dbu-checks';

export const metadata = { title: 'Cloud bills' };

const BILLS_SHOWN = 24;
const NOT_KNOWN = <span className="text-muted">Not known</span>;

export default async function CloudBillsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store } = await requireViewer('finops');
  const view = new View('/cloud-bills', await searchParams);
  const bills = readReportedBills(store, 2).sort((a, b) => b.delivery.month.localeCompare(a.delivery.month));
  const chosen = bills.find((bill) => keyOf(bill) === view.text('bill')) ?? bills[0];
  // Those of the bill that is shown, or else of the newest that has any.
  const warned = [chosen, ...bills].find((bill) => bill && billWarnings(bill.delivery).length > 0);
  const warnings = warned ? billWarnings(warned.delivery) : [];
  const paging = view.paging(BILLS_SHOWN);
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="What the clouds really charged, and how much of it is Databricks."
      />
      {chosen ? (
        <>
          {warnings.map((warning) => (
            <Notice key={warning} tone="warn">
              {warning}
            </Notice>
          ))}
          <Destinations bill={chosen} />
          <Section
            title="Every month"
            description="Effective cost: a reservation or savings plan is spread over the hours that it covers."
            actions={<DownloadLinks name="cloud-bills" />}
          >
            <DataTable
              label="Cloud bills by month"
              rows={bills.slice(paging.offset, paging.offset + paging.limit)}
              columns={columnsOf(view)}
            />
            <Pager view={view} paging={paging} total={bills.length} />
          </Section>
          <DbuChecks checks={readDbuChecks(store).reverse()} />
        </>
      ) : (
        <EmptyState title="No cloud bill is stored">
          Until one is, VMs are estimated at on-demand prices. Upload yours on the <Link href="/data">Data page</Link>.
        </EmptyState>
      )}
      <Section title="Where to get a bill">
        <BillSources />
      </Section>
    </>
  );
}

/** It outlasts a new delivery of the month, unless two exports share an account. */
function keyOf({ delivery: { provider, account, month, currency, members } }: ReportedBill): string {
  return [provider, month, account, currency, members[0]].filter(Boolean).join(' ');
}

function columnsOf(view: View): Column<ReportedBill>[] {
  const money = (title: string, part: 'overhead' | 'databricksCharge' | 'other' | 'total'): Column<ReportedBill> => ({
    title,
    numeric: true,
    secondary: part !== 'total',
    cell: (bill) =>
      part === 'overhead' && !isOverheadKnown(bill.delivery)
        ? NOT_KNOWN
        : formatMoney(bill[part], bill.delivery.currency),
  });
  return [
    {
      title: 'Bill',
      cell: (bill) => {
        const { month, provider, account, lastDay, costKind, missingTags } = bill.delivery;
        const notes = [
          account,
          lastDay < daysOfMonth(month).to && `through ${formatDay(lastDay)}`,
          costKind === 'actual' && 'actual cost',
          missingTags.length > 0 && 'tags missing',
        ];
        return (
          <>
            <Link href={view.href({ bill: keyOf(bill) })}>
              {formatMonth(month)}, {providerName(provider)}
            </Link>
            <p className="mt-0.5 text-xs text-muted">{notes.filter(Boolean).join(' · ')}</p>
          </>
        );
      },
    },
    {
      title: 'Workloads',
      numeric: true,
      cell: ({ delivery, workloads }) =>
        areWorkloadsKnown(delivery) ? formatMoney(workloads, delivery.currency) : NOT_KNOWN,
    },
    money('Overhead', 'overhead'),
    money('Invoiced DBUs', 'databricksCharge'),
    money('Not Databricks', 'other'),
    money('Total', 'total'),
  ];
}

/** Where one month's money went. */
function Destinations({ bill }: { bill: ReportedBill }): ReactNode {
  const { delivery, total } = bill;
  const known = areWorkloadsKnown(delivery);
  const rows: { label: string; note?: string; amount: number | null }[] = [
    ...bill.purchases.map(([purchase, amount]) => ({ label: `Workloads: ${PURCHASE_NAMES[purchase]}`, amount })),
    ...(known ? [] : [{ label: 'Workloads', note: 'Their cost is somewhere in the rows below.', amount: null }]),
    { label: 'Overhead', note: 'Databricks’ resources that belong to no workload.', amount: bill.overhead },
    {
      label: 'Invoiced DBUs',
      note: 'Databricks’ own charge, where the cloud bills it.',
      amount: bill.databricksCharge,
    },
    { label: known ? 'Not Databricks' : 'Not tagged as Databricks', note: 'Only its sum is kept.', amount: bill.other },
  ];
  return (
    <Section
      title={capitalised(billName(delivery))}
      description={`${formatCount(delivery.rows, 'row')}, from ${formatDay(delivery.firstDay)} to ${formatDay(delivery.lastDay)}.`}
    >
      <DataTable
        label="Where the month’s money went"
        rows={rows.filter(({ amount }) => amount !== 0)}
        columns={[
          {
            title: 'Went to',
            bar: ({ amount }) => amount ?? 0,
            footer: 'Total',
            cell: ({ label, note }) => (
              <>
                {label}
                {note && <span className="text-xs block text-muted">{note}</span>}
              </>
            ),
          },
          {
            title: 'Share',
            numeric: true,
            secondary: true,
            cell: ({ amount }) => (amount !== null && total > 0 ? formatShare(amount / total) : ''),
          },
          {
            title: 'Cost',
            numeric: true,
            footer: formatMoney(total, delivery.currency),
            cell: ({ amount }) => (amount === null ? NOT_KNOWN : formatMoney(amount, delivery.currency)),
          },
        ]}
      />
    </Section>
  );
}
