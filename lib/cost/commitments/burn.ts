import { sum } from '@/lib/base/collections';
import { daysIn, type Day } from '@/lib/base/time';
import { inDrainOrder, pays, type BurnableCharge, type Commitment } from './commitment';

export type ChargesByDay = ReadonlyMap<Day, BurnableCharge[]>;

/** What is left at the end of each day of a term, in order. */
export type Balances = { day: Day; left: number }[];

/** By id. A charge that one commitment has paid for, in whole or in part, is no longer there for the next. */
export function burn(commitments: Commitment[], charges: ChargesByDay): Map<string, Balances> {
  const unpaid = new Map(charges);
  return new Map(inDrainOrder(commitments).map((commitment) => [commitment.id, drain(commitment, unpaid)]));
}

/** Takes what it pays for out of `unpaid`. */
function drain(commitment: Commitment, unpaid: Map<Day, BurnableCharge[]>): Balances {
  const { amount, basis, knownBalance } = commitment;
  const balances: Balances = [];
  let left = amount;
  for (const day of daysIn(commitment)) {
    const charges = unpaid.get(day) ?? [];
    const due = sum(charges, (charge) => (pays(commitment, charge) ? charge[basis] : 0));
    // It had money left on a later day, so it paid for everything, whatever our own count says.
    const lasted = knownBalance !== null && knownBalance.amount > 0 && day <= knownBalance.day;
    const open = lasted || left > 0;
    // A day whose corrections outweigh its usage pays money back.
    const paid = !open ? 0 : Math.max(left - amount, lasted ? due : Math.min(due, left));
    const rest = due === 0 ? Number(!open) : 1 - paid / due;
    unpaid.set(
      day,
      charges.map((its) => (pays(commitment, its) ? { ...its, list: its.list * rest, net: its.net * rest } : its)),
    );
    left -= paid;
    balances.push({ day, left });
    if (day === knownBalance?.day) {
      // The days before it are counted back from it. A balance of zero does not say since when.
      const shift = lasted ? knownBalance.amount - left : 0;
      for (const earlier of balances) earlier.left = Math.min(amount, Math.max(0, earlier.left + shift));
      balances.splice(-1, 1, { day, left: (left = knownBalance.amount) });
    }
  }
  return balances;
}
