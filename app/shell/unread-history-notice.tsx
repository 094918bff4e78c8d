import type { ReactNode } from 'react';
import { Notice } from '@/app/components/notice';
import { readUnreadNotice } from '@/db/ingest/unread-history';
import type { Store } from '@/db/store';

/** Stands above every page, since any of them may reach back into it. */
export function UnreadHistoryNotice({ store }: { store: Store }): ReactNode {
  const notice = readUnreadNotice(store);
  return (
    notice && (
      <Notice tone="warn" title="History is incomplete.">
        {notice}
      </Notice>
    )
  );
}
