import { sql, type SQL } from 'drizzle-orm';
import { hideOthers } from '@/lib/findings/hide-others';
import type { Life, Status, TrackedFinding } from '@/lib/findings/life';
import type { StoredFinding } from '@/lib/model/finding';
import { findings } from '../schema/analysis';
import type { Store } from '../store';

/** Waiting for someone to act: the findings that are listed, added up and mailed. */
export const isOpen: SQL = sql`(${findings.state} = 'open' and coalesce(${findings.decision}, 'acknowledged') = 'acknowledged')`;

export function hasStatus(status: Status): SQL {
  if (status === 'open') return isOpen;
  if (status === 'resolved' || status === 'withdrawn') return sql`${findings.state} = ${status}`;
  return sql`(${findings.state} = 'open' and ${findings.decision} = ${status})`;
}

const { state, decision, assignee, snoozedUntil, dueOn, link, openedOn, lastSeenOn, closedOn, unconfirmed } = findings;

/** Select this, and pass each row to `tracked`. */
export const FINDING_WITH_LIFE = {
  finding: findings.finding,
  life: { state, decision, assignee, snoozedUntil, dueOn, link, openedOn, lastSeenOn, closedOn, unconfirmed },
};

export function tracked(store: Store, { finding, life }: { finding: StoredFinding; life: Life }): TrackedFinding {
  return hideOthers({ ...finding, life }, store.scope);
}
