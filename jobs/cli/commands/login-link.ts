import { dirname } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { recordEvent } from '@/db/access/audit';
import { issueLink } from '@/db/access/sign-in-links';
import { readUser, saveUser } from '@/db/access/users';
import { readTeamNames } from '@/db/cost/teams';
import { readSetting } from '@/db/settings';
import { folderOf } from '@/db/store';
import { readTeamDirectory } from '@/db/team-directory';
import { spellTeams } from '@/lib/access/team-spelling';
import { LINK_LIFETIME, signInLink } from '@/lib/access/tokens';
import { UserError } from '@/lib/base/errors';
import { linkOrigin, SERVED_AT } from '@/lib/base/settings/server-settings';
import { MINUTE } from '@/lib/base/time';
import { IS_DEMO } from '@/lib/demo/settings';
import { describeRole, parseRole, ROLES, type Role } from '@/lib/model/viewer';
import { emailArgument, withContext } from '../context';

interface Options {
  role?: Role;
  team?: string[];
}

export function loginLinkCommand(program: Command): void {
  program
    .command('login-link')
    .description('Print a one-time sign-in link')
    .argument('<email>', 'who signs in; a new address becomes an admin unless a role is given', emailArgument)
    .option('--role <role>', `give them this role: ${ROLES.join(', ')}`, roleArgument)
    .option('--team <name>', 'make them the lead of this team; repeatable, and replaces their teams', addTeam)
    .addHelpText(
      'after',
      '\nExamples:\n  brickwatch login-link analyst@example.com --role finops\n  brickwatch login-link lead@example.com --role team-lead --team analytics --team bi',
    )
    .action((email: string, { team, role = team && 'team-lead' }: Options, command: Command) => {
      if (team && role !== 'team-lead') command.error('error: only a team lead has teams. Use --role team-lead.');
      return withContext(({ store, clock, report }) => {
        const servedAt = readSetting(store, SERVED_AT);
        if (readSetting(store, IS_DEMO) && servedAt === null) {
          throw new UserError(
            `This is the demo's store, which holds no accounts, so the link would not work. Run it again with BRICKWATCH_DATA_DIR=${dirname(folderOf(store))}`,
          );
        }
        const [origin, directory] = [linkOrigin(process.env, servedAt), readTeamDirectory(store)];
        const known = readUser(store, { email });
        const spelled = team && spellTeams(team, readTeamNames(store), directory, known?.teams ?? []);
        const action = known ? 'Made a sign-in link' : 'Added a user, with a sign-in link';
        const user = saveUser(store, email, role, spelled?.teams);
        const described = describeRole({ ...user, teams: directory.namesOf(user.teams) });
        recordEvent(store, { at: clock(), actor: null, action, detail: `${email}: ${described}` });
        if (spelled?.warning) report.notice(spelled.warning);
        if (user.role === 'team-lead' && user.teams.length === 0) {
          report.notice('They see nothing until they have a team. Add --team NAME.');
        }
        console.error(`This link signs in ${email} (${described}) once, within ${LINK_LIFETIME / MINUTE} minutes.`);
        console.log(signInLink(origin, issueLink(store, user.id, clock())));
      });
    });
}

function roleArgument(text: string): Role {
  const role = parseRole(text);
  if (!role) throw new InvalidArgumentError(`Choose ${ROLES.join(', ')}.`);
  return role;
}

function addTeam(name: string, earlier: string[] = []): string[] {
  return [...earlier, name];
}
