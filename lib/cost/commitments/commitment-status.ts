import { sum } from '@/lib/base/collections';
import { formatRoughMoney } from '@/lib/base/format';
import { roundToCents } from '@/lib/base/money';
import { addDays, daysIn, type Day } from '@/lib/base/time';
import { WINDOW_DAYS } from '@/lib/model/window';
import { missingDays, missingDaysInWords } from '../forecast/period-spend';
import { burn, type Balances, type ChargesByDay } from './burn';
import { comingCharges, lessSavings, type Pace } from './coming-charges';
import { COVERAGES, inDrainOrder, pays, type BurnableCharge, type Commitment } from './commitment';

/** Within these it ends as planned: a share of the amount left over, and days before the term's end. */
const ON_TRACK = { unused: 0.02, daysEarly: 14 };
/** So few missing days are worth a word, but do not change the outlook. */
const MOST_DAYS_MISSING = 3;

export const COMMITMENT_STATES = {
  shortfall: 'Heading for a shortfall',
  'runs-out': 'Runs out early',
  'on-track': 'On track',
  'used-up': 'Used up',
  expired: 'Ended with a shortfall',
  'too-early': 'Too early to say',
  unknown: 'Balance unknown',
} as const;

/** Either the day on which it is used up, or what is unused when its term ends. */
export interface Ending {
  runsOutOn: Day | null;
  shortfall: number;
}

/** At the forecast's expected spend, and at the low and high ends of its range. */
export type Outlook = Record<Pace, Ending>;

export interface BurnPoint extends Record<Pace | 'withSavings', number | null> {
  day: Day;
  /** Up to the last complete day. The others are forecasts, and start from there. */
  left: number | null;
}

export interface CommitmentStatus extends Commitment {
  state: keyof typeof COMMITMENT_STATES;
  /** Null where it cannot be known. */
  left: number | null;
  /** Null too while there is no forecast. */
  outlook: Outlook | null;
  /** If every open finding were fixed tomorrow. Null where none bears on it. */
  withSavings: { monthlySaving: number; outlook: Outlook } | null;
  caveats: string[];
  burnDown: BurnPoint[];
}

export interface BurnSources {
  asOf: Day;
  /** That of the charges and savings. */
  currency: string;
  /** Up to the as-of day. */
  past: ChargesByDay;
  storedDays: Day[];
  /** The complete days in a row that end on the as-of day. */
  history: Day[];
  /** Databricks' part of each open saving, for one day. */
  savings: BurnableCharge[];
}

type Burns = Record<Pace, Map<string, Balances>>;

/** In the order in which they drain. */
export function commitmentStatuses(commitments: Commitment[], sources: BurnSources): CommitmentStatus[] {
  const { asOf, past, history, savings } = sources;
  const ordered = inDrainOrder(commitments);
  const coming = comingCharges(past, history, daysIn({ from: addDays(asOf, 1), to: ordered.at(-1)?.to ?? asOf }));
  const burnsAfter = (change: (charges: ChargesByDay) => ChargesByDay): Burns =>
    atEachPace((pace) => burn(ordered, new Map([...past, ...(coming ? change(coming[pace]) : [])])));
  const plain = burnsAfter((charges) => charges);
  const saving = burnsAfter((charges) => lessSavings(charges, savings));

  const statuses: CommitmentStatus[] = [];
  for (const commitment of ordered) {
    const { id, basis, knownBalance, to } = commitment;
    const { known, caveats } = doubtsAbout(commitment, statuses, sources);
    const balances = plain.expected.get(id) ?? [];
    // A balance may be newer than the usage.
    const today = knownBalance && knownBalance.day > asOf ? knownBalance.day : asOf;
    const left = roundToCents(balances.findLast(({ day }) => day <= today)?.left ?? commitment.amount);
    const over = left === 0 || to <= today;
    const outlook = known && (over || coming) ? outlookOf(plain, id) : null;
    const monthlySaving = roundToCents(WINDOW_DAYS * sum(savings, (its) => (pays(commitment, its) ? its[basis] : 0)));
    const withSavings =
      outlook && !over && monthlySaving !== 0 ? { monthlySaving, outlook: outlookOf(saving, id) } : null;
    const firstCounted = [sources.storedDays[0] ?? asOf, knownBalance?.day ?? to].sort()[0] ?? asOf;
    const pointOn = (day: Day, index: number): BurnPoint => {
      const leftIn = (burns: Map<string, Balances>) => roundToCents(burns.get(id)?.[index]?.left ?? 0);
      const ahead = outlook && !over && day >= today;
      return {
        day,
        left: day >= firstCounted && day <= today ? leftIn(plain.expected) : null,
        ...atEachPace((pace) => (ahead ? leftIn(plain[pace]) : null)),
        withSavings: ahead && withSavings ? leftIn(saving.expected) : null,
      };
    };
    statuses.push({
      ...commitment,
      state: !known ? 'unknown' : outlook ? stateOf(commitment, outlook.expected, over) : 'too-early',
      ...{ left: known ? left : null, outlook, withSavings, caveats },
      burnDown: known ? daysIn(commitment).map(pointOn) : [],
    });
  }
  return statuses;
}

function atEachPace<Value>(valueAt: (pace: Pace) => Value): Record<Pace, Value> {
  return { expected: valueAt('expected'), low: valueAt('low'), high: valueAt('high') };
}

function outlookOf(burns: Burns, id: string): Outlook {
  return atEachPace((pace) => {
    const balances = burns[pace].get(id) ?? [];
    const lastWithMoney = balances.findLastIndex(({ left }) => roundToCents(left) > 0);
    return { runsOutOn: balances[lastWithMoney + 1]?.day ?? null, shortfall: roundToCents(balances.at(-1)?.left ?? 0) };
  });
}

function stateOf(
  { amount, to }: Commitment,
  { runsOutOn, shortfall }: Ending,
  over: boolean,
): CommitmentStatus['state'] {
  if (over) return runsOutOn ? 'used-up' : 'expired';
  if (runsOutOn) return addDays(runsOutOn, ON_TRACK.daysEarly) < to ? 'runs-out' : 'on-track';
  return shortfall > ON_TRACK.unused * amount ? 'shortfall' : 'on-track';
}

function doubtsAbout(
  commitment: Commitment,
  drainedBefore: CommitmentStatus[],
  { asOf, currency, past, storedDays }: BurnSources,
): { known: boolean; caveats: string[] } {
  const { knownBalance, covers, to } = commitment;
  if (commitment.currency !== currency) {
    const caveat = `It is in ${commitment.currency}, but Databricks’ prices are now in ${currency}. Edit it, and enter its amounts in ${currency}.`;
    return { known: false, caveats: [caveat] };
  }
  if (knownBalance && (knownBalance.amount === 0 || knownBalance.day === to)) return { known: true, caveats: [] };
  const counted = { from: knownBalance ? addDays(knownBalance.day, 1) : commitment.from, to: to < asOf ? to : asOf };
  const missing = missingDays(storedDays, counted);
  const { cloud } = COVERAGES[covers];
  const blocking = drainedBefore.find(
    (other) =>
      other.state === 'unknown' &&
      other.to >= counted.from &&
      (!cloud || [null, cloud].includes(COVERAGES[other.covers].cloud)),
  );
  const charges = daysIn(counted).flatMap((day) => past.get(day) ?? []);
  const cloudless = cloud ? sum(charges, (charge) => (charge.cloud === null ? charge.list : 0)) : 0;
  return {
    known: missing.length <= MOST_DAYS_MISSING && !blocking,
    caveats: [
      missing.length > 0 &&
        `${missingDaysInWords(missing)}, so what burned then is not counted. Load those days, or enter a known balance on or after the last of them.`,
      blocking !== undefined && `“${blocking.name}” drains before it, and that one’s balance is unknown.`,
      cloudless > 0 && `${formatRoughMoney(cloudless, currency)} of usage names no cloud, and is not counted.`,
      charges.length > 0 &&
        !charges.some((charge) => pays(commitment, charge)) &&
        'None of the stored usage is of the kind that it pays for.',
    ].filter((caveat) => caveat !== false),
  };
}
