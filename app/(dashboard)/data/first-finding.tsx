import type { ReactNode } from 'react';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { readUsageSpan } from '@/db/cost/usage-span';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import { readFirstLoadTime } from '@/db/runs';
import { readUnreadBefore } from '@/db/ingest/unread-history';
import type { Store } from '@/db/store';
import { formatRoughMoney } from '@/lib/base/format';
import { DAY } from '@/lib/base/time';
import type { TotalName } from '@/lib/cost/totals';
import { actionPath, savingIn, type ReviewedAction } from '@/lib/reports/review/review';

interface Props {
  store: Store;
  /** The one worth most. */
  action: ReviewedAction;
  total: TotalName;
  currency: string;
}

/** Stands on the Data page, where a first upload may have ended. */
export function DataIsIn({ store }: { store: Store }): ReactNode {
  if (!readLastAnalysis(store) || !readUsageSpan(store) || !isFirstDay(store) || readUnreadBefore(store)) return null;
  return (
    <Notice tone="good" title="Your usage is in.">
      <Link href="/">See where the money goes</Link>, or add more below.
    </Notice>
  );
}

/** The last step of the first run, shown for a day. */
export function FirstFinding({ store, action, total, currency }: Props): ReactNode {
  if (!isFirstDay(store)) return null;
  const monthlySaving = savingIn({ total }, action);
  return (
    <Notice tone="good" title="Start here.">
      {action.name}: {action.reasons[0]?.title}.{' '}
      {monthlySaving > 0 && `Fixing it could save ${formatRoughMoney(monthlySaving, currency)} a month. `}
      <Link href={actionPath(action)}>See why, and what to change</Link>
    </Notice>
  );
}

function isFirstDay(store: Store): boolean {
  return Date.now() - (readFirstLoadTime(store) ?? Date.now()) <= DAY;
}
