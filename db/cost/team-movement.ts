import type { DayRange } from '@/lib/base/time';
import { centsBetween } from '@/lib/cost/amounts';
import { isKnownOtherwise } from '@/lib/cost/totals';
import type { Store } from '../store';
import { readComparedPeriods } from './compared-periods';
import { readCostReport } from './cost-report';
import { isSharedOut } from './teams';

export interface Move {
  key: string | null;
  label: string;
  now: number;
  before: number;
  change: number;
}

export interface TeamMovement {
  now: DayRange & { cost: number };
  before: DayRange & { cost: number };
  /** Part of the change is between billed and estimated VMs, and no change in use. */
  basisDiffers: boolean;
  /** By workload, the largest change first. */
  moves: Move[];
}

/** A team's cost in a range against the days that every page compares it with. Null where they cannot be compared. */
export function readTeamMovement(store: Store, team: string | null, range: DayRange): TeamMovement | null {
  const selection = { filters: [{ by: 'team' as const, keys: [team] }], unshared: isSharedOut(store, team) };
  const periods = readComparedPeriods(store, { ...range, ...selection });
  if (!periods) return null;
  const { now, before } = periods;
  const read = (days: DayRange) => readCostReport(store, { ...days, ...selection, by: 'workload', cents: true });
  const [later, earlier] = [read(now), read(before)];
  const moves = new Map<string | null, Move>();
  for (const { key, label, cost } of earlier.rows) moves.set(key, { key, label, now: 0, before: cost, change: -cost });
  for (const { key, label, cost } of later.rows) {
    const was = moves.get(key)?.before ?? 0;
    moves.set(key, { key, label, now: cost, before: was, change: centsBetween(cost, was) });
  }
  return {
    now: { ...now, cost: later.total.cost },
    before: { ...before, cost: earlier.total.cost },
    basisDiffers: isKnownOtherwise(later.total, earlier.total),
    moves: [...moves.values()]
      .filter(({ change }) => change !== 0)
      .sort((a, b) => Math.abs(b.change) - Math.abs(a.change)),
  };
}
