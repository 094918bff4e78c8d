import type { Day } from '@/lib/base/time';
import { roundTogether } from '@/lib/cost/amounts';
import type { CostSelection } from '@/lib/cost/cost-query';
import { databricksTariff } from '@/lib/cost/pricing';
import { cachedQuery } from '../cache';
import type { Store } from '../store';
import { tallyCost } from './tally-cost';

export interface JobShareDay {
  day: Day;
  workspaceId: string;
  jobDbus: number;
  interactiveDbus: number;
}

/** In order of day. A workspace has no row for a day with neither kind. */
export const readJobShare = cachedQuery('job share', jobShare);

function jobShare(store: Store, selection: CostSelection = {}): JobShareDay[] {
  const tallied = tallyCost(store, selection, {
    step: 'day',
    reads: ['workspace'],
    keyOf: ({ group }) => `${group.side}/${group.workspaceId}`,
    tariffOf: ({ side, unit, measure }) =>
      side && unit === 'DBU' && measure !== 'machine-hours' ? databricksTariff(null, unit) : null,
  });
  const days = new Map<string, JobShareDay>();
  for (const { period: day, line, amounts } of tallied) {
    const { workspaceId, side } = line.group;
    const row = days.get(day + workspaceId) ?? { day, workspaceId, jobDbus: 0, interactiveDbus: 0 };
    row[side === 'job' ? 'jobDbus' : 'interactiveDbus'] = roundTogether([amounts]).total.dbus;
    days.set(day + workspaceId, row);
  }
  return [...days.values()];
}
