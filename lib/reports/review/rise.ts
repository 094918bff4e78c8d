// The workload whose cost rose most, and what moved.
import { groupBy, sum } from '@/lib/base/collections';
import { formatCount, formatDay, formatMoney, formatNumber, formatTimes } from '@/lib/base/format';
import type { Day } from '@/lib/base/time';
import { duration } from '@/lib/rules/evidence/wording';
import type { WorkloadPair, WorkloadSpend } from './spend-change';

/** A smaller change in a figure is named only where none is larger. */
const NOTABLE = 1.05;

export interface Rise {
  key: string | null;
  name: string;
  before: number;
  now: number;
  /** Never empty. */
  reasons: { cause: RiseCause; text: string }[];
}

export type RiseCause = 'new' | 'settings' | 'runs' | 'hours' | 'size' | 'price' | 'use' | 'cloud' | 'missing-data';

/** What a workload did in one of the two weeks. */
export interface WeekOfUse {
  /** Zero for what has no runs. */
  runs: number;
  /** Of all runs. Null without their timeline. */
  runMinutes: number | null;
  /** The clock hours in which it was billed. */
  billedHours: number;
  dbus: number;
}

export interface SettingEdit {
  day: Day;
  what: string;
  before: string;
  after: string;
}

export interface RiseFacts {
  /** Null where the analysis no longer reaches back to both weeks. */
  use: { before: WeekOfUse; now: WeekOfUse } | null;
  edits: SettingEdit[];
  previousComplete: boolean;
  currency: string;
}

type Reason = Rise['reasons'][number];
type Figure = [cause: RiseCause, read: (week: WeekOfUse) => number, write: (now: number, before: number) => string];

/** A bill that took an estimate's place is no rise, and neither is a cent of rounding. */
export function largestRiseAmong(pairs: WorkloadPair[]): WorkloadPair | null {
  const riseOf = ({ is, was, basis }: WorkloadPair): number => is - was - basis;
  return pairs.reduce<WorkloadPair | null>(
    (most, pair) => (riseOf(pair) > (most ? riseOf(most) : 1) ? pair : most),
    null,
  );
}

export function explainRise(pair: WorkloadPair, facts: RiseFacts): Rise {
  const { key, name, was, is } = pair;
  return { key, name, before: was / 100, now: is / 100, reasons: reasonsFor(pair, facts) };
}

function reasonsFor({ earlier, later, price, basis, was, is }: WorkloadPair, facts: RiseFacts): Reason[] {
  const money = (amount: number): string => formatMoney(amount, facts.currency);
  if (!facts.previousComplete)
    return [{ cause: 'missing-data', text: 'Days of the week before are missing, which may be all of the rise.' }];
  if (!earlier) return [{ cause: 'new', text: 'It is new: it cost nothing in the week before.' }];
  if (!later || was < 0) return [{ cause: 'price', text: 'The week before held a correction in its favour.' }];
  const used = useReasons(facts.use);
  const found = [
    ...(used.length > 0 ? used : quantityReasons(earlier, later)),
    ...dearerSku(earlier, later),
    ...(price >= (NOTABLE - 1) * ((is - was - basis) / 100)
      ? [{ cause: 'price' as const, text: `Higher prices added ${money(price)}.` }]
      : []),
  ];
  const cloudOf = ({ cloud }: WorkloadSpend): number => cloud.billed + cloud.estimated;
  const otherwise: Reason =
    cloudOf(later) > cloudOf(earlier)
      ? {
          cause: 'cloud',
          text: `The cloud’s charge for it went from ${money(cloudOf(earlier))} to ${money(cloudOf(later))}.`,
        }
      : { cause: 'price', text: 'It used no more, but what it used costs more.' };
  return [
    ...(found.length > 0 ? found : [otherwise]),
    ...facts.edits.map(({ day, what, before, after }): Reason => ({
      cause: 'settings',
      text: `${what} went from ${before} to ${after} on ${formatDay(day)}.`,
    })),
    ...(basis === 0
      ? []
      : [
          {
            cause: 'cloud' as const,
            text: `${money(basis / 100)} of the change is between billed and estimated VMs, and is no change in use.`,
          },
        ]),
  ];
}

/** Its DBUs are the product of the figures, so where they rose, one of these did. */
function useReasons(use: RiseFacts['use']): Reason[] {
  if (!use || use.before.dbus <= 0 || use.now.dbus <= use.before.dbus) return [];
  const moved = figuresOf(use.before, use.now).map(([cause, read, write]) => {
    const [now, before] = [read(use.now), read(use.before)];
    return { cause, ratio: now / before, text: write(now, before) };
  });
  const least = Math.min(NOTABLE, Math.max(...moved.map(({ ratio }) => ratio)));
  return moved
    .filter(({ ratio }) => ratio >= least)
    .sort((a, b) => b.ratio - a.ratio)
    .map(({ cause, text }) => ({ cause, text }));
}

function figuresOf(...weeks: WeekOfUse[]): Figure[] {
  const dbus = (amount: number): string => formatNumber(amount, amount < 100 ? 2 : 0);
  if (weeks.some(({ runs }) => runs === 0)) {
    return [
      [
        'hours',
        (week) => week.billedHours,
        (now, was) => `It was billed for ${formatCount(now, 'hour')}, against ${formatNumber(was)} the week before.`,
      ],
      [
        'size',
        (week) => week.dbus / week.billedHours,
        (now, was) =>
          `It used ${dbus(now)} DBU for each billed hour, against ${dbus(was)} the week before: it was larger, or busy for more of the hour.`,
      ],
    ];
  }
  const runs: Figure = [
    'runs',
    (week) => week.runs,
    (now, was) => `It ran ${formatTimes(now)}, against ${formatNumber(was)} the week before.`,
  ];
  if (weeks.some(({ runMinutes }) => !runMinutes))
    return [
      runs,
      [
        'use',
        (week) => week.dbus / week.runs,
        (now, was) => `A run used ${dbus(now)} DBU, against ${dbus(was)} the week before: it was longer or larger.`,
      ],
    ];
  return [
    runs,
    [
      'hours',
      (week) => (week.runMinutes ?? 0) / week.runs,
      (now, was) => `A run took ${duration(now)}, against ${duration(was)} the week before.`,
    ],
    [
      'size',
      (week) => (week.dbus * 60) / (week.runMinutes ?? 1),
      (now, was) => `It ran larger: ${dbus(now)} DBU an hour, against ${dbus(was)} the week before.`,
    ],
  ];
}

/** All that the rollups can tell. */
function quantityReasons(earlier: WorkloadSpend, later: WorkloadSpend): Reason[] {
  return [...groupBy(later.skus, ({ unit }) => unit)].flatMap(([unit, skus]): Reason[] => {
    const now = sum(skus, ({ quantity }) => quantity);
    const before = sum(earlier.skus, (sku) => (sku.unit === unit ? sku.quantity : 0));
    const text = `It used ${formatNumber(now, 2)} ${unit}, against ${formatNumber(before, 2)} the week before.`;
    return now > before ? [{ cause: 'use', text }] : [];
  });
}

function dearerSku(earlier: WorkloadSpend, later: WorkloadSpend): Reason[] {
  const [was, is] = [earlier, later].map(({ skus }) => skus.toSorted((a, b) => b.cost - a.cost)[0]);
  if (!was || !is || was.sku === is.sku || was.unit !== is.unit) return [];
  const text = `Most of it is now billed as ${is.sku}, which is dearer than ${was.sku}.`;
  return is.cost / is.quantity > was.cost / was.quantity ? [{ cause: 'price', text }] : [];
}
