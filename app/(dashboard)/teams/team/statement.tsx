import type { ReactNode } from 'react';
import { DataTable, type Column } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { EmptyState } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { Badge } from '@/app/components/tone';
import type { View } from '@/app/components/view';
import { readTeamStatement, type TeamMonth } from '@/db/cost/close/book';
import type { Store } from '@/db/store';
import { sum } from '@/lib/base/collections';
import { formatMoney, formatNumber } from '@/lib/base/format';
import { statusInWords, type Book } from '@/lib/cost/close/book';
import { totalOfParts, type Entry } from '@/lib/cost/close/entry';
import { amountsIn, type MinorUnits } from '@/lib/cost/close/minor-units';
import { neededRatesInWords } from '@/lib/cost/close/rates';
import { productName } from '@/lib/model/product-name';

interface Props extends TeamMonth {
  /** It counts what the statement of an open month shows. */
  store: Store;
  view: View;
}

/** Nothing is shown for an open month in which the team has neither cost nor adjustments. */
export function StatementSection({ store, view, team, month }: Props): ReactNode {
  const statement = readTeamStatement(store, { team, month });
  const { entries, closing, cloud, missingRates } = statement;
  if (entries.length === 0 && missingRates.length === 0 && !closing) return null;
  const costCentres = [...new Set(entries.flatMap(({ costCentre }) => costCentre ?? []))];
  const description = [
    statusInWords(statement),
    closing && 'The rest of this page shows today’s figures.',
    !cloud && 'This is Databricks’ charge alone: the ledger adds the cloud’s.',
    costCentres.length > 0 && `Cost centre: ${costCentres.join(', ')}.`,
  ];
  return (
    <Section
      title="Showback statement"
      description={description.filter(Boolean).join(' ')}
      actions={
        <>
          {closing && <Badge tone="accent">Closed</Badge>}
          {entries.length > 0 && <DownloadLinks name="statement" view={view} values={{ month }} />}
        </>
      }
    >
      {missingRates.length > 0 ? (
        <EmptyState title="A rate is missing">{neededRatesInWords(missingRates)}</EmptyState>
      ) : entries.length === 0 ? (
        <EmptyState title="Nothing was booked">Any cost since is an adjustment in the next open month.</EmptyState>
      ) : (
        <StatementTable statement={statement} team={team} />
      )}
    </Section>
  );
}

function StatementTable({ statement, team }: { statement: Book; team: string | null }): ReactNode {
  const { entries, currency, basis, cloud } = statement;
  const amountOf = amountsIn(currency);
  const money = (title: string, unitsOf: (entry: Entry) => MinorUnits, secondary = false): Column<Entry> => ({
    title,
    numeric: true,
    secondary,
    cell: (entry) => formatMoney(amountOf(unitsOf(entry)), currency),
    footer: formatMoney(amountOf(sum(entries, unitsOf)), currency),
  });
  const databricks = money(
    cloud ? 'Databricks' : basis === 'net' ? 'Net cost' : 'List cost',
    ({ parts }) => parts.databricks,
    cloud,
  );
  return (
    <DataTable
      label="Showback statement"
      rows={entries}
      columns={[
        {
          title: 'Item',
          footer: 'Total',
          cell: ({ item, shared, corrects, team: bookedAs }) => (
            <>
              {shared || corrects ? item : productName(item)}
              {corrects && corrects.basis !== basis && `, ${corrects.basis}`}
              {bookedAs !== team && <span className="block text-xs text-muted">Booked as {bookedAs}</span>}
            </>
          ),
        },
        {
          title: 'DBUs',
          numeric: true,
          secondary: cloud,
          cell: ({ usage }) => usage && formatNumber(usage.dbus, 1),
          footer: formatNumber(
            sum(entries, ({ usage }) => usage?.dbus ?? 0),
            1,
          ),
        },
        {
          ...databricks,
          cell: (entry) =>
            entry.usage?.unpricedDbus && entry.parts.databricks === 0 ? (
              <span className="text-muted">No price</span>
            ) : (
              databricks.cell(entry)
            ),
        },
        ...(cloud
          ? [
              money('Cloud, billed', ({ parts }) => parts.billed + parts.overhead, true),
              money('Cloud, estimated', ({ parts }) => parts.estimated, true),
              money('Total', ({ parts }) => totalOfParts(parts)),
            ]
          : []),
      ]}
    />
  );
}
