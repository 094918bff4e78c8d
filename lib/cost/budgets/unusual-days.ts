import { groupBy, maximum, sum } from '@/lib/base/collections';
import { quantile } from '@/lib/base/statistics';
import { addDays, type Day } from '@/lib/base/time';
import type { DailyCost } from '../forecast/daily-cost';
import { DAYS_COMPARED, findSpikes, type Spike } from './anomalies';

export interface Anomaly extends Spike {
  /** Whose day it is, unless it is that of everything. */
  of?: { by: 'team' | 'workload'; key: string; name: string };
  /** Those that cost the most above their usual for that weekday. */
  workloads: { key: string | null; name: string; extra: number }[];
}

export interface Anomalies {
  anomalies: Anomaly[];
  /** Only those that a larger whole's does not explain already. */
  partAnomalies: Anomaly[];
}

/** What one workload cost one team on one day. */
export interface DayCost {
  day: Day;
  key: string;
  name(): string | null;
  team: string | null;
  cost: number;
}

/** An estate has thousands of workloads, so only the days and the workloads that matter are asked for. */
export interface CostsOfParts {
  /** In order of day, as are the others. */
  ofTeams: Omit<DayCost, 'key' | 'name'>[];
  /** Of the workloads that cost at least so much over all the days. */
  ofWorkloadsFrom(least: number): DayCost[];
  ofDays(days: Day[]): DayCost[];
}

const MOST_NAMED = 3;
/** A workload is named when it explains at least this share of the rise. */
const LEAST_SHARE = 0.1;
/** A workload is watched by itself from this share of all cost. */
const LARGE_WORKLOAD = 0.01;
/**
 * Dozens of parts are watched, each noisier than their sum. So a part's day counts only from this many times its usual
 * and its dearest day before, and from this share of an ordinary day of everything.
 */
const PART_RISE = { usual: 1.5, dearest: 1.25, ofWhole: 0.01 };

/** `whole` has every day, from four weeks before `from`. */
export function findAnomalies(whole: DailyCost, costs: CostsOfParts, from: Day): Anomalies {
  const days = whole.map(({ day }) => day);
  const leastExtra =
    PART_RISE.ofWhole *
    (quantile(
      whole.map(({ cost }) => cost),
      0.5,
    ) ?? 0);
  const explained = (spike: Spike, among: DayCost[]): Anomaly => ({
    ...spike,
    workloads: workloadsBehind(spike, among, days),
  });
  const spikesOf = (own: DailyCost): Spike[] => {
    const byDay = groupBy(own, ({ day }) => day);
    // The days before it first ran are no history of its own.
    const history = days
      .filter((day) => day >= (own[0]?.day ?? ''))
      .map((day) => ({ day, cost: sum(byDay.get(day) ?? [], ({ cost }) => cost) }));
    return findSpikes(history).filter(({ day, cost, usual }) => {
      // Not counting the days just before, which may be of the same spike.
      const dearest =
        maximum(
          history.map((other) =>
            other.day < addDays(day, -2) && other.day >= addDays(day, -DAYS_COMPARED) ? other.cost : 0,
          ),
        ) ?? 0;
      return day >= from && cost >= Math.max(PART_RISE.usual * usual, PART_RISE.dearest * dearest, usual + leastExtra);
    });
  };

  const ofWhole = findSpikes(whole).filter(({ day }) => day >= from);
  const teams = groupBy(costs.ofTeams, ({ team }) => team);
  const ofTeams = [...teams].flatMap(([team, own]) =>
    team === null ? [] : spikesOf(own).map((spike) => ({ team, spike })),
  );
  const compared = [...ofWhole, ...ofTeams.map(({ spike }) => spike)].flatMap(({ day }) => [
    day,
    ...sameWeekdaysOf(day, days),
  ]);
  const around = compared.length > 0 ? costs.ofDays([...new Set(compared)]) : [];
  const aroundByTeam = groupBy(around, ({ team }) => team);

  const anomalies = ofWhole.map((spike) => explained(spike, around));
  const parts: Anomaly[] = [];
  const isTold = (day: Day, key: string | null) =>
    [...anomalies, ...parts].some((told) => told.day === day && told.workloads.some((its) => its.key === key));
  for (const { team, spike } of ofTeams) {
    const anomaly = explained(spike, aroundByTeam.get(team) ?? []);
    const { day, workloads } = anomaly;
    const known =
      workloads.length > 0
        ? workloads.every(({ key }) => isTold(day, key))
        : teams.size === 1 && anomalies.some((told) => told.day === day);
    if (!known) parts.push({ ...anomaly, of: { by: 'team', key: team, name: team } });
  }
  const large = costs.ofWorkloadsFrom(LARGE_WORKLOAD * sum(whole, ({ cost }) => cost));
  for (const [key, own] of groupBy(large, ({ key }) => key)) {
    const of = { by: 'workload', key, name: own[0].name() ?? key } as const;
    parts.push(
      ...spikesOf(own)
        .filter(({ day }) => !isTold(day, key))
        .map((spike) => ({ ...spike, of, workloads: [] })),
    );
  }
  return { anomalies: anomalies.reverse(), partAnomalies: parts.sort(newestFirst) };
}

/** Both kinds as one list. */
export function allAnomalies({
  anomalies,
  partAnomalies = [],
}: Pick<Anomalies, 'anomalies'> & Partial<Anomalies>): Anomaly[] {
  return [...anomalies, ...partAnomalies].sort(newestFirst);
}

function newestFirst(a: Spike, b: Spike): number {
  return b.day.localeCompare(a.day) || b.cost - b.usual - (a.cost - a.usual);
}

function sameWeekdaysOf(day: Day, days: Day[]): Day[] {
  return [7, 14, 21].map((back) => addDays(day, -back)).filter((other) => days.includes(other));
}

function workloadsBehind({ day, cost, usual }: Spike, costs: DayCost[], days: Day[]): Anomaly['workloads'] {
  const sameWeekdays = sameWeekdaysOf(day, days);
  const compared = costs.filter((its) => its.day === day || sameWeekdays.includes(its.day));
  return [...groupBy(compared, ({ key }) => key)]
    .map(([key, own]) => {
      const costOn = (wanted: Day) => sum(own, (its) => (its.day === wanted ? its.cost : 0));
      return { key, named: own.at(-1) as DayCost, extra: costOn(day) - (quantile(sameWeekdays.map(costOn), 0.5) ?? 0) };
    })
    .filter(({ extra }) => extra >= LEAST_SHARE * (cost - usual))
    .sort((a, b) => b.extra - a.extra)
    .slice(0, MOST_NAMED)
    .map(({ key, named, extra }) => ({ key, name: named.name() ?? key, extra: Math.round(extra * 1e6) / 1e6 }));
}
