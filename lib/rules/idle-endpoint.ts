import { maximum, sum } from '@/lib/base/collections';
import { formatCount, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { DAY, floorTo, WEEK, type Instant } from '@/lib/base/time';
import type { LiveSettings } from '@/lib/model/activity-records';
import type { Lever } from '@/lib/model/finding';
import type { ServedEntityRecord } from '@/lib/model/service-records';
import { WINDOW_DAYS } from '@/lib/model/window';
import { entityScalesToZero, trackedDays } from '@/lib/workloads/endpoint/requests';
import { dbusPerToken } from '@/lib/workloads/endpoint/token-rates';
import { workloadRule, type Draft, type Outcome, type Saving, type Threshold } from './engine/rule';
import { PAY_PER_TOKEN, scaleToZero, SMALL_SIZE } from './evidence/endpoint-remedies';
import { environmentOf, type Deployment } from './evidence/environment';
import { replayRequests, type RequestReplay } from './evidence/request-replay';
import {
  HOURS_A_MONTH,
  restingSaving,
  ROUND_THE_CLOCK_THRESHOLDS,
  roundTheClock,
  type RoundTheClock,
} from './evidence/round-the-clock';

/** Requests at once. */
const SMALL = 4;
/** Scaled up for this share of its hours, it is in use, whatever the request table says. */
const BUSY_SHARE = 0.5;

const CONFIRM_SILENCE = 'Confirm first that its requests were tracked, and loaded, on the days that show none.';

const THRESHOLDS = {
  ...ROUND_THE_CLOCK_THRESHOLDS,
  idleShare: { label: 'It would sleep for at least', unit: '% of the time', fallback: 25, min: 1, max: 100 },
  productionIdleShare: {
    label: 'Or, where it may be production',
    unit: '% of the time',
    fallback: 75,
    min: 1,
    max: 100,
  },
  tokenShare: { label: 'Its tokens would cost at most', unit: '% of its bill', fallback: 75, min: 1, max: 99 },
  smallRequests: { label: 'Small is enough for up to', unit: 'requests a minute', fallback: 30, min: 1, max: 10_000 },
} satisfies Record<string, Threshold>;

/** An endpoint that is billed around the clock. */
interface AlwaysOnEndpoint {
  clock: RoundTheClock;
  environment: Deployment;
  entities: ServedEntityRecord[];
  live: LiveSettings | undefined;
  limits: Record<keyof typeof THRESHOLDS, number>;
  currency: string;
}

/** Its summary goes on from what the requests show. */
type EndpointOption = Draft & { summary: string };

export const idleEndpoint = workloadRule({
  id: 'idle-endpoint',
  name: 'Endpoint idle',
  looksFor: 'An endpoint is paid for around the clock, and little used',
  kinds: ['endpoint'],
  needs: ['usage', 'history', 'prices', 'requests', 'search-queries'],
  pricesSaving: true,
  stage: 'week-1',
  evidence: {
    billedShare: ['Share of the last 7 days that was billed', 'share'],
    hourlyCost: ['Cost of an hour', 'money'],
    monthlyCost: ['Cost a month', 'money'],
    requests: ['Requests on the days replayed'],
    daysReplayed: ['Days replayed'],
    idleShare: ['Share of the time that it would sleep', 'share'],
    coldStarts: ['Cold starts a month'],
    tokenCost: ['Its tokens at the pay-per-token price, a month', 'money'],
    busiestMinute: ['Requests in its busiest minute, at most'],
  },
  thresholds: THRESHOLDS,
  check(workload, context) {
    if (!workload.hasCapacity) return [];
    const { window, limits, activity, currency } = context;
    const clock = roundTheClock(workload.bill, window, limits.billedShare);
    if (!clock || 'needs' in clock) return clock ?? [];
    const live = activity?.liveSettings(workload)?.settings;
    const entities = workload.endpoint?.entities ?? [];
    const subject = { clock, environment: environmentOf(workload, context), entities, live, limits, currency };
    if (workload.ref.product === 'VECTOR_SEARCH') return judgeVectorSearch(subject);

    const requests = activity?.requestHours?.(workload.ref) ?? null;
    const tracked = trackedDays(requests ?? [], clock);
    if (!requests || !tracked.has(clock.end - DAY))
      return judgeByBill(subject, requests !== null && live?.usageTracked === true);
    const replayed = replayRequests(requests, tracked, clock);
    if (tracked.size * DAY >= WEEK) return judgeByRequests(subject, replayed);
    // Tracking may have only just begun. That is too little to replay, but enough to spare what is busy.
    const mayBeIdle = subject.environment.is === 'outside' && replayed.idleShare * 100 >= limits.idleShare;
    return mayBeIdle ? judgeByBill(subject, false) : { needs: 'history' };
  },
});

function judgeByRequests(subject: AlwaysOnEndpoint, replayed: RequestReplay): Outcome<'history'> {
  const { clock, environment, limits } = subject;
  const { count, idleShare, unproven } = replayed;
  const isIdle = idleShare * 100 >= (environment.is === 'outside' ? limits.idleShare : limits.productionIdleShare);
  // Its bill has yet to show the change, or it gets requests that are not in the table.
  if (isIdle && scalesToZero(subject)) return { needs: 'history' };
  const savedBy = ({ saving }: Draft) => sum(saving?.lines ?? [], ({ cost }) => cost.dbu);
  const [best] = [isIdle && sleeping(subject, replayed), perToken(subject, replayed), smaller(subject, replayed)]
    .filter((draft) => draft !== false)
    .sort((a, b) => savedBy(b) - savedBy(a));
  if (!best) return [];
  const days = replayed.days.size;
  const seen = `It is billed around the clock, and got ${formatCount(count, 'request')} in ${formatCount(days, 'day')}.`;
  return [
    {
      ...best,
      ...(unproven && { confidence: 'estimated', checks: [CONFIRM_SILENCE, ...(best.checks ?? [])] }),
      summary: sentences(seen, best.summary),
      basisDays: days,
      evidence: { ...billEvidence(clock), requests: count, daysReplayed: days, ...best.evidence },
    },
  ];
}

function sleeping(
  { environment }: AlwaysOnEndpoint,
  { idleShare, hoursAsleep, savedAsleep, coldStarts }: RequestReplay,
): EndpointOption {
  return {
    title: `Idle ${formatCount(Math.round(24 * idleShare), 'hour')} a day, and never sleeps`,
    summary: `Had it scaled to zero after 30 quiet minutes, it would have slept for ${formatPercent(idleShare)} of the time, at the price of ${formatCount(coldStarts, 'cold start')} a month.`,
    ...scaleToZero(environment),
    checks: ['Each wake-up has a charge of its own, which the saving leaves out.'],
    confidence: 'measured',
    evidence: { idleShare, coldStarts },
    saving: savingOf('idle', [`${formatCount(hoursAsleep, 'hour')} asleep`, savedAsleep]),
  };
}

function perToken(
  { clock, limits, currency }: AlwaysOnEndpoint,
  { requests, days }: RequestReplay,
): EndpointOption | false {
  const dbus = dbusPerToken(requests);
  if (dbus === null) return false;
  const toMonthly = WINDOW_DAYS / days.size;
  const tokenCost = dbus * clock.dbuPrice * toMonthly;
  const costOn = (some: Set<Instant>) =>
    sum(clock.costByHour, ([hour, cost]) => (some.has(floorTo(hour, DAY)) ? cost : 0));
  // It may have been made smaller since the replay began.
  const monthlyCost = Math.min(costOn(days) * toMonthly, costOn(new Set([clock.end - DAY])) * WINDOW_DAYS);
  if (tokenCost * 100 > limits.tokenShare * monthlyCost) return false;
  return {
    title: 'Its reserved throughput costs more than its tokens would',
    summary: `It costs ${formatRoughMoney(monthlyCost, currency)} a month. Paid for by the token, the same requests would cost ${formatRoughMoney(tokenCost, currency)}.`,
    ...PAY_PER_TOKEN,
    checks: [
      'Check whether the model is offered per token in your region, at that price, and your data may be sent to it.',
    ],
    confidence: 'measured',
    evidence: { monthlyCost, tokenCost },
    saving: savingOf(
      'other',
      ['Reserved throughput', monthlyCost],
      ['The same tokens, paid for one by one', -tokenCost],
    ),
  };
}

/** For one model on CPUs, whose cost is in proportion to the requests that it can take at once. */
function smaller(
  { clock, entities, live, limits }: AlwaysOnEndpoint,
  { requests }: RequestReplay,
): EndpointOption | false {
  const [only, another] = entities;
  const size = only?.minConcurrency ?? 0;
  const isSmall = size <= SMALL || live?.served?.[0]?.workloadSize === 'Small';
  if (another || only?.computeType !== 'CPU' || isSmall || clock.scaledUpShare > 0) return false;
  // Each of a caller's other minutes took one request at least, and all callers' busiest minutes may be the same.
  const bursts = new Map<number, number>();
  for (const { hour, requests: count, minutes } of requests)
    bursts.set(hour, (bursts.get(hour) ?? 0) + count - Math.max(0, minutes.length - 1));
  const busiestMinute = maximum(bursts.values()) ?? 0;
  if (busiestMinute > limits.smallRequests) return false;
  const saved = HOURS_A_MONTH * clock.billedShare * clock.hourlyCost * (1 - SMALL / size);
  return {
    title: `Sized for ${size} requests at once, and gets few`,
    summary: `No minute had more than ${formatCount(busiestMinute, 'request')}.`,
    ...SMALL_SIZE,
    checks: ['Check how long a request takes, which is not recorded: slow ones overlap.'],
    confidence: 'estimated',
    evidence: { busiestMinute },
    saving: savingOf('resize', [`Room for ${SMALL} requests at once, in place of ${size}`, saved]),
  };
}

/** `silent`: its requests are tracked now, and the table has none of late. That is no proof, since tracking may be new. */
function judgeByBill(subject: AlwaysOnEndpoint, silent: boolean): Outcome<'requests'> {
  const { clock, environment, limits, currency } = subject;
  // Only requests keep up an endpoint that may sleep, or make one grow.
  if (scalesToZero(subject) || clock.scaledUpShare >= BUSY_SHARE) return [];
  if (environment.is !== 'outside' && !silent) return { needs: 'requests' };
  return [
    {
      title:
        environment.is === 'outside'
          ? 'Never sleeps, outside production'
          : 'Never sleeps, and no recent request is on record',
      summary: sentences(
        `It was billed for ${formatPercent(clock.billedShare)} of the last 7 days, at ${formatRoughMoney(24 * clock.hourlyCost, currency)} a day or more.`,
        environment.is === 'outside' && `It is not production, to judge by ${environment.sign}.`,
        `Its requests are not on record for the last week, so its idle time is not known. The saving assumes that it is needed for ${formatCount(limits.workingHours, 'hour')} a week.`,
      ),
      basisDays: clock.days,
      ...scaleToZero(environment),
      checks: [
        'Confirm first that it is idle at night and at weekends. Its page in Databricks has a chart of its requests.',
      ],
      confidence: 'estimated',
      evidence: billEvidence(clock),
      saving: restingSaving(clock, limits.workingHours),
    },
  ];
}

/** It cannot sleep, so being billed around the clock says nothing of its use: only an empty one has a saving. */
function judgeVectorSearch({ clock, environment, live, currency }: AlwaysOnEndpoint): Outcome<'search-queries'> {
  const isEmpty = live?.indexes === 0;
  if (!isEmpty && environment.is !== 'outside') return { needs: 'search-queries' };
  const monthlyCost = HOURS_A_MONTH * clock.billedShare * clock.hourlyCost;
  return [
    {
      title: isEmpty ? 'Paid for, and holds no index' : 'Vector search runs around the clock outside production',
      summary: sentences(
        `It costs ${formatRoughMoney(monthlyCost, currency)} a month whether or not it is queried, and it cannot scale to zero.`,
        environment.is === 'outside' && `It is not production, to judge by ${environment.sign}.`,
        !isEmpty && 'The bill does not show whether anyone uses it, so no saving is counted.',
      ),
      basisDays: clock.days,
      action: isEmpty
        ? 'Delete it.'
        : 'Delete it if nobody uses it, or move its indexes to an endpoint that others share.',
      risk: 'An index has to be built again on another endpoint.',
      checks: [
        isEmpty
          ? 'Confirm first that no index is about to be created on it.'
          : 'Confirm first that nothing queries it: look for its vectorSearch events in system.access.audit.',
      ],
      confidence: 'estimated',
      evidence: { ...billEvidence(clock), monthlyCost },
      change: { kind: 'action', action: 'delete' },
      saving: isEmpty ? savingOf('idle', ['The whole endpoint', monthlyCost]) : null,
    },
  ];
}

function scalesToZero({ entities, live }: AlwaysOnEndpoint): boolean {
  const each = live?.served?.length
    ? live.served.map(({ scaleToZero: on }) => on === true)
    : entities.map(entityScalesToZero);
  return each.length > 0 && each.every(Boolean);
}

function billEvidence({ billedShare, hourlyCost }: RoundTheClock): Draft['evidence'] {
  return { billedShare, hourlyCost };
}

function savingOf(lever: Lever, ...lines: [label: string, dbu: number][]): Saving {
  return { lever, lines: lines.map(([label, dbu]) => ({ label, cost: { dbu, vm: 0 } })) };
}
