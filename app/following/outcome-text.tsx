import type { ReactNode } from 'react';
import { formatCount } from '@/lib/base/format';
import type { Outcome } from './outcome';

const NOTICES_UNFOLDED = 3;

/** Goes beside a form's button. */
export function OutcomeText({ outcome, pending }: { outcome: Outcome | null; pending?: boolean }): ReactNode {
  if (!outcome) return null;
  const notices = outcome.notices?.map((notice, index) => (
    <p key={index} className="text-warn">
      {notice}
    </p>
  ));
  return (
    <div className="space-y-1 whitespace-pre-line text-left [overflow-wrap:anywhere]">
      <p className={pending ? 'text-muted' : outcome.ok ? 'text-good' : 'text-bad'}>{outcome.message}</p>
      {notices?.slice(0, NOTICES_UNFOLDED)}
      {notices && notices.length > NOTICES_UNFOLDED && (
        <details className="space-y-1">
          <summary className="text-muted">{formatCount(notices.length - NOTICES_UNFOLDED, 'more notice')}</summary>
          {notices.slice(NOTICES_UNFOLDED)}
        </details>
      )}
    </div>
  );
}
