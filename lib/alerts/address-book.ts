import { parseEmailAddress, PLACEHOLDER_ADMIN } from '@/lib/base/email-address';
import type { Budget } from '@/lib/cost/budgets/budget';
import type { TeamDirectory } from '@/lib/cost/teams/team-directory';
import type { Life } from '@/lib/findings/life';
import { isStandIn } from '@/lib/model/stand-in';
import type { Subject } from '@/lib/model/subject';
import type { Role } from '@/lib/model/viewer';
import type { AlertSettings } from './alert-settings';
import type { MessageKind } from './message';

/** On Google Cloud a service account has a name like an address, but no mailbox. Elsewhere it is a UUID. */
const SERVICE_ACCOUNT = /\.gserviceaccount\.com$/;

interface People {
  settings: AlertSettings;
  users: { email: string; role: Role }[];
  /** BRICKWATCH_ADMIN_EMAIL counts even before the server has made its account. */
  firstAdmin: string | null;
  /** By resource key. */
  overrides: Map<string, string>;
  teamNameOf: TeamDirectory['nameOf'];
}

export interface Route {
  addresses: string[];
  as: 'assignee' | 'owner' | 'contact' | 'admin';
}

/** Who gets what. */
export class AddressBook {
  readonly admins: string[];
  readonly reviewers: string[];

  constructor(private readonly people: People) {
    const { users, firstAdmin, settings } = people;
    const withRole = (wanted: Role): string[] => users.flatMap(({ email, role }) => (role === wanted ? email : []));
    this.admins = this.reachable([firstAdmin, ...withRole('admin')]);
    const listed = this.reachable(settings.reviewRecipients);
    this.reviewers = listed.length > 0 ? listed : this.reachable([...this.admins, ...withRole('finops')]);
  }

  /** Null where nobody can be told. */
  routeOf({ subject, life }: { subject: Subject; life: Pick<Life, 'assignee'> }): Route | null {
    const owner = this.people.overrides.get(subject.resourceKey) ?? subject.owner;
    const routes: Route[] = [
      { as: 'assignee', addresses: this.reachable([life.assignee]) },
      { as: 'owner', addresses: this.reachable([owner]) },
      { as: 'contact', addresses: this.contactOf(subject.team) },
      { as: 'admin', addresses: this.admins },
    ];
    return routes.find(({ addresses }) => addresses.length > 0) ?? null;
  }

  /** Those named, or else the team's contact, or else the admins. */
  budgetReaders({ recipients, covers }: Budget): string[] {
    const contact = this.contactOf(covers?.by === 'team' ? covers.key : null);
    return [this.reachable(recipients), contact].find((addresses) => addresses.length > 0) ?? this.admins;
  }

  wants(recipient: string, wanted: MessageKind): boolean {
    return !this.people.settings.unsubscribed.some(({ address, kind }) => address === recipient && kind === wanted);
  }

  private contactOf(team: string | null): string[] {
    const { settings, teamNameOf } = this.people;
    const theirs = settings.contacts.filter((contact) => teamNameOf(contact.team) === teamNameOf(team));
    return this.reachable(theirs.map(({ address }) => address));
  }

  private reachable(names: (string | null | undefined)[]): string[] {
    const addresses = new Set(names.flatMap((name) => parseEmailAddress(name ?? '') ?? []));
    return [...addresses].filter(
      (one) =>
        one !== PLACEHOLDER_ADMIN &&
        !SERVICE_ACCOUNT.test(one) &&
        !isStandIn(one) &&
        !this.people.settings.leavers.includes(one),
    );
  }
}
