// The sentences about a commitment, for its page, the terminal and its email.
import { formatDay, formatRoughMoney } from '@/lib/base/format';
import { COVERAGES, type Commitment } from './commitment';
import type { CommitmentStatus, Ending, Outlook } from './commitment-status';

export function termsInWords({ amount, currency, from, to, basis, covers, knownBalance }: Commitment): string {
  const rough = (money: number): string => formatRoughMoney(money, currency);
  const known = knownBalance ? ` ${rough(knownBalance.amount)} was left on ${formatDay(knownBalance.day)}.` : '';
  return `${rough(amount)} from ${formatDay(from)} to ${formatDay(to)}. ${COVERAGES[covers].label}, at ${basis} prices.${known}`;
}

/** "Likely 3 May 2026 to 9 Jun 2026". Null where both ends are the same. */
export function rangeInWords({ low, high }: Outlook, currency: string): string | null {
  const word = ({ runsOutOn, shortfall }: Ending): string =>
    runsOutOn ? formatDay(runsOutOn) : formatRoughMoney(shortfall, currency);
  if (word(low) === word(high)) return null;
  if (high.runsOutOn && !low.runsOutOn)
    return `Likely between running out on ${word(high)} and a shortfall of ${word(low)}`;
  return `Likely ${word(high)} to ${word(low)}`;
}

/** How it ends, and what the open savings would do to that. */
export function outlookInWords({ state, outlook, withSavings, currency }: CommitmentStatus): string[] {
  if (!outlook) return state === 'too-early' ? ['A forecast needs two weeks of history.'] : [];
  const rough = (amount: number): string => formatRoughMoney(amount, currency);
  const { runsOutOn, shortfall } = outlook.expected;
  if (state === 'expired') return [`It ended with ${rough(shortfall)} unused.`];
  if (state === 'used-up' && runsOutOn) return [`It was used up by ${formatDay(runsOutOn)}.`];
  const ending = (its: Outlook): string => {
    const { runsOutOn, shortfall } = its.expected;
    const range = rangeInWords(its, currency);
    return `${runsOutOn ? `run out on ${formatDay(runsOutOn)}` : `end with ${rough(shortfall)} unused`}.${range ? ` ${range}.` : ''}`;
  };
  const sentences = [`It is expected to ${ending(outlook)}`];
  if (!withSavings) return sentences;
  const grows = withSavings.outlook.expected.shortfall > shortfall;
  return [
    ...sentences,
    `The open savings would take ${rough(withSavings.monthlySaving)} a month off the charges that it pays for. It would then ${ending(withSavings.outlook)}`,
    ...(grows
      ? [
          'A saving that only adds to a shortfall saves no money in this term, unless your contract carries the rest over.',
        ]
      : []),
  ];
}
