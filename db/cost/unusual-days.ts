import { addDays, type Day, type DayRange } from '@/lib/base/time';
import { roughCost } from '@/lib/cost/amounts';
import { DAYS_COMPARED } from '@/lib/cost/budgets/anomalies';
import { findAnomalies, type Anomalies, type CostsOfParts, type DayCost } from '@/lib/cost/budgets/unusual-days';
import type { CostFilter } from '@/lib/cost/cost-query';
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
  const dayCosts = (filters: CostFilter[], days?: Day[]): DayCost[] =>
    tallyCost(store, { ...selection, filters }, { step: 'day', keyOf, days }).map(({ period, line, amounts }) => ({
      day: period,
      key: line.group.resource.key,
      name: line.name,
      team: line.team?.team ?? null,
      cost: roughCost(amounts),
    }));
  const teams = tallyCost(store, selection, { step: 'day', reads: ['team'], keyOf: ({ team }) => team?.team ?? null });
  const costs: CostsOfParts = {
    ofTeams: teams.map(({ period, key, amounts }) => ({ day: period, team: key, cost: roughCost(amounts) })),
    ofDays: (days) => dayCosts([], days),
    ofWorkloadsFrom(least) {
      const all = tallyCost(store, selection, { keyOf: ({ workloadKey }) => workloadKey });
      const keys = all.filter(({ amounts }) => roughCost(amounts) >= least).map(({ key }) => key);
      // A filter also finds the namesakes of a key.
      return keys.length > 0 ? dayCosts([{ by: 'workload', keys }]).filter(({ key }) => keys.includes(key)) : [];
    },
  };
  return findAnomalies(whole, costs, from);
});
