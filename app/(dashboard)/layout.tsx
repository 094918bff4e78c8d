import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { Announcer } from '@/app/following/announcer';
import { CutOffNotice } from '@/app/shell/cut-off-notice';
import { DataStatus } from '@/app/shell/data-status';
import { SearchField } from '@/app/shell/search-field';
import { Sidebar } from '@/app/shell/sidebar';
import { UnreadHistoryNotice } from '@/app/shell/unread-history-notice';
import { leadsNoTeam, NoTeamsNotice } from './overview/nothing-of-yours';

export default async function DashboardLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const { store, viewer, demo } = await requireViewer();
  return (
    <div className="min-h-screen lg:flex">
      <a href="#content" className="button fixed left-2 top-2 z-50 -translate-y-20 focus:translate-y-0">
        Skip to content
      </a>
      <Sidebar viewer={{ email: viewer.email, role: viewer.role }} />
      <div className="mx-auto min-w-0 max-w-7xl grow px-4 pb-16 lg:px-8 print:p-0">
        <div className="mb-6 flex min-h-14 flex-wrap items-center gap-x-6 gap-y-2 border-b py-2.5 print:mb-4 print:min-h-0 print:pt-0">
          <SearchField />
          <DataStatus store={store} demo={demo} />
        </div>
        <main
          id="content"
          tabIndex={-1}
          className="flex flex-col gap-5 outline-none focus-visible:outline-none print:block print:space-y-4"
        >
          {leadsNoTeam(viewer) && <NoTeamsNotice />}
          <CutOffNotice store={store} />
          <UnreadHistoryNotice store={store} />
          <Announcer>{children}</Announcer>
        </main>
      </div>
    </div>
  );
}
