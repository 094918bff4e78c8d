import { UserError } from '@/lib/base/errors';
import { formatCount, formatMoney, formatNumber, formatPercent, formatSmallPercent } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { describeShape, describeWorkers, isRange, isSingleNode, type Shape } from '@/lib/model/shape';
import { USUAL_GOAL, type JudgedSize, type Judgement, type SizeOutcome, type TuningGoal } from './judge-sizes';
import type { NextTrial } from './next-trial';
import { costToday } from './tried-sizes';
import type { Tuning } from './tuning';

export const STEP_NAMES: Record<Tuning['step'], string> = {
  keep: 'Keep',
  'go-back': 'Go back',
  'try-next': 'Try this next',
  wait: 'Wait',
  'no-fit': 'No size fits',
};

export const OUTCOME_WORDS: Record<SizeOutcome, string> = {
  fits: 'In time',
  'too-early': 'Too few runs',
  'too-slow': 'Too slow',
  fails: 'Fails',
  outgrown: 'Outgrown',
};

/** Growth under this share is not worth a sentence. */
const NOTABLE_GROWTH = 0.1;
const NOTABLE_LONG_RUNS = 0.3;

/** The driver is left out, since no trial changes it. */
const sizeOf = (shape: Shape): string => (isSingleNode(shape) ? describeShape(shape) : describeWorkers(shape));

const trialOf = ({ shape }: NextTrial): string => `${isRange(shape) ? 'letting it scale ' : ''}${sizeOf(shape)}`;

/** For a job whose size in use has been judged, and that has a best one. */
export function tuningReason(tuning: Omit<Tuning, 'reason'>, barred: string | null, currency: string): string {
  const { baseline, current, best, next } = tuning as Omit<Tuning, 'reason'> &
    Record<'baseline' | 'current' | 'best', JudgedSize>;
  const saved = 1 - (costToday(best) ?? 0) / (costToday(baseline) ?? Infinity);
  const growth = baseline.growth - 1;
  return sentences(
    current !== best && `${whyNot(current, tuning, currency)} Go back to ${sizeOf(best.shape)}.`,
    current === best &&
      best !== baseline &&
      `The best size so far is ${sizeOf(best.shape)}${saved > 0 ? `: a run costs ${formatSmallPercent(saved)} less than at first` : ''}.`,
    Math.abs(growth) >= NOTABLE_GROWTH &&
      `Its work has ${growth > 0 ? 'grown' : 'shrunk'} by ${formatPercent(Math.abs(growth))} since the first size ran, which is allowed for.`,
    next && current === best && `Try ${trialOf(next)}. ${describeTrial(next, currency)}`,
    next &&
      current !== best &&
      `Or try ${trialOf(next)} instead. ${describeTrial(next, currency, 'On that size a run')}`,
    next && longRunsNote(tuning),
    current === best &&
      best.failed > 0 &&
      `${best.failed} of its ${formatCount(best.runs, 'run')} on the present size failed.`,
    !next && (barred ?? `${current === best ? 'Keep this size: no' : 'No'} further trial is worth its cost and risk.`),
  );
}

export function noFitReason(judged: Judgement): string {
  if (judged.longestMinutes === null)
    return 'None of its runs has succeeded, so there is nothing to compare. Mend the failures first.';
  return sentences(
    `No size has run within ${formatCount(judged.longestMinutes, 'minute')} without failing.`,
    longRunsNote(judged),
    'Accept a longer run, or give it more workers.',
  );
}

function longRunsNote({ longRuns }: Judgement): string | null {
  return longRuns - 1 >= NOTABLE_LONG_RUNS
    ? `Its long runs take ${formatNumber(longRuns, 1)} times as long as its usual one, and a deadline holds for them too.`
    : null;
}

function whyNot(size: JudgedSize, { best, longestMinutes }: Omit<Tuning, 'reason'>, currency: string): string {
  const on = `On ${sizeOf(size.shape)}`;
  if (size.outcome === 'fails') return `${on}, ${size.failed} of ${formatCount(size.runs, 'run')} failed.`;
  if (size.outcome === 'too-slow') {
    return `${on}, a run takes ${formatCount(size.minutes ?? 0, 'minute')}, and the limit is ${formatNumber(longestMinutes ?? 0)}.`;
  }
  return `${on}, a run costs ${formatMoney(costToday(size) ?? 0, currency)}, against ${formatMoney((best && costToday(best)) ?? 0, currency)}.`;
}

export function describeTrial(
  { minutes, costPerRun, risk, hope, lateness }: NextTrial,
  currency: string,
  subject = 'A run',
): string {
  const time = `${formatNumber(minutes.low)} to ${formatCount(Math.ceil(minutes.high), 'minute')}`;
  const cost = `${formatMoney(costPerRun.low, currency)} to ${formatMoney(costPerRun.high, currency)}`;
  return `${subject} should take ${time} and cost ${cost}. The chance that it is cheaper and in time is ${formatSmallPercent(hope)}. The risk that it takes longer than you accept is ${formatSmallPercent(lateness)}, and that it fails or is far too slow, ${formatSmallPercent(risk)}.`;
}

export function describeGoal({ slowdown, deadlineMinutes, minWorkers }: TuningGoal): string {
  const limits = [
    slowdown && `${formatNumber(slowdown, 2)} times as long as at first`,
    deadlineMinutes && formatCount(deadlineMinutes, 'minute'),
  ];
  return `Runs may take up to ${limits.filter(Boolean).join(', and at most ')}${minWorkers > 1 ? `, on ${minWorkers} workers or more` : ''}.`;
}

/** Takes the fields as they were typed. With neither limit, the usual slowdown counts. */
export function parseGoal(typed: Partial<Record<keyof TuningGoal, string>>): TuningGoal {
  const read = (text: string | undefined, least: number, most: number, problem: string): number | null => {
    if (!text?.trim()) return null;
    const value = /^\d+([.,]\d{1,2})?$/.test(text.trim()) ? Number(text.replace(',', '.')) : NaN;
    if (value >= least && value <= most) return value;
    throw new UserError(problem);
  };
  const deadlineMinutes = read(typed.deadlineMinutes, 1, 10_080, 'Give the deadline in minutes, from 1 to 10080.');
  const slowdown = read(
    typed.slowdown,
    1,
    10,
    'Give the slowdown as a number from 1 to 10: 1.5 lets a run take half as long again.',
  );
  const minWorkers =
    read(typed.minWorkers, 1, 1000, 'Give the fewest workers as a whole number from 1 to 1000.') ??
    USUAL_GOAL.minWorkers;
  return {
    slowdown: slowdown ?? (deadlineMinutes ? null : USUAL_GOAL.slowdown),
    deadlineMinutes,
    minWorkers: Math.ceil(minWorkers),
  };
}
