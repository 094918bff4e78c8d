// Puts stored hours side by side, since a statement is kept under the hour of its end and competes with those of others.
import { groupBy, sum } from '@/lib/base/collections';
import { floorTo, HOUR, MINUTE, type Instant } from '@/lib/base/time';
import type { QueryHourRecord, StatementGroup } from '@/lib/model/query-records';
import { runsIn, spans } from '@/lib/workloads/warehouse/readings';

const SLOT = 5 * MINUTE;

export interface HourDemand {
  hour: Instant;
  /** The statements that ended in it. Their crowd includes those that ended in other hours. */
  groups: StatementGroup[];
  /** These three are of what ran in it, wherever that ended. */
  taskMs: number;
  /** In steps of five minutes. */
  activeMs: number;
  mostAtOnce: number;
}

interface Slot {
  start: Instant;
  atOnce: number;
  taskMs: number;
}

export function demandByHour(records: QueryHourRecord[]): Map<Instant, HourDemand> {
  const readings = withoutRepeats(records.filter(({ load }) => load)).map((record) => ({
    ...record,
    slots: slotsOf(record),
  }));
  const totals = new Map<Instant, Slot>();
  for (const { start, atOnce, taskMs } of readings.flatMap(({ slots }) => slots)) {
    const total = totals.get(start) ?? { atOnce: 0, taskMs: 0 };
    totals.set(start, { start, atOnce: total.atOnce + atOnce, taskMs: total.taskMs + taskMs });
  }
  const withOthers = ({ load, slots }: (typeof readings)[number]): StatementGroup[] => {
    const others = (field: 'atOnce' | 'taskMs'): number =>
      sum(slots, (slot) => (totals.get(slot.start)?.[field] ?? 0) - slot[field]) / Math.max(1, slots.length);
    const [atOnce, cores] = [Math.round(others('atOnce')), others('taskMs') / SLOT];
    return (load?.groups ?? []).map((group) => ({
      ...group,
      atOnce: group.atOnce + atOnce,
      crowdTaskMs: group.crowdTaskMs + cores * group.runMs,
    }));
  };
  const ended = groupBy(readings, ({ hour }) => hour);
  const ran = groupBy([...totals.values()], ({ start }) => floorTo(start, HOUR));
  return new Map(
    [...new Set([...ended.keys(), ...ran.keys()])].map((hour): [Instant, HourDemand] => {
      const slots = ran.get(hour) ?? [];
      const groups = ended.get(hour)?.flatMap(withOthers) ?? [];
      const mostAtOnce = Math.max(0, ...slots.map(({ atOnce }) => atOnce));
      return [hour, { hour, groups, mostAtOnce, taskMs: sum(slots, (it) => it.taskMs), activeMs: slots.length * SLOT }];
    }),
  );
}

/** An hour may have been read in part and then whole, or in two parts. */
function withoutRepeats(records: QueryHourRecord[]): QueryHourRecord[] {
  return [...groupBy(records, ({ hour }) => hour).values()].flatMap((readings) =>
    readings
      .toSorted((a, b) => runsIn(b) - runsIn(a))
      .filter((part, index, ranked) => !ranked.slice(0, index).some((whole) => spans(whole, part))),
  );
}

function slotsOf({ hour, load }: QueryHourRecord): Slot[] {
  return (load?.slots ?? []).flatMap(([from, to, atOnce, taskMs]) => {
    const length = ((to - from) * 1000) / SLOT;
    return Array.from({ length }, (_, index) => ({
      start: hour + from * 1000 + index * SLOT,
      atOnce,
      taskMs: taskMs / length,
    }));
  });
}
