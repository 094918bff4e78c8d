import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { DataTable } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { PageHeader } from '@/app/components/page-header';
import { Section, SideBySide } from '@/app/components/section';
import { View, type PageProps } from '@/app/components/view';
import { readInvoiceMonth } from '@/db/cost/close/invoice-month';
import { readDbuChargeChecks, readInvoiceChecks } from '@/db/cost/close/reconcile';
import { readPagedCostReport } from '@/db/cost/cost-report';
import { readUsageSpan } from '@/db/cost/usage-span';
import { formatMoney } from '@/lib/base/format';
import { daysOfMonth, formatMonth } from '@/lib/base/time';
import { hasRole } from '@/lib/model/viewer';
import { CostTable } from '../cost/cost-table';
import { explorerHref, monthOfView } from '../cost/cost-view';
import { MonthPicker } from '../cost/month-picker';
import { NothingLoaded } from '../data/missing-data';
import { CloudSection } from './cloud-section';
import { AmountSection, DbuChargesSection, InvoicesSection } from './invoice-sections';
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
  const { bySku } = figures;
  const invoices = { view, month, checks: readInvoiceChecks(store, month), mayEdit: hasRole(viewer, 'admin') };
  const { currency } = bySku;
  const weight = ({ subtotal }: InvoiceStep) => (subtotal ? 'font-semibold' : '');
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="From list price to what Databricks and your clouds bill you."
        actions={<MonthPicker view={view} span={span} month={month} />}
      />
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
      <InvoicesSection {...invoices} />
      <SideBySide>
        <AmountSection {...invoices} />
        <CloudSection store={store} range={range} />
      </SideBySide>
      <DbuChargesSection checks={readDbuChargeChecks(store, month)} />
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
