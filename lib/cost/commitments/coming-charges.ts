import { groupBy, sum } from '@/lib/base/collections';
import type { Day } from '@/lib/base/time';
import { forecastPath, type Forecast } from '../forecast/forecast';
import type { ChargesByDay } from './burn';
import type { BurnableCharge } from './commitment';

/** A week shows today's discounts on every usual kind of day. */
const DAYS_OF_DISCOUNT = 7;
/** A kind of charge that is too new for a forecast is carried on at the rate of these days. */
const DAYS_OF_RATE = 14;

export type Pace = keyof Forecast;

const kindOf = ({ cloud, isDbu }: BurnableCharge): string => `${cloud} ${isDbu}`;

/** The charges of the coming days, at each pace. `history` is complete days in a row. Null where it is too short. */
export function comingCharges(past: ChargesByDay, history: Day[], coming: Day[]): Record<Pace, ChargesByDay> | null {
  const used = history.flatMap((day) => past.get(day)?.map((charge) => ({ ...charge, day })) ?? []);
  const kinds = [...groupBy(used, kindOf).values()].map((charges) => {
    const byDay = new Map(charges.map(({ day, list }) => [day, list]));
    const costs = history.map((day) => ({ day, cost: byDay.get(day) ?? 0 }));
    const recent = charges.slice(-DAYS_OF_DISCOUNT);
    const listed = sum(recent, ({ list }) => list);
    return {
      ...{ cloud: charges[0].cloud, isDbu: charges[0].isDbu, path: forecastPath(costs, coming) },
      rate: Math.max(0, sum(costs.slice(-DAYS_OF_RATE), ({ cost }) => cost) / DAYS_OF_RATE),
      paidShare: listed > 0 ? sum(recent, ({ net }) => net) / listed : 1,
    };
  });
  if (kinds.every(({ path }) => !path)) return null;
  const at = (pace: Pace): ChargesByDay =>
    new Map(
      coming.map((day, index) => [
        day,
        kinds.map(({ cloud, isDbu, path, rate, paidShare }) => {
          const list = path ? (path[index]?.[pace] ?? 0) - (path[index - 1]?.[pace] ?? 0) : rate;
          return { cloud, isDbu, list, net: list * paidShare };
        }),
      ]),
    );
  return { expected: at('expected'), low: at('low'), high: at('high') };
}

/** Savings are daily rates, but come off in proportion, since a quiet day has less to save. */
export function lessSavings(charges: ChargesByDay, savings: BurnableCharge[]): ChargesByDay {
  const all = [...charges.values()].flat();
  const savingsByKind = groupBy(savings, kindOf);
  const kept = new Map(
    [...groupBy(all, kindOf)].map(([kind, own]) => {
      const share = (basis: 'list' | 'net'): number => {
        const saved = sum(savingsByKind.get(kind) ?? [], (saving) => saving[basis]) * charges.size;
        const whole = sum(own, (charge) => charge[basis]);
        return whole > 0 ? Math.max(0, 1 - saved / whole) : 1;
      };
      return [kind, { list: share('list'), net: share('net') }];
    }),
  );
  const lowered = (charge: BurnableCharge): BurnableCharge => {
    const { list = 1, net = 1 } = kept.get(kindOf(charge)) ?? {};
    return { ...charge, list: charge.list * list, net: charge.net * net };
  };
  return new Map([...charges].map(([day, own]) => [day, own.map(lowered)]));
}
