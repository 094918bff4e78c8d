import type { Day, Instant } from '@/lib/base/time';
import { versionOf } from '@/lib/base/version';
import type { Finding } from '@/lib/model/finding';

/** What the analysis says. `withdrawn` is no fix: a threshold changed, or the data behind it was corrected. */
export type FindingState = 'open' | 'resolved' | 'withdrawn';

/** What people say. */
export type Decision = 'acknowledged' | 'snoozed' | 'dismissed';

export const STATUSES = ['open', 'acknowledged', 'snoozed', 'dismissed', 'resolved', 'withdrawn'] as const;

export type Status = (typeof STATUSES)[number];

/** Its days are as-of days, so that they follow the data and not the clock. */
export interface Life {
  state: FindingState;
  decision: Decision | null;
  assignee: string | null;
  /** The day on which it comes back. */
  snoozedUntil: Day | null;
  dueOn: Day | null;
  /** The address of its ticket or pull request, over HTTP or HTTPS. */
  link: string | null;
  /** When it was found, or last reopened. */
  openedOn: Day;
  lastSeenOn: Day;
  closedOn: Day | null;
  /** Its rule lacks the data to tell whether it still holds. Its saving is not counted meanwhile. */
  unconfirmed: boolean;
}

export interface TrackedFinding extends Finding {
  life: Life;
}

export const EVENT_NAMES = {
  found: 'Found',
  reopened: 'Reopened',
  resolved: 'Resolved',
  withdrawn: 'Withdrawn',
  unconfirmed: 'Not confirmed',
  assigned: 'Assigned',
  acknowledged: 'Acknowledged',
  snoozed: 'Snoozed',
  dismissed: 'Dismissed',
  restored: 'Back on the list',
  due: 'Due date set',
  linked: 'Link set',
  commented: 'Comment',
} as const;

export interface FindingEvent {
  at: Instant;
  /** Null for Brickwatch itself. */
  actor: string | null;
  kind: keyof typeof EVENT_NAMES;
  note: string | null;
}

export function statusOf({ state, decision }: Pick<Life, 'state' | 'decision'>): Status {
  return state === 'open' ? (decision ?? 'open') : state;
}

/** Left out of lists, totals and emails. */
export function isSetAside({ decision }: Pick<Life, 'decision'>): boolean {
  return decision === 'snoozed' || decision === 'dismissed';
}

type Work = 'decision' | 'assignee' | 'snoozedUntil' | 'dueOn' | 'link';

/** What people have set. A form carries its version, which an analysis that finds the same again does not change. */
export function workOn<Of extends Record<Work, unknown>>({
  decision,
  assignee,
  snoozedUntil,
  dueOn,
  link,
}: Of): Pick<Of, Work> {
  return { decision, assignee, snoozedUntil, dueOn, link };
}

/** With the version of its life that the person saw, where a page showed it. */
export interface ChosenFinding {
  key: string;
  version?: string;
}

export function chosenAs({ key, life }: Pick<TrackedFinding, 'key' | 'life'>): ChosenFinding {
  return { key, version: versionOf(workOn(life)) };
}
