import type { ReactNode } from 'react';
import type { ActionChange } from '@/lib/fixes/plan/settle-changes';

/** `combined` says that a combined fix stands near it, which not every change can be part of. */
export function ChangeList({ changes, combined }: { changes: ActionChange[]; combined?: boolean }): ReactNode {
  return (
    <ol className={`space-y-1.5 [overflow-wrap:anywhere] ${changes.length > 1 ? 'ml-5 list-decimal' : ''}`}>
      {changes.map(({ text, later, change, findings: [first] }) => (
        <li key={first}>
          {later && <strong className="font-semibold">Later: </strong>}
          {text}
          {later && <span className="text-muted"> {later}</span>}
          {combined && !change && !later && (
            <span className="text-muted"> Do this separately: the fix below leaves it out.</span>
          )}
        </li>
      ))}
    </ol>
  );
}
