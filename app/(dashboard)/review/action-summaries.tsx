import type { ReactNode } from 'react';
import { DataTable } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import { OwnerCell } from '@/app/components/owner-cell';
import { formatRoughMoney } from '@/lib/base/format';
import type { TotalName } from '@/lib/cost/totals';
import { actionPath, bySavingIn, savingIn, type ReviewedAction } from '@/lib/reports/review/review';
import { findingHref } from '../findings/names';

const MOST_CHANGES = 3;

interface Props {
  label: string;
  actions: ReviewedAction[];
  currency: string;
  total: TotalName;
}

/** One row for each workload: what to do, why, and one saving. */
export function ActionSummaries({ label, actions, currency, total }: Props): ReactNode {
  return (
    <DataTable<ReviewedAction>
      label={label}
      rows={bySavingIn({ total }, actions)}
      columns={[
        { title: 'Action', cell: (action) => <Summary action={action} /> },
        { title: 'Owner', cell: ({ owner }) => <OwnerCell owner={owner} />, secondary: true },
        {
          title: 'Saving a month',
          numeric: true,
          cell: (action) =>
            action.monthlySaving === 0 ? (
              '–'
            ) : (
              <strong>{formatRoughMoney(savingIn({ total }, action), currency)}</strong>
            ),
        },
      ]}
    />
  );
}

function Summary({ action }: { action: ReviewedAction }): ReactNode {
  const { name, changes, reasons } = action;
  const more = changes.length - MOST_CHANGES;
  return (
    <>
      <Link href={actionPath(action)} className="font-medium hover:text-accent hover:underline">
        {name}
      </Link>
      <ul className={`mt-0.5 max-w-2xl ${changes.length > 1 ? 'list-disc pl-4 marker:text-muted' : ''}`}>
        {changes.slice(0, MOST_CHANGES).map((change) => (
          <li key={change}>{change}</li>
        ))}
        {more > 0 && <li className="text-muted">And {more} more.</li>}
      </ul>
      <p className="mt-0.5 flex max-w-2xl flex-wrap items-baseline gap-x-3 text-xs text-muted">
        Why:
        {reasons.map((reason) => (
          <Link
            key={reason.key}
            href={findingHref(reason)}
            className="py-1 underline decoration-muted/40 underline-offset-2 hover:text-accent"
          >
            {reason.title}
          </Link>
        ))}
      </p>
    </>
  );
}
