import type { NetSavings } from '@/db/findings/net-savings';
import { groupBy } from '@/lib/base/collections';
import { formatCount, formatDay, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { dayOf } from '@/lib/base/time';
import type { ListSaving } from '@/lib/cost/net-saving';
import { describeShape, sameShape, type Shape } from '@/lib/model/shape';
import type { BackTest, LoadTest, Profile, Replay } from '@/lib/sizing/sizing';

const STRESSES: Record<Profile['stress'], string> = {
  'cpu-heavy': 'Heavy on CPU',
  'memory-heavy': 'Heavy on memory',
  'io-heavy': 'Waits on disk or network',
  'driver-only': 'Runs on the driver alone',
  balanced: 'CPU and memory are in balance',
};

const PATTERNS: Record<Profile['pattern'], string> = {
  steady: 'at a steady level',
  bursty: 'in bursts',
  'micro-batch': 'in many short runs',
  streaming: 'around the clock like a stream',
};

export function profileSentence({ stress, pattern, skewed }: Profile): string {
  return `${STRESSES[stress]}, ${PATTERNS[pattern]}${skewed ? ', with one worker far busier than the rest' : ''}.`;
}

export function moneySentence(saving: number, currency: string): string {
  if (Math.abs(saving) < 0.005) return 'the same as today';
  return `${formatRoughMoney(Math.abs(saving), currency)} ${saving < 0 ? 'more' : 'less'} a month`;
}

/** "would never have been short of CPU, and would have held the memory peak" */
export function outcomeOf({ shortShare, fitsMemory }: Pick<Replay, 'shortShare' | 'fitsMemory'>): string {
  const share = shortShare < 0.001 ? 'under 0.1%' : formatPercent(shortShare, 1);
  const cpu =
    shortShare === 0 ? 'would never have been short of CPU' : `would have been short of CPU ${share} of the time`;
  return `${cpu}, and would have ${fitsMemory ? 'held the memory peak' : 'run out of memory'}`;
}

export function backTestSentence(test: BackTest | null, proposed: Shape): string {
  if (!test) return 'There is too little history to size on one half and judge on the other.';
  const same = sameShape(test.shape, proposed);
  const choice = `Given only the history before ${formatDay(dayOf(test.judgedFrom))}, the method picks ${same ? 'this same size' : describeShape(test.shape)}`;
  const since = `In the ${formatCount(test.judgedMinutes / 60, 'active hour')} since, that ${outcomeOf(test)}.`;
  return `${choice}. ${since}${same ? '' : ' The proposal rests on both halves.'}`;
}

export function loadSentence(tests: LoadTest[]): string {
  const outcomes = groupBy(tests, ({ holdsCpu, holdsMemory }) => {
    const lacks = [!holdsCpu && 'CPU', !holdsMemory && 'memory'].filter(Boolean).join(' and ');
    return lacks ? `runs short of ${lacks}` : 'holds';
  });
  return [...outcomes]
    .map(([outcome, its]) => `At ${its.map(({ load }) => load).join(' and ')} times the load it ${outcome}.`)
    .join(' ');
}

/** To follow a `moneySentence`. Empty without discounts. */
export function netSentence(net: NetSavings, listed: ListSaving, currency: string): string {
  return net.discounted ? ` Net of discounts it is ${moneySentence(net.of(listed), currency)}.` : '';
}
