import { z } from 'zod';
import { UserError } from '@/lib/base/errors';
import { formatDay } from '@/lib/base/format';
import { addDays, isDay, type Day } from '@/lib/base/time';
import { isSetAside, type FindingEvent, type Life } from './life';

const LONGEST_SNOOZE_DAYS = 366;
const LONGEST_REASON = 1000;
const LONGEST_COMMENT = 4000;
const LONGEST_LINK = 2000;
const LATEST_DUE_DAYS = 2 * 366;

/** `restore` takes back any decision. An empty assignee hands it back to its owner, and an empty day or link is removed. */
export type LifeChange =
  | { kind: 'assign'; assignee: string }
  | { kind: 'acknowledge' }
  | { kind: 'snooze'; until: string }
  | { kind: 'dismiss'; reason: string }
  | { kind: 'restore' }
  | { kind: 'due'; on: string }
  | { kind: 'link'; link: string }
  | { kind: 'comment'; text: string };

interface Decided {
  fields?: Partial<Pick<Life, 'decision' | 'assignee' | 'snoozedUntil' | 'dueOn' | 'link'>>;
  event: Pick<FindingEvent, 'kind' | 'note'>;
}

export function decide(change: LifeChange, today: Day): Decided {
  switch (change.kind) {
    case 'assign': {
      const assignee = change.assignee.trim().toLowerCase() || null;
      if (assignee && !z.email().max(254).safeParse(assignee).success) {
        throw new UserError('Assign it to one email address, such as platform@example.com.');
      }
      return {
        fields: { assignee },
        event: { kind: 'assigned', note: assignee ? `To ${assignee}.` : 'Back to its owner.' },
      };
    }
    case 'acknowledge':
      return { fields: { decision: 'acknowledged', snoozedUntil: null }, event: { kind: 'acknowledged', note: null } };
    case 'snooze': {
      const { until } = change;
      if (!isDay(until) || until <= today || until > addDays(today, LONGEST_SNOOZE_DAYS)) {
        throw new UserError('Snooze it until a day between tomorrow and a year from now. For longer, dismiss it.');
      }
      const note = `Until ${formatDay(until)}.`;
      return { fields: { decision: 'snoozed', snoozedUntil: until }, event: { kind: 'snoozed', note } };
    }
    case 'dismiss': {
      const note = change.reason.trim();
      if (note === '' || note.length > LONGEST_REASON) {
        throw new UserError(`Give a reason for dismissing it, in at most ${LONGEST_REASON} characters.`);
      }
      return { fields: { decision: 'dismissed', snoozedUntil: null }, event: { kind: 'dismissed', note } };
    }
    case 'restore':
      return { fields: { decision: null, snoozedUntil: null }, event: { kind: 'restored', note: null } };
    case 'due': {
      const dueOn = change.on || null;
      if (dueOn && (!isDay(dueOn) || dueOn < addDays(today, -1) || dueOn > addDays(today, LATEST_DUE_DAYS))) {
        throw new UserError('Choose a due date between today and two years from now.');
      }
      return { fields: { dueOn }, event: { kind: 'due', note: dueOn ? `${formatDay(dueOn)}.` : 'None.' } };
    }
    case 'link': {
      const link = change.link.trim() ? webAddress(change.link.trim()) : null;
      return { fields: { link }, event: { kind: 'linked', note: link ?? 'None.' } };
    }
    case 'comment': {
      const note = change.text.trim();
      if (note === '' || note.length > LONGEST_COMMENT) {
        throw new UserError(`Write a comment of at most ${LONGEST_COMMENT} characters.`);
      }
      return { event: { kind: 'commented', note } };
    }
  }
}

/** Whether a change to the `chosen` finding goes for another with the same fix. It never undoes a stronger decision. */
export function covers({ kind }: LifeChange, chosen: Life, other: Life): boolean {
  if (kind === 'acknowledge') return !isSetAside(other) || other.decision === chosen.decision;
  if (kind === 'snooze') return other.decision !== 'dismissed' || chosen.decision === 'dismissed';
  if (kind === 'restore') return other.decision === chosen.decision && other.snoozedUntil === chosen.snoozedUntil;
  return true;
}

function webAddress(text: string): string {
  const url = /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) ? new URL(text) : null;
  if (!url || url.href.length > LONGEST_LINK) {
    throw new UserError(
      `Give one whole address that starts with https:// or http://, of at most ${LONGEST_LINK} characters.`,
    );
  }
  if (url.username || url.password) throw new UserError('Leave the user name and password out of the address.');
  return url.href;
}
