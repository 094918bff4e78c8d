import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { DataTable } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { View, type PageProps } from '@/app/components/view';
import { listCloses, nextOpenMonth, readClosedMonths, type MonthClose } from '@/db/cost/close/closes';
import { readUsageSpan } from '@/db/cost/usage-span';
import { formatMoney, formatTime } from '@/lib/base/format';
import { formatMonth } from '@/lib/base/time';
import { amountsIn } from '@/lib/cost/close/minor-units';
import { MonthPicker } from '../cost/month-picker';
import { NothingLoaded } from '../data/missing-data';
import { ChangedSince, CloseSection, ReopenSection } from './close-sections';
import { bookOfView } from './close-view';
import { LedgerSection } from './ledger-section';

export const metadata = { title: 'Close' };

export default async function ClosePage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store } = await requireViewer('finops');
  const view = new View('/close', await searchParams);
  const [span, closes, closed] = [readUsageSpan(store), listCloses(store), readClosedMonths(store)];
  if (!span && closes.length === 0) return <NothingLoaded title={metadata.title} />;
  const book = bookOfView(store, view);
  const others = [...closed.keys()].flatMap((month) => [month, nextOpenMonth(closed, month)]);
  return (
    <>
      <PageHeader
        title={metadata.title}
        description={
          <>
            What each team is charged for a month, ready to book. Hold it against{' '}
            <Link href={`/invoice?month=${book.month}`}>the invoices</Link> first.
          </>
        }
        actions={<MonthPicker view={view} span={span} month={book.month} others={others} />}
      />
      {book.closing && <ChangedSince store={store} book={book} />}
      <LedgerSection book={book} view={view} />
      {book.closing ? (
        <ReopenSection store={store} book={book} />
      ) : (
        <CloseSection store={store} book={book} now={Date.now()} />
      )}
      {closes.length > 0 && <History closes={closes} />}
    </>
  );
}

function History({ closes }: { closes: MonthClose[] }): ReactNode {
  const act = (at: number, by: string | null) => `${formatTime(at)}, ${by ? `by ${by}` : 'from the command line'}`;
  return (
    <Section title="History">
      <DataTable
        label="Closes"
        rows={closes}
        columns={[
          { title: 'Month', cell: ({ month }) => formatMonth(month), href: ({ month }) => `/close?month=${month}` },
          { title: 'Closed', folds: true, cell: ({ closedAt, closedBy }) => act(closedAt, closedBy) },
          {
            title: 'Reopened',
            folds: true,
            cell: ({ reopenedAt, reopenedBy, reason }) =>
              reopenedAt !== null && (
                <>
                  Reopened {act(reopenedAt, reopenedBy)}
                  <span className="block text-muted">{reason}</span>
                </>
              ),
          },
          {
            title: 'Total',
            numeric: true,
            cell: ({ total, heading: { currency }, reopenedAt }) => (
              <span className={reopenedAt === null ? '' : 'text-muted line-through'}>
                {formatMoney(amountsIn(currency)(total), currency)}
              </span>
            ),
          },
        ]}
      />
    </Section>
  );
}
