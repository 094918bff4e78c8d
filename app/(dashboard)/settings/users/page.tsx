import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { DataTable } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Facts } from '@/app/components/facts';
import { SelectField, TextAreaField, TextField } from '@/app/components/fields';
import { FilterForm } from '@/app/components/filters';
import { Link } from '@/app/components/link';
import { PageHeader } from '@/app/components/page-header';
import { Pager } from '@/app/components/pager';
import { Section, SideBySide } from '@/app/components/section';
import { Badge } from '@/app/components/tone';
import { View, type PageProps } from '@/app/components/view';
import { listUsers, type User } from '@/db/access/users';
import { readLockedOut } from '@/db/alerts/due-messages';
import { readKnownTeams } from '@/db/cost/teams';
import { readTeamDirectory } from '@/db/team-directory';
import { readSignInSettings } from '@/lib/access/sign-in-settings';
import { formatCount, formatTime } from '@/lib/base/format';
import { matcherOf } from '@/lib/base/text-search';
import { versionOf } from '@/lib/base/version';
import { describeRole, ROLE_NAMES, ROLES, type Role } from '@/lib/model/viewer';
import { addAccount, removeAccount, saveAccount } from './actions';
import { LockedOutSection } from './locked-out-section';

export const metadata = { title: 'Users' };

const MOST_TEAMS_NAMED = 30;
const GRANTORS = { hand: 'An admin', groups: 'Their groups', domain: 'Their domain' };
const RIGHTS: Record<Role, string> = {
  admin: 'everything, and the settings',
  finops: 'sees all, and sets budgets',
  'team-lead': 'sees their teams',
  owner: 'sees their own workloads',
};

export default async function UsersPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store, ownStore, demo } = await requireViewer('admin');
  const view = new View('/settings/users', await searchParams);
  const [{ namesOf }, known, paging] = [readTeamDirectory(store), readKnownTeams(store), view.paging()];
  const all = listUsers(ownStore).map((user) => ({ ...user, teams: namesOf(user.teams).sort() }));
  const missingOf = ({ teams }: User) => teams.filter((team) => !known.includes(team));
  const found = all.filter(({ email }) => matcherOf(view.text('q') ?? '')(email));
  const edited = all.find(({ id }) => id === view.text('edit'));
  return (
    <>
      <PageHeader title={metadata.title} description="A change counts at once, for open sessions and API tokens too." />
      <Section title={formatCount(found.length, 'user')} actions={<DownloadLinks name="users" />}>
        {all.length > paging.limit && (
          <FilterForm view={view} fields={['q']}>
            <TextField label="Search" name="q" type="search" defaultValue={view.text('q')} />
          </FilterForm>
        )}
        <DataTable<User>
          label="Users"
          rows={found.slice(paging.offset, paging.offset + paging.limit)}
          columns={[
            { title: 'Address', cell: ({ email }) => email, href: ({ id }) => `${view.href({ edit: id })}#user` },
            {
              title: 'Role',
              folds: true,
              cell: (user) => (
                <>
                  {describeRole(user)}{' '}
                  {missingOf(user).length > 0 && <Badge tone="warn">No such team: {missingOf(user).join(', ')}</Badge>}
                </>
              ),
            },
            { title: 'Set by', secondary: true, cell: ({ grantedBy }) => GRANTORS[grantedBy] },
            {
              title: 'Last sign-in',
              secondary: true,
              cell: ({ lastSignInAt }) => (lastSignInAt === null ? 'Never' : formatTime(lastSignInAt)),
            },
            {
              title: 'Actions',
              numeric: true,
              cell: ({ id, email }) => (
                <div className="flex flex-wrap items-center justify-end gap-x-3">
                  <Link href={`${view.href({ edit: id })}#user`}>Edit</Link>
                  <ActionForm
                    key={id}
                    action={removeAccount}
                    submit="Remove"
                    look="plain"
                    values={{ email }}
                    confirm={`Remove ${email}? Their sessions and API tokens stop working.`}
                  />
                </div>
              ),
            },
          ]}
        />
        <Pager view={view} paging={paging} total={found.length} />
      </Section>
      {!demo && <LockedOutSection readers={readLockedOut(store, process.env, Date.now())} />}
      <SideBySide>
        <UserForm key={edited?.id} user={edited} teams={known} />
        <WaysIn />
      </SideBySide>
    </>
  );
}

function UserForm({ user, teams }: { user?: User; teams: string[] }): ReactNode {
  const inUse = teams.slice(0, MOST_TEAMS_NAMED).join(', ') + (teams.length > MOST_TEAMS_NAMED ? ', …' : '');
  return (
    <Section
      id="user"
      title={user ? 'Change a user' : 'Add a user'}
      description={`A role that is set here holds whatever their groups say.${user ? '' : ' With a mail server, they get an invitation.'}`}
      actions={user && <Link href="/settings/users">Add another</Link>}
    >
      <ActionForm
        action={user ? saveAccount : addAccount}
        version={user && versionOf([user.role, user.teams])}
        submit="Save user"
        resets={!user}
      >
        <TextField
          label="Address"
          name="email"
          type="email"
          defaultValue={user?.email}
          readOnly={Boolean(user)}
          required
        />
        <SelectField
          label="Role"
          name="role"
          defaultValue={user?.role ?? 'owner'}
          options={ROLES.map((role) => ({ value: role, label: `${ROLE_NAMES[role]}: ${RIGHTS[role]}` }))}
        />
        <TextAreaField
          label="Teams"
          name="teams"
          rows={2}
          defaultValue={user?.teams.join('\n')}
          hint={`For a team lead, one on each line.${inUse && ` In use: ${inUse}`}`}
        />
      </ActionForm>
    </Section>
  );
}

function WaysIn(): ReactNode {
  const { singleSignOn, allowedDomains, emailedLinks } = readSignInSettings(process.env);
  return (
    <Section
      title="Ways in"
      description="Set where Brickwatch is started: see docs/access.md. Someone whom a group or a domain lets in can come back after you remove them."
    >
      <Facts
        facts={[
          ['Single sign-on', singleSignOn?.issuer ?? 'Off'],
          ['Emailed links', emailedLinks ? 'On' : 'Off: use “brickwatch login-link”'],
          ['Allowed domains, as owners', allowedDomains.join(', ') || 'None'],
          ...(singleSignOn?.groups ?? []).map((rule): [string, string] => [`Group ${rule.group}`, describeRole(rule)]),
        ]}
      />
    </Section>
  );
}
