import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { DataTable } from '@/app/components/data-table';
import { Section } from '@/app/components/section';
import type { LockedOutReader } from '@/lib/alerts/locked-out';
import { addAccount } from './actions';

const MOST_LISTED = 25;

export function LockedOutSection({ readers }: { readers: LockedOutReader[] }): ReactNode {
  if (readers.length === 0) return null;
  return (
    <Section
      id="locked-out"
      title="They cannot open their findings"
      description="Digests go to these people, whose links will not let them in unless a sign-in group does. Invite them, or set BRICKWATCH_ALLOWED_DOMAINS to let all owners in."
    >
      <DataTable<LockedOutReader>
        label="They cannot open their findings"
        rows={readers.slice(0, MOST_LISTED)}
        columns={[
          { title: 'Recipient', cell: ({ address }) => address },
          { title: 'Findings', numeric: true, secondary: true, cell: ({ findings }) => findings },
          {
            title: 'Actions',
            numeric: true,
            cell: ({ address, isUser, teams }) =>
              isUser ? (
                `Edit them, to make them a lead of ${teams.join(', ')}`
              ) : (
                <ActionForm
                  key={address}
                  action={addAccount}
                  submit={teams.length > 0 ? `Invite as lead of ${teams.join(', ')}` : 'Invite as owner'}
                  look="plain"
                  values={{ email: address, role: teams.length > 0 ? 'team-lead' : 'owner', teams: teams.join('\n') }}
                />
              ),
          },
        ]}
      />
      {readers.length > MOST_LISTED && <p className="text-muted">And {readers.length - MOST_LISTED} more.</p>}
    </Section>
  );
}
