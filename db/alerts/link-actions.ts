import { ALERT_SETTINGS } from '@/lib/alerts/alert-settings';
import type { MessageKind } from '@/lib/alerts/message';
import { readClaim, readLinkSecret, SNOOZE_DAYS } from '@/lib/alerts/signed-links';
import type { Environment } from '@/lib/base/settings/paths';
import { linkOrigin, SERVED_AT } from '@/lib/base/settings/server-settings';
import { addDays, dayOf, type Instant } from '@/lib/base/time';
import { statusOf } from '@/lib/findings/life';
import { recordEvent } from '../access/audit';
import { actOnFindings } from '../findings/act-on-finding';
import { readFinding } from '../findings/read-finding';
import { changeSetting, readSetting } from '../settings';
import { folderOf, inTransaction, type Store } from '../store';
import { readMessage } from './outbox';

/** What a signed link offers. Its words are those of the email. */
export type LinkAction = { recipient: string; done: boolean } & (
  | { kind: 'unsubscribe'; from: Exclude<MessageKind, 'notice'> }
  | { kind: 'snooze'; about?: string; heading: string; awake: string[] }
);

/** Null for a link that was altered or has expired. */
export function readLinkAction(store: Store, token: string, now: Instant): LinkAction | null {
  const claim = readClaim(token, readLinkSecret(folderOf(store)), now);
  const message = claim && readMessage(store, claim.messageId);
  if (!claim || !message || message.kind === 'notice') return null;
  const { recipient, kind: from, letter } = message;
  const { findingKey } = claim;
  if (findingKey === null) {
    const { unsubscribed } = readSetting(store, ALERT_SETTINGS);
    const done = unsubscribed.some(({ address, kind }) => address === recipient && kind === from);
    return { kind: 'unsubscribe', recipient, from, done };
  }
  const section = letter.sections.find(({ findings }) => findings?.includes(findingKey));
  if (!section?.findings) return null;
  // A link must not undo a dismissal, or shorten a snooze that someone else has set.
  const awake = section.findings.filter((key) => {
    const life = readFinding(store, key)?.life;
    if (!life) return false;
    const status = statusOf(life);
    return status === 'snoozed' ? (life.snoozedUntil ?? '') <= dayOf(now) : ['open', 'acknowledged'].includes(status);
  });
  return { kind: 'snooze', recipient, about: section.about, heading: section.heading, awake, done: awake.length === 0 };
}

/** Doing it twice changes nothing more. False for a link that is not valid. */
export function followLink(store: Store, token: string, now: Instant): boolean {
  // The write lock is only for those who hold a genuine link.
  if (!readLinkAction(store, token, now)) return false;
  inTransaction(store, () => {
    const action = readLinkAction(store, token, now);
    if (!action || action.done) return;
    const event = { at: now, actor: action.recipient };
    if (action.kind === 'unsubscribe') {
      recordEvent(store, { ...event, action: 'Unsubscribed from an email', detail: action.from });
      const entry = { address: action.recipient, kind: action.from };
      changeSetting(store, ALERT_SETTINGS, (all) => ({ ...all, unsubscribed: [...all.unsubscribed, entry] }));
      return;
    }
    recordEvent(store, { ...event, action: 'Snoozed from an email', detail: action.awake.join(', ') });
    const snooze = { kind: 'snooze', until: addDays(dayOf(now), SNOOZE_DAYS) } as const;
    actOnFindings(
      store,
      action.awake.map((key) => ({ key })),
      snooze,
      { actor: action.recipient, at: now },
    );
  });
  return true;
}

export function readLinkOrigin(store: Store, env: Environment): string {
  return linkOrigin(env, readSetting(store, SERVED_AT));
}
