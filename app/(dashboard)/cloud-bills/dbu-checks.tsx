import type { ReactNode } from 'react';
import { DataTable, type Column } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Section } from '@/app/components/section';
import type { DbuCheck } from '@/db/cost/cloud-bill-report';
import { formatDay, formatMoney, formatNumber, formatPercent } from '@/lib/base/format';
import { formatMonth } from '@/lib/base/time';
import { providerName } from '@/lib/model/cloud-bill';

/** The two sides are delivered at different hours, so they seldom agree to the last DBU. */
const TOLERANCE = 0.02;

const COLUMNS: Column<DbuCheck>[] = [
  {
    title: 'Month',
    cell: (check) => (
      <>
        <p className="font-medium">
          {formatMonth(check.month)}, {providerName(check.provider)}
        </p>
        <p className="mt-0.5 text-xs text-muted">{noteOn(check)}</p>
      </>
    ),
  },
  { title: 'Invoiced', numeric: true, cell: ({ invoiced, currency }) => formatMoney(invoiced, currency) },
  {
    title: 'Usage at list',
    numeric: true,
    secondary: true,
    cell: ({ own }) => own && formatMoney(own.list, own.currency),
  },
  {
    title: 'After your discounts',
    numeric: true,
    secondary: true,
    cell: ({ own }) => own && formatMoney(own.net, own.currency),
  },
  {
    title: 'Implied discount',
    numeric: true,
    cell: ({ impliedDiscount }) =>
      impliedDiscount === null ? <span className="text-muted">Not known</span> : formatPercent(impliedDiscount, 1),
  },
];

export function DbuChecks({ checks }: { checks: DbuCheck[] }): ReactNode {
  if (checks.length === 0) return null;
  return (
    <Section
      title="DBUs that the cloud invoices"
      description="They are in Databricks’ usage too, so no total counts them twice. Here they check that usage."
      actions={<DownloadLinks name="dbu-check" />}
    >
      <DataTable label="Invoiced DBUs beside the usage" rows={checks} columns={COLUMNS} />
    </Section>
  );
}

function noteOn({ own, currency, invoicedDbus, impliedDiscount }: DbuCheck): string {
  if (!own) return 'The stored usage cannot be held against this bill: it is of other days, or of several invoices.';
  const days = `${formatDay(own.from)} to ${formatDay(own.to)}.`;
  if (own.unpricedDbus > 0) return `${days} ${formatNumber(own.unpricedDbus)} DBU have no list price.`;
  if (impliedDiscount === null && currency !== own.currency)
    return `${days} Enter a rate from ${currency} to ${own.currency} under Settings, Currencies.`;
  if (invoicedDbus !== null && Math.abs(invoicedDbus - own.dbus) > TOLERANCE * own.dbus)
    return `${days} The bill has ${formatNumber(invoicedDbus)} DBU and the usage ${formatNumber(own.dbus)}, so one of them lacks a workspace or some hours.`;
  return (impliedDiscount ?? 0) < -TOLERANCE ? `${days} More was invoiced than the stored usage comes to.` : days;
}
