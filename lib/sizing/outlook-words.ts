import { formatNumber, formatRoughMoney } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import type { Outlook } from './sizing';

export function outlookWords({ runTime, saving, hasRun }: Outlook, currency: string): string {
  const money = (amount: number): string => formatRoughMoney(Math.abs(amount), currency);
  const [low, high] = [saving.low, saving.high].map(money);
  const worth =
    saving.low >= 0
      ? `The change should save ${low} to ${high} a month.`
      : saving.high > 0
        ? `The change could save up to ${high} a month, or cost up to ${low} more.`
        : `The change should cost ${high} to ${low} more a month.`;
  return sentences(
    `At the proposed size, a run should ${runTimeWords(runTime)}.`,
    worth,
    hasRun
      ? 'It has run on that size before.'
      : 'It has not run on that size, and one change in five falls outside such a range.',
  );
}

/** From multiples of today's run time. */
function runTimeWords({ low, high }: Outlook['runTime']): string {
  const [least, most] = [low, high].map((times) => Math.round(100 * (times - 1))) as [number, number];
  const change = (percent: number): string =>
    `${formatNumber(Math.abs(percent))}% ${percent < 0 ? 'shorter' : 'longer'}`;
  if (least === most) return most === 0 ? 'take as long as today' : `be about ${change(most)} than today`;
  if (least === 0 || most === 0) return `be up to ${change(least || most)} than today`;
  return `be anywhere from ${change(least)} to ${change(most)} than today`;
}
