import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { DataTable, type Column } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { FieldRow, TextField } from '@/app/components/fields';
import { Link } from '@/app/components/link';
import { Section } from '@/app/components/section';
import type { View } from '@/app/components/view';
import type { DbuChargeCheck, InvoiceCheck } from '@/db/cost/close/reconcile';
import { formatMoney, formatNumber } from '@/lib/base/format';
import { formatMonth, type Month } from '@/lib/base/time';
import { versionOf } from '@/lib/base/version';
import { CENT_PLACES } from '@/lib/cost/amounts';
import { amountWantedFor, subjectInWords, type Reconciliation } from '@/lib/cost/close/invoices';
import { decimalsOf } from '@/lib/cost/close/minor-units';
import { providerName } from '@/lib/model/cloud-bill';
import { saveInvoice } from './actions';

function reconciliationColumns<Row extends Reconciliation>(theirTitle: string): Column<Row>[] {
  const money = (title: string, field: 'ours' | 'theirs' | 'gap', without: (row: Row) => string): Column<Row> => ({
    title,
    numeric: true,
    cell(row) {
      const amount = row[field];
      return amount === null ? (
        <span className="whitespace-normal text-muted">{without(row)}</span>
      ) : (
        formatMoney(amount, row.currency)
      );
    },
  });
  return [
    money('Our figure', 'ours', ({ missingRate: rate }) =>
      rate ? `No rate from ${rate.from} to ${rate.to}` : 'Not loaded',
    ),
    money(theirTitle, 'theirs', ({ missingRate }) => (missingRate ? 'Unknown' : 'Not typed in')),
    money('Gap', 'gap', () => '–'),
  ];
}

interface InvoicesProps {
  view: View;
  month: Month;
  checks: InvoiceCheck[];
  mayEdit: boolean;
}

export function InvoicesSection({ view, month, checks, mayEdit }: InvoicesProps): ReactNode {
  return (
    <Section
      title="Invoices"
      description="Each is held against our figure in its own currency, and none is added to another. For Databricks ours is the net cost. For a cloud it is its whole bill at effective cost, so up-front payments show as a gap."
      actions={<DownloadLinks name="invoices" values={{ month }} />}
    >
      <DataTable
        label="Invoices"
        rows={checks}
        columns={[
          {
            title: 'Invoice for',
            cell: ({ subject }) => subjectInWords(subject),
            href: ({ subject }) => (mayEdit && checks.length > 1 ? `${view.href({ month, subject })}#amount` : null),
          },
          ...reconciliationColumns<InvoiceCheck>('Invoice'),
        ]}
      />
    </Section>
  );
}

export function AmountSection({ view, month, checks, mayEdit }: InvoicesProps): ReactNode {
  const chosen = checks.find(({ subject }) => subject === view.text('subject')) ?? (checks[0] as InvoiceCheck);
  const { subject, currency, theirs } = chosen;
  return (
    <Section
      id="amount"
      title="Invoice amount"
      description={
        <>
          <strong className="font-semibold text-ink">
            {subjectInWords(subject)}, {formatMonth(month)}.
          </strong>{' '}
          Type in {amountWantedFor(subject)}, or nothing to clear it.
          {checks.length > 1 && ' For another invoice, choose it under Invoices.'}
        </>
      }
    >
      {mayEdit ? (
        <>
          <ActionForm
            key={`${month} ${subject}`}
            action={saveInvoice}
            version={versionOf(theirs)}
            submit="Save"
            values={{ month, subject, currency }}
          >
            <FieldRow key={currency}>
              <TextField
                label={`Amount in ${currency}`}
                name="amount"
                inputMode="decimal"
                autoComplete="off"
                defaultValue={theirs?.toFixed(Math.min(decimalsOf(currency), CENT_PLACES))}
              />
              <TextField
                label="Or in the currency"
                name="other currency"
                hint={`Only if the invoice is not in ${currency}.`}
                maxLength={3}
              />
            </FieldRow>
          </ActionForm>
          <p className="text-xs text-muted">
            Your contract’s rates go under <Link href="/settings/discounts">Discounts</Link>, and exchange rates under{' '}
            <Link href="/settings/currencies">Currencies</Link>.
          </p>
        </>
      ) : (
        <p className="text-muted">Only an admin can change it.</p>
      )}
    </Section>
  );
}

export function DbuChargesSection({ checks }: { checks: DbuChargeCheck[] }): ReactNode {
  if (checks.length === 0) return null;
  return (
    <Section
      title="DBUs on the cloud’s bill"
      description="This is the same usage as Databricks’ own figures above. It checks them, and is in no total a second time."
    >
      <DataTable
        label="DBUs on the cloud’s bill"
        rows={checks}
        columns={[
          {
            title: 'Cloud',
            cell: ({ provider, dbus }) => (
              <>
                {providerName(provider)}
                {dbus && (
                  <span className="block text-xs text-muted">
                    {formatNumber(dbus.theirs, 1)} DBU on the bill, and {formatNumber(dbus.ours, 1)} in our usage
                  </span>
                )}
              </>
            ),
          },
          ...reconciliationColumns<DbuChargeCheck>('On the bill'),
        ]}
      />
    </Section>
  );
}
