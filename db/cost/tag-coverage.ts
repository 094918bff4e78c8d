import { groupBy, sum } from '@/lib/base/collections';
import { roughCost } from '@/lib/cost/amounts';
import type { CostSelection } from '@/lib/cost/cost-query';
import type { CostLine } from '@/lib/cost/dimensions';
import { timelineOf, type Timeline } from '@/lib/cost/periods';
import { hasCustomTag } from '@/lib/cost/teams/tag-reader';
import { cachedQuery } from '../cache';
import type { Store } from '../store';
import { tallyCost } from './tally-cost';
import { readStoredDays } from './usage-span';

const HAS = {
  team: ({ team }: CostLine) => team !== null,
  owner: ({ group }: CostLine) => group.owner !== null,
  tag: ({ tags }: CostLine) => hasCustomTag(tags.keys()),
};

export interface Covered {
  /** The list cost of the usage without one. */
  costWithout: number;
  /** The share of cost that has one, for each period. Null where there is no cost. */
  shares: (number | null)[];
}

type Coverage = Timeline & Record<keyof typeof HAS, Covered>;

/** How much spend has a team, an owner and any tag, before shared cost is split. */
export const readCoverage = cachedQuery('coverage', coverage);

function coverage(store: Store, selection: CostSelection = {}): Coverage {
  const timeline = timelineOf(readStoredDays(store, selection));
  const tallied = tallyCost(
    store,
    { ...selection, unshared: true },
    {
      step: timeline.step,
      reads: ['team', 'coverage'],
      keyOf: (line) =>
        Object.values(HAS)
          .map((has) => has(line))
          .join(),
    },
  );
  const byPeriod = groupBy(tallied, ({ period }) => period);
  const costOf = (rows: typeof tallied) => sum(rows, ({ amounts }) => roughCost(amounts));
  const covered = (has: (line: CostLine) => boolean): Covered => ({
    costWithout: costOf(tallied.filter(({ line }) => !has(line))),
    shares: timeline.periods.map(({ period }) => {
      const rows = byPeriod.get(period) ?? [];
      return costOf(rows) > 0 ? costOf(rows.filter(({ line }) => has(line))) / costOf(rows) : null;
    }),
  });
  return { ...timeline, team: covered(HAS.team), owner: covered(HAS.owner), tag: covered(HAS.tag) };
}
