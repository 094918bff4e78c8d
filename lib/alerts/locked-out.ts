import { groupBy } from '@/lib/base/collections';
import type { TrackedFinding } from '@/lib/findings/life';
import { isInScope, scopeOf, type Viewer } from '@/lib/model/viewer';
import type { AddressBook } from './address-book';

/** Someone who is emailed findings that they could not open. */
export interface LockedOutReader {
  address: string;
  isUser: boolean;
  findings: number;
  /** Those whose contact they are, without being their lead. */
  teams: string[];
}

interface Admission {
  /** With their teams' present names. */
  users: Pick<Viewer, 'email' | 'role' | 'teams'>[];
  letsInAsOwner(address: string): boolean;
}

/** Those with the most findings first. */
export function lockedOutReaders(
  findings: TrackedFinding[],
  book: AddressBook,
  admission: Admission,
): LockedOutReader[] {
  const users = new Map(admission.users.map((user) => [user.email, user]));
  const closed = findings.flatMap((finding) => {
    const route = book.routeOf(finding);
    if (!route || route.as === 'admin') return [];
    const team = route.as === 'contact' ? finding.subject.team : null;
    const opens = (address: string) => {
      const user = users.get(address);
      if (!user) return team === null && admission.letsInAsOwner(address);
      return team === null || isInScope(scopeOf(user), finding.subject);
    };
    return route.addresses.flatMap((address) =>
      opens(address) || !book.wants(address, 'digest') ? [] : { address, team },
    );
  });
  return [...groupBy(closed, ({ address }) => address)]
    .map(([address, own]) => ({
      address,
      isUser: users.has(address),
      findings: own.length,
      teams: [...new Set(own.flatMap(({ team }) => team ?? []))],
    }))
    .sort((a, b) => b.findings - a.findings || a.address.localeCompare(b.address));
}
