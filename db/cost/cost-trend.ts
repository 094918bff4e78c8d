import { roughCost } from '@/lib/cost/amounts';
import { facetOf, isStep } from '@/lib/cost/dimensions';
import { timelineOf, type Timeline } from '@/lib/cost/periods';
import { tagReader } from '@/lib/cost/teams/tag-reader';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { cachedQuery } from '../cache';
import { readSetting } from '../settings';
import type { Store } from '../store';
import type { CostQuery } from './cost-report';
import { tallyCost } from './tally-cost';
import { readStoredDays } from './usage-span';

interface CostTrend extends Timeline {
  /** One series for each key asked for, and a last one for all other usage. Null where nothing is loaded. */
  series: (number | null)[][];
}

/** Cost over time. */
export const readCostTrend = cachedQuery('cost trend', costTrend);

function costTrend(store: Store, query: CostQuery, keys: (string | null)[] = []): CostTrend {
  const by = query.by && !isStep(query.by) ? query.by : undefined;
  const timeline = timelineOf(
    readStoredDays(store, query),
    query.by === 'month' || query.by === 'quarter' ? 'month' : undefined,
  );
  const facet = by && facetOf(by, tagReader(readSetting(store, TEAM_SETTINGS)));
  const tallied = tallyCost(store, query, {
    by,
    step: timeline.step,
    reads: [],
    keyOf: (line) => (facet ? keys.indexOf(facet.keyOf(line)) : -1),
  });
  const costs = new Map(tallied.map(({ period, key, amounts }) => [`${period}/${key}`, roughCost(amounts)]));
  const series = [...keys.keys(), -1].map((place) =>
    timeline.periods.map(({ period, stored }) => (stored ? (costs.get(`${period}/${place}`) ?? 0) : null)),
  );
  return { ...timeline, series };
}
