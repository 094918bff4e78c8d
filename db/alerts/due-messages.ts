import { and, eq, lte, or } from 'drizzle-orm';
import { isInDomains, readSignInSettings } from '@/lib/access/sign-in-settings';
import { draftNotices, unusableWebhooks } from '@/lib/alerts/admin-notices';
import { draftBudgetAlerts } from '@/lib/alerts/budget-alerts';
import { draftCommitmentAlerts, needsAttention } from '@/lib/alerts/commitment-alerts';
import { draftDigests, type Audience } from '@/lib/alerts/digests';
import { lockedOutReaders, type LockedOutReader } from '@/lib/alerts/locked-out';
import { slotOf, type DraftMessage, type OutboxMessage } from '@/lib/alerts/message';
import { draftReviews } from '@/lib/alerts/review-mail';
import { draftTrialAlerts, type TrialNews } from '@/lib/alerts/trial-alerts';
import type { Webhook } from '@/lib/alerts/webhooks';
import { formatCount } from '@/lib/base/format';
import type { Environment } from '@/lib/base/settings/paths';
import { readAdminEmail } from '@/lib/base/settings/server-settings';
import { dayOf, WEEK, type Day, type Instant } from '@/lib/base/time';
import { IS_DEMO } from '@/lib/demo/settings';
import type { TrackedFinding } from '@/lib/findings/life';
import { versionsOf } from '@/lib/workloads/kinds';
import { listUsers, readUser } from '../access/users';
import { TOTALS } from '@/lib/cost/totals';
import { readBudgetStatuses, readLateOverruns } from '../cost/budgets';
import { readCurrency } from '../cost/usage-span';
import { FINDING_WITH_LIFE, hasStatus, isOpen, tracked } from '../findings/is-open';
import { readNetSavings } from '../findings/net-savings';
import { readLastAnalysis } from '../findings/stored-analysis';
import { actionPlanner } from '../fixes/read-actions';
import { readDirectory } from '../ingest/directory';
import { readCommitments } from '../reports/commitments';
import { readIssued, readReview } from '../reports/review/read-review';
import { readTuningFixes } from '../reports/tuning-json';
import { findings } from '../schema/analysis';
import { readSetting } from '../settings';
import { countedAs } from '../scope';
import type { Store } from '../store';
import { readTeamDirectory } from '../team-directory';
import { listStartedTunings } from '../workloads/tunings';
import { readAudience } from './audience';
import { readQueue } from './outbox';
import { deliveryTroubles, readStaleness, readSyncTrouble } from './troubles';
import { readUnreadBefore } from '../ingest/unread-history';

/** By then a newer review has taken its place. */
const REVIEW_WAITS = 2 * WEEK;
const NAMES_IN_A_NOTICE = 5;
const NAME_AN_ADMIN = 'Set BRICKWATCH_ADMIN_EMAIL';

export interface DueMessages {
  /** Each with the message that already waits in its place, if one does. */
  drafts: (DraftMessage & { waiting?: OutboxMessage })[];
  /** They wait in the outbox, but are no longer due. */
  outdated: OutboxMessage[];
  /** What is held back, and why. */
  notices: string[];
  webhooks: Webhook[];
}

/**
 * What would go out now. It writes nothing. A message that waits is written afresh too, so that it never says what
 * has stopped being true. A week's review is due only once it has been asked for.
 */
export function readDueMessages(store: Store, env: Environment, now: Instant, reviewWeek?: Day): DueMessages {
  return store.transaction(() => {
    const audience = readAudience(store, env, now);
    const queue = new Map(readQueue(store).map((message) => [slotOf(message), message]));
    const stale = readStaleness(store, now);
    const spend = stale ? { drafts: [], notices: [] } : draftFromUsage(store, audience, now);
    const reviewsWaiting = [...queue.values()].filter(
      ({ kind, queuedAt }) => kind === 'review' && now - queuedAt < REVIEW_WAITS,
    );
    const weeks = new Set(reviewsWaiting.map(({ topic }) => topic));
    if (reviewWeek) weeks.add(reviewWeek);
    const reviews = [...weeks].flatMap((week) => draftIssuedReview(store, week, audience, now));

    const news = [...spend.drafts, ...reviews];
    const troubles = [
      ...[stale, readSyncTrouble(store)].flatMap((trouble) => trouble ?? []),
      ...(audience.webhookError ? [unusableWebhooks(audience.webhookError)] : []),
      ...deliveryTroubles(news.flatMap((draft) => queue.get(slotOf(draft)) ?? [])),
    ];
    const drafts = [...draftNotices(troubles, audience), ...news];
    const slots = new Set(drafts.map(slotOf));
    const { admins, reviewers } = audience.book;
    return {
      drafts: drafts.map((draft) => ({ ...draft, waiting: queue.get(slotOf(draft)) })),
      outdated: [...queue].flatMap(([slot, message]) => (slots.has(slot) ? [] : message)),
      notices: [
        ...troubles.map(({ heading, text }) => `${heading}. ${text}`),
        ...(troubles.length > 0 && admins.length === 0 ? [`There is no admin to tell. ${NAME_AN_ADMIN}.`] : []),
        ...(reviewWeek && reviewers.length === 0 ? [`The review has no recipient by email. ${NAME_AN_ADMIN}.`] : []),
        ...spend.notices,
        ...lockedOutNotices(store, env, now, drafts),
      ],
      webhooks: audience.webhooks,
    };
  });
}

/** A review that was withdrawn while its messages waited is no longer due. */
function draftIssuedReview(store: Store, week: Day, audience: Audience, now: Instant): DraftMessage[] {
  const issued = readIssued(store, week);
  if (!issued) return [];
  const totalFor = (email: string) => readUser(store, { email })?.total ?? issued.sentAs ?? 'list';
  return draftReviews(week, audience, totalFor, (total) => readReview(countedAs(store, TOTALS[total]), now, week));
}

function draftFromUsage(store: Store, audience: Audience, now: Instant): { drafts: DraftMessage[]; notices: string[] } {
  const asOf = readLastAnalysis(store)?.days.to;
  if (!asOf) return { drafts: [], notices: ['No usage has been analysed yet. Sync or import some first.'] };
  const { book } = audience;
  const net = readNetSavings(store);
  const sources = {
    asOf,
    currency: readCurrency(store),
    planOf: actionPlanner(store),
    netOf: net.discounted ? net.of : null,
  };
  const findings = readMailableFindings(store, now);
  // History that is still to be read can change any verdict but that the money is spent.
  const isWhole = readUnreadBefore(store) === null;
  const budgets = [...readLateOverruns(store, asOf), ...readBudgetStatuses(store, asOf)].filter(
    ({ state }) => isWhole || state === 'over',
  );
  const commitments = readCommitments(store, asOf).filter(({ state }) => isWhole || state === 'used-up');
  const untold = commitments.flatMap((its) => (book.admins.length === 0 && needsAttention(its, asOf) ? its.name : []));
  const unrouted = findings.filter((finding) => !book.routeOf(finding)).map(({ subject }) => subject.ref.name);
  const unheard = budgets.flatMap((budget) =>
    budget.state !== 'within' && book.budgetReaders(budget).length === 0 ? budget.name : [],
  );
  return {
    drafts: [
      ...draftBudgetAlerts(budgets, audience, sources),
      ...draftCommitmentAlerts(commitments, audience, asOf),
      ...draftDigests(findings, audience, sources),
      ...draftTrialAlerts(readTrialNews(store), audience, sources.currency),
    ],
    notices: [...noRecipient(unrouted, 'finding'), ...noRecipient([...unheard, ...untold], 'budget alert')],
  };
}

export function readLockedOut(store: Store, env: Environment, now: Instant): LockedOutReader[] {
  const [{ allowedDomains }, { namesOf }] = [readSignInSettings(env), readTeamDirectory(store)];
  return lockedOutReaders(readMailableFindings(store, now), readAudience(store, env, now).book, {
    users: listUsers(store).map((user) => ({ ...user, teams: namesOf(user.teams) })),
    letsInAsOwner: (address) => address === readAdminEmail(env) || isInDomains(address, allowedDomains),
  });
}

/** Of the digests among the drafts. The demo's store has no accounts to go by. */
function lockedOutNotices(store: Store, env: Environment, now: Instant, drafts: DraftMessage[]): string[] {
  const recipients = new Set(drafts.flatMap(({ kind, recipient }) => (kind === 'digest' ? recipient : [])));
  if (recipients.size === 0 || readSetting(store, IS_DEMO)) return [];
  const addresses = readLockedOut(store, env, now).flatMap(({ address }) => (recipients.has(address) ? address : []));
  if (addresses.length === 0) return [];
  return [
    `${someOf(addresses)} cannot open the findings in their digest. Invite them under Settings, Users, or set BRICKWATCH_ALLOWED_DOMAINS.`,
  ];
}

function someOf(names: string[]): string {
  const distinct = [...new Set(names)];
  return distinct.slice(0, NAMES_IN_A_NOTICE).join(', ') + (distinct.length > NAMES_IN_A_NOTICE ? ', …' : '');
}

function readTrialNews(store: Store): TrialNews[] {
  return listStartedTunings(store).flatMap((tuning) => {
    const { back, next } = readTuningFixes(store, tuning);
    return tuning.started ? { subject: tuning.subject, ...tuning.started, tuning, fix: back ?? next } : [];
  });
}

function noRecipient(names: string[], thing: string): string[] {
  if (names.length === 0) return [];
  return [
    `No recipient for ${formatCount(names.length, thing)} (${someOf(names)}). ${NAME_AN_ADMIN}, or name a team contact under Settings, Recipients.`,
  ];
}

/** It writes nothing, so it looks past a snooze that has run out without waking its finding. */
export function readMailableFindings(store: Store, now: Instant): TrackedFinding[] {
  const awake = or(isOpen, and(hasStatus('snoozed'), lte(findings.snoozedUntil, dayOf(now))));
  const directory = readDirectory(store);
  // The analysis ends with a complete day, and does not know of a deletion since then.
  const isDeleted = ({ subject: { ref } }: TrackedFinding): boolean =>
    versionsOf(ref, directory).some(({ deleteTime }) => deleteTime !== null);
  return store
    .select(FINDING_WITH_LIFE)
    .from(findings)
    .where(and(awake, eq(findings.minor, false), eq(findings.unconfirmed, false)))
    .orderBy(findings.key)
    .all()
    .map((row) => tracked(store, row))
    .filter((finding) => !isDeleted(finding));
}
