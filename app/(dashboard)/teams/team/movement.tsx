import type { ReactNode } from 'react';
import { DataTable } from '@/app/components/data-table';
import { EmptyState } from '@/app/components/notice';
import type { Move, TeamMovement } from '@/db/cost/team-movement';
import { formatMoney } from '@/lib/base/format';

const MOST_MOVES = 8;

interface Props {
  movement: TeamMovement | null;
  currency: string;
  hrefOf(move: Move): string;
}

export function Movement({ movement, currency, hrefOf }: Props): ReactNode {
  if (!movement)
    return (
      <EmptyState title="Nothing to compare yet">
        This needs a whole day of this period, all of the period before it, and the exchange rates of both.
      </EmptyState>
    );
  if (movement.moves.length === 0) return <EmptyState title="No workload’s cost has changed" />;
  return (
    <DataTable
      label="What moved"
      rows={movement.moves.slice(0, MOST_MOVES)}
      columns={[
        { title: 'Workload', cell: (move) => move.label, href: hrefOf },
        { title: 'Before', numeric: true, secondary: true, cell: (move) => formatMoney(move.before, currency) },
        { title: 'Now', numeric: true, cell: (move) => formatMoney(move.now, currency) },
        {
          title: 'Change',
          numeric: true,
          cell: ({ change }) => (
            <span className={`font-medium ${change > 0 ? 'text-bad' : 'text-good'}`}>
              {change > 0 && '+'}
              {formatMoney(change, currency)}
            </span>
          ),
        },
      ]}
    />
  );
}
