import { createHmac, timingSafeEqual } from 'node:crypto';
import { z } from 'zod';
import { readSecretFile } from '@/lib/base/settings/session-secret';
import { DAY, type Instant } from '@/lib/base/time';
import type { Letter } from './mail/letter';
import type { DraftMessage } from './message';

const SIGNED_LINK_LIFETIME = 60 * DAY;
export const SNOOZE_DAYS = 30;

/** Stands in a preview's links, which must not act for the reader. */
export const PREVIEW_TOKEN = 'preview';

const payloadSchema = z.tuple([z.string(), z.string().nullable(), z.number()]);

/** It names a message of the outbox, and so holds no address. With a finding it snoozes; without, it unsubscribes. */
interface LinkClaim {
  messageId: string;
  findingKey: string | null;
}

export function readLinkSecret(folder: string): string {
  return readSecretFile(folder, 'link-secret', 'the links in emails that were already sent will stop working');
}

export function signClaim({ messageId, findingKey }: LinkClaim, secret: string, now: Instant): string {
  const payload = JSON.stringify([messageId, findingKey, now + SIGNED_LINK_LIFETIME]);
  return withSignature(Buffer.from(payload).toString('base64url'), secret);
}

/** Null for a token that was altered or has expired. */
export function readClaim(token: string, secret: string, now: Instant): LinkClaim | null {
  const [payload = ''] = token.split('.');
  const [given, genuine] = [Buffer.from(token), Buffer.from(withSignature(payload, secret))];
  if (given.length !== genuine.length || !timingSafeEqual(given, genuine)) return null;
  const [messageId, findingKey, expiry] = payloadSchema.parse(JSON.parse(Buffer.from(payload, 'base64url').toString()));
  return now < expiry ? { messageId, findingKey } : null;
}

/** The letter of an email with its snooze links, and its unsubscribe link. */
export function withSignedLinks(
  { kind, letter }: Pick<DraftMessage, 'kind' | 'letter'>,
  origin: string,
  tokenFor: (findingKey: string | null) => string,
): { letter: Letter; unsubscribeUrl?: string } {
  const sections = letter.sections.map(({ findings: [key] = [], links = [], ...section }) => {
    const snooze = key ? [{ label: `Snooze for ${SNOOZE_DAYS} days`, href: `/mail?token=${tokenFor(key)}` }] : [];
    return { ...section, links: [...links, ...snooze] };
  });
  const unsubscribeUrl = kind === 'notice' ? undefined : `${origin}/mail/confirm?token=${tokenFor(null)}`;
  return { letter: { ...letter, sections }, unsubscribeUrl };
}

function withSignature(payload: string, secret: string): string {
  return `${payload}.${createHmac('sha256', secret).update(payload).digest('base64url')}`;
}
