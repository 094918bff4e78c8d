import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { DataTable } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { TextField } from '@/app/components/fields';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section, SideBySide } from '@/app/components/section';
import { View, type PageProps } from '@/app/components/view';
import { readPagedCostReport } from '@/db/cost/cost-report';
import { readInvoiceMonth } from '@/db/cost/invoice-month';
import { readUsageSpan } from '@/db/cost/usage-span';
import { formatMoney, formatNumber, formatRoughMoney } from '@/lib/base/format';
import { daysOfMonth, formatMonth } from '@/lib/base/time';
import { NODE_TABLE_BASIS } from '@/lib/cost/nodes/catalog';
import { hasRole } from '@/lib/model/viewer';
import { CostTable } from '../cost/cost-table';
import { explorerHref, monthOfView } from '../cost/cost-view';
import { MonthPicker } from '../cost/month-picker';
import { NothingLoaded } from '../data/missing-data';
import { saveInvoice } from './actions';
import { stepsOf, type InvoiceStep } from './steps';

export const metadata = { title: 'Invoice' };

export default async function InvoicePage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store, viewer } = await requireViewer('finops');
  const view = new View('/invoice', await searchParams);
  const span = readUsageSpan(store);
  if (!span) return <NothingLoaded title={metadata.title} />;
  const month = monthOfView(view, span);
  const range = daysOfMonth(month);
  const figures = readInvoiceMonth(store, month, Date.now());
  const { bySku, invoice, vm } = figures;
  const { currency } = bySku;
  const weight = ({ subtotal }: InvoiceStep) => (subtotal ? 'font-semibold' : '');
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="From list price to what Databricks bills you."
        actions={<MonthPicker view={view} span={span} month={month} />}
      />
      {invoice?.gap === null && (
        <Notice tone="warn">
          The invoice was typed in as {formatMoney(invoice.amount, invoice.currency)}, but prices are now in {currency}.
          Enter it again in {currency}.
        </Notice>
      )}
      <Section title={formatMonth(month)} actions={<DownloadLinks name="invoice" view={view} />}>
        <DataTable
          label="From list price to invoice"
          rows={stepsOf(figures)}
          columns={[
            {
              title: 'Step',
              cell: (step) => (
                <>
                  <span className={weight(step)}>{step.label}</span>
                  <span className="block text-xs text-muted">{step.note}</span>
                </>
              ),
            },
            {
              title: 'Amount',
              numeric: true,
              cell: (step) =>
                typeof step.amount === 'string' ? (
                  <span className="text-muted">{step.amount}</span>
                ) : (
                  <span className={weight(step)}>{formatMoney(step.amount, currency)}</span>
                ),
            },
          ]}
        />
      </Section>
      <SideBySide>
        <Section title="Invoice amount" description="Type in the month’s usage charge, before tax, to see the gap.">
          {hasRole(viewer, 'admin') ? (
            <>
              <ActionForm key={month} action={saveInvoice} submit="Save" values={{ month }}>
                <TextField
                  label={`Amount in ${currency}`}
                  name="amount"
                  inputMode="decimal"
                  autoComplete="off"
                  defaultValue={invoice?.gap === null ? '' : invoice?.amount.toFixed(2)}
                />
              </ActionForm>
              <p className="text-xs text-muted">
                Your contract’s rates go under <Link href="/settings/discounts">Discounts</Link>.
              </p>
            </>
          ) : (
            <p className="text-muted">Only an admin can change it.</p>
          )}
        </Section>
        <Section title="Cloud VM estimate" description="Your cloud bills these. They are in no figure above.">
          <p className="text-2xl font-semibold tracking-tight">
            {vm.usd === 0 && vm.unknownDbus > 0 ? 'Unknown' : formatRoughMoney(vm.usd)}
          </p>
          <p className="text-xs text-muted">
            Node hours of classic compute and of pools’ idle VMs, at {NODE_TABLE_BASIS}, or at your own VM prices where
            set. Reservations, disks and clusters’ spot discounts are left out
            {vm.unknownDbus > 0 && `, as are ${formatNumber(vm.unknownDbus)} DBU on unknown nodes`}.
          </p>
        </Section>
      </SideBySide>
      {bySku.rows.length > 0 && (
        <Section title="By SKU" actions={<DownloadLinks name="cost" values={{ ...range, by: 'sku' }} />}>
          <CostTable
            view={view}
            by="sku"
            report={readPagedCostReport(store, { ...range, by: 'sku', cents: true })}
            hrefOf={({ key }) => explorerHref(range, 'workload', { sku: key })}
          />
        </Section>
      )}
    </>
  );
}
