import { and, eq } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import type { Day, DayRange } from '@/lib/base/time';
import type { RollupSource } from '@/lib/cost/day-rollup';
import { bytesOf, packQuantities } from '@/lib/cost/packed-quantities';
import {
  packLines,
  TAG_COLUMN,
  unpackLines,
  type RunColumn,
  type RunLine,
  type RunLines,
} from '@/lib/cost/run-columns';
import { rowWriter } from '../prepared';
import { costRuns } from '../schema/cost';
import type { Store } from '../store';

const TAG_COLUMNS = `
  select day, name from cost_runs where source = ? and day between ? and ? and name glob '${TAG_COLUMN}*'`;

const saveColumn = rowWriter(costRuns);

/** Of a day that has none. Returns the sums of their groups, as `cost_days` and `cloud_days` hold them. */
export function saveRunLines(store: Store, source: RollupSource, day: Day, lines: RunLine[]): Buffer {
  for (const [name, packed] of packLines(lines)) saveColumn(store, { day, source, name, packed });
  const totals = new Map<number, bigint>();
  for (const { groupId, quantity } of lines) totals.set(groupId, (totals.get(groupId) ?? 0n) + quantity);
  return bytesOf(packQuantities(totals));
}

export function removeRunLines(store: Store, source: RollupSource, day: Day): void {
  store
    .delete(costRuns)
    .where(and(eq(costRuns.source, source), eq(costRuns.day, day)))
    .run();
}

/** The keys, as they are spelled, of the tags whose values each day holds with its lines. */
export function readRunTagKeys(store: Store, source: RollupSource, { from, to }: DayRange): Map<Day, string[]> {
  const columns = store.$client.prepare<unknown[], { day: Day; name: string }>(TAG_COLUMNS).all(source, from, to);
  const byDay = [...groupBy(columns, ({ day }) => day)];
  return new Map(byDay.map(([day, its]) => [day, its.map(({ name }) => name.slice(TAG_COLUMN.length))]));
}

export function runColumnReader(store: Store, source: RollupSource): (day: Day, name: RunColumn) => Buffer | undefined {
  const column = 'select packed from cost_runs where source = ? and day = ? and name = ?';
  const packedOf = store.$client.prepare<unknown[], Buffer>(column).pluck();
  return (day, name) => packedOf.get(source, day, name);
}

/** Gives a day's lines with these of their ids and tags. */
export function runLinesReader(
  store: Store,
  source: RollupSource,
): (day: Day, ids: ('clusterId' | 'jobId')[], tags: string[]) => RunLines {
  const packedOf = runColumnReader(store, source);
  return (day, ids, tags) => {
    const names: RunColumn[] = ['quantities', ...ids, ...tags.map((tag) => `${TAG_COLUMN}${tag}` as const)];
    return unpackLines(
      names.flatMap((name): [RunColumn, Buffer][] => {
        const packed = packedOf(day, name);
        return packed ? [[name, packed]] : [];
      }),
    );
  };
}
