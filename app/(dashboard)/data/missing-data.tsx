import type { ReactNode } from 'react';
import { readViewer, requireViewer } from '@/app/access/viewer';
import { Link } from '@/app/components/link';
import { EmptyState, Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { readSummaryNotice } from '@/db/cost/summarized-days';
import { readLoadedTables } from '@/db/ingest/imports';
import type { Store } from '@/db/store';
import type { DayRange } from '@/lib/base/time';
import { hasRole } from '@/lib/model/viewer';

/** A whole page, for a store without usage. */
export async function NothingLoaded({ title }: { title: string }): Promise<ReactNode> {
  const { viewer } = await requireViewer();
  return (
    <>
      <PageHeader title={title} />
      <EmptyState title="No usage is loaded yet">
        {hasRole(viewer, 'finops') ? (
          <>
            <Link href="/">Upload a file or connect a workspace</Link>, and this page fills by itself.
          </>
        ) : (
          'This page fills once an admin or a FinOps analyst has loaded some.'
        )}
      </EmptyState>
    </>
  );
}

const METRICS = 'compute.node_timeline';

export function MetricsNotice({ store }: { store: Store }): ReactNode {
  if (readLoadedTables(store).some(({ table, rows }) => table === METRICS && rows > 0)) return null;
  return (
    <Notice tone="accent" title="No CPU or memory metrics are loaded.">
      Cost is shown without them, but idle time and sizing need <span className="code">{METRICS}</span>.{' '}
      <Link href="/data">Add it</Link>
    </Notice>
  );
}

export function SummaryNotice({ store, range }: { store: Store; range?: DayRange }): ReactNode {
  const notice = readSummaryNotice(store, range);
  return notice && <Notice tone="accent">{notice}</Notice>;
}

/** Plain words for those who may not open the data page. */
export async function DataLink({ children }: { children: ReactNode }): Promise<ReactNode> {
  const viewer = await readViewer();
  return viewer && hasRole(viewer, 'finops') ? <Link href="/data">{children}</Link> : children;
}
