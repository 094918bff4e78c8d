// A commitment as its form holds it.
import { UserError } from '@/lib/base/errors';
import { formatNumber } from '@/lib/base/format';
import { addDays, type Day } from '@/lib/base/time';
import { parseTypedAmount } from '../typed-amount';
import { commitmentSchema, type Commitment } from './commitment';

/** Further from today, a day is a slip of the keyboard. */
const FURTHEST_YEARS = 10;

export const NEW_COMMITMENT_DRAFT = {
  name: '',
  amount: '',
  from: '',
  to: '',
  basis: 'net',
  covers: 'all',
  balance: '',
  balanceDay: '',
};

export type CommitmentDraft = typeof NEW_COMMITMENT_DRAFT;

export function draftOfCommitment({
  name,
  amount,
  from,
  to,
  basis,
  covers,
  knownBalance,
}: Commitment): CommitmentDraft {
  return {
    ...{ name, amount: formatNumber(amount, 2), from, to, basis, covers },
    balance: knownBalance ? formatNumber(knownBalance.amount, 2) : '',
    balanceDay: knownBalance?.day ?? '',
  };
}

/** In the place of the one with this id, or else as a new one. */
export function withCommitment(
  commitments: Commitment[],
  id: string,
  { amount, balance, balanceDay, ...fields }: CommitmentDraft,
  { today, currency }: { today: Day; currency: string },
): Commitment[] {
  if (!balance !== !balanceDay) throw new UserError('Enter both the known balance and its day, or neither.');
  const saved = commitmentSchema.parse({
    ...{ ...fields, id, currency, amount: parseTypedAmount(amount, currency) },
    knownBalance: balance ? { day: balanceDay, amount: parseTypedAmount(balance, currency) } : null,
  });
  if (balanceDay > today) throw new UserError('The day of the balance has not come yet. Enter one that is known.');
  if (saved.from < addDays(today, -366 * FURTHEST_YEARS) || saved.to > addDays(today, 366 * FURTHEST_YEARS))
    throw new UserError(`The term must lie within ${FURTHEST_YEARS} years of today. Check its years.`);
  const others = commitments.filter((other) => other.id !== id);
  const namesake = others.find(({ name }) => name.toLowerCase() === saved.name.toLowerCase());
  if (namesake)
    throw new UserError(`There is a commitment named “${namesake.name}”. Edit that one, or choose another name.`);
  return [...others, saved];
}
