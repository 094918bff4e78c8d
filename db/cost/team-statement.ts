import { daysOfMonth, type Month } from '@/lib/base/time';
import { CENT_PLACES, roundTogether, type Amounts } from '@/lib/cost/amounts';
import type { CostLine } from '@/lib/cost/dimensions';
import { cachedQuery } from '../cache';
import type { Store } from '../store';
import { tallyCost } from './tally-cost';

export interface TeamMonth {
  /** Null stands for spend without a team. */
  team: string | null;
  month: Month;
}

export interface StatementLine extends Amounts {
  item: string;
  shared: boolean;
}

/** The monthly showback, in cents: the team's own usage by product, then its share of each shared team. */
export const readTeamStatement = cachedQuery('team statement', teamStatement);

function teamStatement(store: Store, { team, month }: TeamMonth): { lines: StatementLine[]; total: Amounts } {
  const selection = { ...daysOfMonth(month), filters: [{ by: 'team' as const, keys: [team] }] };
  const isShared = (line: CostLine) => line.sharedFrom !== undefined;
  const tallied = tallyCost(store, selection, {
    keyOf: itemOf,
    inherited: (line) => line.team?.inherited ?? false,
  }).sort((a, b) => Number(isShared(a.line)) - Number(isShared(b.line)) || Number(b.amounts.cost - a.amounts.cost));
  const { rows, total } = roundTogether(
    tallied.map(({ amounts }) => amounts),
    CENT_PLACES,
  );
  return {
    total,
    lines: tallied.map(({ key, line }, index) => ({ item: key, shared: isShared(line), ...(rows[index] as Amounts) })),
  };
}

function itemOf({ group, sharedFrom }: CostLine): string {
  return sharedFrom === undefined ? group.product : `Share of ${sharedFrom ?? 'spend without a team'}`;
}
