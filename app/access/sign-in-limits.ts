import { RateLimit } from '@/lib/access/rate-limit';
import { CLIENT_HEADER } from '@/lib/access/request-headers';
import { MINUTE } from '@/lib/base/time';

const PERIOD = 5 * MINUTE;
const LARGEST_FORM_BYTES = 8192;

// A whole office can share one network address, so those limits are wide.
const LIMITS = {
  /** A link outlasts the period, so someone whose share a stranger has used up has a working link in their inbox. */
  mailsToAddress: new RateLimit('mails to an address', 3, PERIOD),
  mailsFromClient: new RateLimit('mails from a client', 30, PERIOD),
  /** A good link is never counted or refused. */
  badLinksFromClient: new RateLimit('bad links', 30, PERIOD),
  singleSignOnFromClient: new RateLimit('single sign-ons', 120, MINUTE),
};

export function isWithinLimit(limit: keyof typeof LIMITS, who: string | Request): boolean {
  return LIMITS[limit].allows(typeof who === 'string' ? who : (who.headers.get(CLIENT_HEADER) ?? ''), Date.now());
}

export function tooManyTries(): Response {
  const headers = { 'Retry-After': String(PERIOD / 1000) };
  return new Response('Too many tries. Wait five minutes, and try again.', { status: 429, headers });
}

/** Strangers can post to the sign-in, so a body that is large, or of unknown size, is not read. */
export function isSmallForm({ headers }: Request): boolean {
  return !headers.has('transfer-encoding') && Number(headers.get('content-length')) <= LARGEST_FORM_BYTES;
}
