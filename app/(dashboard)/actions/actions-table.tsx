import type { ComponentProps, ReactNode } from 'react';
import { DataTable } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import { OwnerCell } from '@/app/components/owner-cell';
import { Badge } from '@/app/components/tone';
import type { NetSavings } from '@/db/findings/net-savings';
import type { PlannedAction } from '@/db/fixes/read-actions';
import { formatCount } from '@/lib/base/format';
import { isSetAside, statusOf } from '@/lib/findings/life';
import { workloadLabel } from '@/lib/model/subject';
import { actionHref, kindName } from '../findings/names';
import { SavingCell } from '../findings/saving';
import { ProgressLine } from '../findings/life/progress';
import { Pickable } from '../findings/life/selection';

const MOST_CHANGES = 3;

interface Props {
  label: string;
  sorting?: ComponentProps<typeof DataTable>['sorting'];
  actions: PlannedAction[];
  currency: string;
  net?: NetSavings;
}

export function ActionsTable({ actions, currency, net, ...table }: Props): ReactNode {
  return (
    <DataTable
      {...table}
      rows={actions}
      columns={[
        { title: 'Action', sort: 'name', cell: (action) => <ActionCell action={action} /> },
        {
          title: 'Owner',
          sort: 'owner',
          secondary: true,
          cell: ({ subject }) => <OwnerCell owner={subject.owner} team={subject.team} />,
        },
        {
          title: 'Saving a month',
          sort: 'saving',
          numeric: true,
          cell: (action) => (
            <SavingCell {...{ currency, net }} findings={action.findings} confidence={action.confidence} />
          ),
        },
      ]}
    />
  );
}

function ActionCell({ action }: { action: PlannedAction }): ReactNode {
  const { key, subject, findings, changes, severe, monthlySaving } = action;
  const [name, { life }] = [workloadLabel(subject.ref), findings[0]];
  const shown = changes.filter(({ later }) => !later).slice(0, MOST_CHANGES);
  const more = changes.length - shown.length;
  return (
    <Pickable rowKey={key} name={name}>
      <Link
        href={actionHref(action, isSetAside(life) || life.state !== 'open' ? statusOf(life) : undefined)}
        className="font-medium hover:text-accent hover:underline"
      >
        {name}: <span className="font-normal">{findings[0].title}</span>
      </Link>{' '}
      {severe && monthlySaving === 0 && <Badge tone="bad">Severe</Badge>}
      <ul className={`mt-0.5 max-w-2xl text-muted ${shown.length > 1 ? 'ml-4 list-disc' : ''}`}>
        {shown.map(({ text, findings: [first] }) => (
          <li key={first}>
            <span className="max-md:line-clamp-2">{text}</span>
          </li>
        ))}
      </ul>
      <p className="mt-0.5 text-xs text-muted">
        {kindName(subject.ref.kind)} · {formatCount(findings.length, 'finding')}
        {more > 0 && ` · ${formatCount(more, 'more change')}`}
      </p>
      <ProgressLine lives={findings.map(({ life }) => life)} />
    </Pickable>
  );
}
