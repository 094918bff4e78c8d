import { addDays, type DayRange } from '@/lib/base/time';
import { roughCost } from '@/lib/cost/amounts';
import { DAYS_COMPARED } from '@/lib/cost/budgets/anomalies';
import { findAnomalies, type Anomalies } from '@/lib/cost/budgets/unusual-days';
import type { CostLine } from '@/lib/cost/dimensions';
import { cachedQuery } from '../cache';
import type { Store } from '../store';
import { readDailyCost } from './period-spend';
import { tallyCost } from './tally-cost';

/** Among complete days, newest first, at list price: those of everything, and those of one team or workload alone. */
export const readAnomalies = cachedQuery('anomalies', (store: Store, { from, to }: DayRange): Anomalies => {
  const whole = readDailyCost(store, { from: addDays(from, -DAYS_COMPARED), to });
  const [first, last] = [whole[0], whole.at(-1)];
  if (!first || !last) return { anomalies: [], partAnomalies: [] };
  // Shared cost stays with the team that ran it up, which is the one that can explain it.
  const selection = { from: first.day, to: last.day, unshared: true };
  const keyOf = ({ team, workloadKey }: CostLine) => `${workloadKey} ${team?.team ?? ''}`;
  const costs = tallyCost(store, selection, { step: 'day', keyOf }).map(({ period, line, amounts }) => ({
    day: period,
    key: line.group.resource.key,
    name: line.name,
    team: line.team?.team ?? null,
    cost: roughCost(amounts),
  }));
  return findAnomalies(whole, costs, from);
});
