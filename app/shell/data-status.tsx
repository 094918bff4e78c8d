import type { ReactNode } from 'react';
import { Link } from '@/app/components/link';
import { Badge } from '@/app/components/tone';
import { BusyBadge } from '@/app/following/busy-badge';
import { readDoing } from '@/app/following/followed-jobs';
import { readPriceBasis } from '@/db/cost/price-list';
import { ROLLUP_STATE } from '@/db/cost/rollup-state';
import { readSetting } from '@/db/settings';
import { readUsageSpan } from '@/db/cost/usage-span';
import { readLastRun } from '@/db/runs';
import type { Store } from '@/db/store';
import { formatCount, formatDay, formatTime } from '@/lib/base/format';
import { DAY } from '@/lib/base/time';
import { priceBasisLabel } from '@/lib/cost/price-list';
import { isStale } from '@/lib/findings/analysis/staleness';
import { seesEverything } from '@/lib/model/viewer';

/** Stands above every page: whose data this is, how fresh, and at which prices. */
export function DataStatus({ store, demo }: { store: Store; demo: boolean }): ReactNode {
  const span = readUsageSpan(store);
  const synced = readLastRun(store, 'sync', ['done']);
  const loaded = synced ?? readLastRun(store, 'import', ['done']);
  const syncFailed = span !== null && readLastRun(store, 'sync', ['done', 'failed'])?.outcome === 'failed';
  const age = span && !demo && isStale(span.newestEnd, Date.now()) ? Date.now() - span.newestEnd : null;
  const doing = readDoing(store);
  const facts = [
    span ? `Usage up to ${formatDay(span.lastDay)}` : 'No usage loaded yet',
    !demo && loaded?.finishedAt && `${synced ? 'Synced' : 'Imported'} ${formatTime(loaded.finishedAt)}`,
  ];
  return (
    <aside
      aria-label="About this data"
      className="flex min-w-0 flex-1 basis-64 flex-wrap items-center gap-x-3 gap-y-1.5 text-xs text-muted sm:justify-end md:flex-nowrap print:justify-between"
    >
      <p className="sm:text-right print:text-left">
        {facts.filter(Boolean).join(' · ')}
        {/* A page that counts another total says so beside its switch. */}
        {span && (
          <span className="[body:has([data-total]:not([data-total=list]))_&]:hidden">
            {` · ${priceBasisLabel({ ...readSetting(store, ROLLUP_STATE), ...readPriceBasis(store) })}`}
          </span>
        )}
      </p>
      {doing && <BusyBadge doing={doing} />}
      {demo && (
        <p className="flex shrink-0 items-center gap-2">
          <Badge tone="accent">Demo data</Badge>
          {seesEverything(store.scope) && (
            <Link href="/data" className="link print:hidden">
              Use your own
            </Link>
          )}
        </p>
      )}
      {(syncFailed || age !== null) && (
        <Link href={!seesEverything(store.scope) ? '/' : '/data'} className="shrink-0 hover:underline">
          <Badge tone="warn">
            Stale:{' '}
            {age === null || syncFailed ? 'the last sync failed' : `${formatCount(Math.floor(age / DAY), 'day')} old`}
          </Badge>
        </Link>
      )}
    </aside>
  );
}
