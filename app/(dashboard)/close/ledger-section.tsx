import type { ReactNode } from 'react';
import { DataTable, type Column } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Tabs } from '@/app/components/filters';
import { EmptyState } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { View } from '@/app/components/view';
import { formatMoney } from '@/lib/base/format';
import { formatMonth } from '@/lib/base/time';
import { statusInWords, type Book } from '@/lib/cost/close/book';
import { BOOKING_BASES } from '@/lib/cost/close/entry';
import { billersInWords, ledgerOf, type LedgerAmounts, type LedgerRow } from '@/lib/cost/close/ledger';
import { neededRatesInWords } from '@/lib/cost/close/rates';
import { labelWithout } from '@/lib/cost/dimensions';
import { totalNameOf } from '@/lib/cost/totals';

const BASIS_NAMES = { net: 'Net', list: 'List' };

export function LedgerSection({ book, view }: { book: Book; view: View }): ReactNode {
  const { month, basis, closing, entries, missingRates } = book;
  const tabs = BOOKING_BASES.map((its) => ({
    label: BASIS_NAMES[its],
    href: view.href({ month, basis: its }),
    current: its === basis,
  }));
  return (
    <Section
      title="Ledger"
      description={statusInWords(book)}
      actions={
        <>
          {!closing && <Tabs label="Basis" tabs={tabs} />}
          {entries.length > 0 && <DownloadLinks name="ledger" values={{ month, basis }} />}
        </>
      }
    >
      {missingRates.length > 0 ? (
        <EmptyState title="A rate is missing">{neededRatesInWords(missingRates)}</EmptyState>
      ) : entries.length === 0 ? (
        <EmptyState title={`Nothing to book in ${formatMonth(month)}`}>
          Choose another month, or load its usage.
        </EmptyState>
      ) : (
        <>
          <LedgerTable book={book} />
          <p className="text-xs text-muted">{billersInWords(book)}</p>
        </>
      )}
    </Section>
  );
}

function LedgerTable({ book }: { book: Book }): ReactNode {
  const { month, currency, basis } = book;
  const { rows, total } = ledgerOf(book);
  const statementOf = ({ team }: LedgerRow) =>
    new View('/teams/team', {
      name: team ?? '',
      month,
      total: totalNameOf({ cloud: true, net: basis === 'net' }),
    }).href();
  const money = (
    title: string,
    field: keyof LedgerAmounts,
    of: [keyof LedgerAmounts, string][] = [],
  ): Column<LedgerRow> => {
    const cell = (amounts: LedgerAmounts) => (
      <>
        {formatMoney(amounts[field], currency)}
        {of.map(
          ([part, word]) =>
            amounts[part] !== 0 && (
              <span key={part} className="block text-xs font-normal text-muted">
                {formatMoney(amounts[part], currency)} {word}
              </span>
            ),
        )}
      </>
    );
    return { title, numeric: true, secondary: field !== 'total', cell, footer: cell(total) };
  };
  return (
    <DataTable
      label="Ledger"
      rows={rows}
      columns={[
        {
          title: 'Team',
          href: statementOf,
          footer: 'Total',
          cell: (row) => (
            <>
              {row.team ?? labelWithout('team')}
              {row.corrects && (
                <span className="block text-xs font-normal text-warn">
                  Adjustment of {formatMonth(row.corrects)}
                  {row.basis !== basis && `, ${row.basis}`}
                </span>
              )}
            </>
          ),
        },
        { title: 'Cost centre', cell: ({ costCentre }) => costCentre ?? <span className="text-muted">None</span> },
        money('Databricks', 'databricks'),
        money('Cloud', 'cloud', [
          ['estimatedInCloud', 'estimated'],
          ['overheadInCloud', 'overhead'],
        ]),
        money('Shared', 'shared', [
          ['estimatedInShared', 'estimated'],
          ['overheadInShared', 'overhead'],
        ]),
        money('Total', 'total'),
      ]}
    />
  );
}
