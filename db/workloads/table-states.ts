import { count, max, min } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { filtersOf } from '@/lib/ingest/queries/shape';
import { plainTableName } from '@/lib/ingest/tables/table-name';
import type { TableState } from '@/lib/workloads/estate/activity';
import { optimizations, tableCommits, tableDetails } from '../schema/activity';
import type { Store } from '../store';

/** Every described table. Finding the filtered columns reads every query shape, so a page does without them. */
export function readTableStates(store: Store, { filters } = { filters: true }): TableState[] {
  const details = store.select().from(tableDetails).orderBy(tableDetails.tableName).all();
  if (details.length === 0) return [];
  const { tableName, kind, time } = tableCommits;
  const totals = store
    .select({ tableName, kind, commits: count(), first: min(time), last: max(time) })
    .from(tableCommits)
    .groupBy(tableName, kind)
    .all();
  const byTable = groupBy(totals, (row) => row.tableName);
  const optimized = new Set(
    store
      .selectDistinct({ name: optimizations.tableName })
      .from(optimizations)
      .all()
      .map(({ name }) => name),
  );
  const filtered = filters
    ? readFilteredColumns(
        store,
        details.map((detail) => detail.tableName),
      )
    : null;
  return details.map((detail) => {
    const own = byTable.get(detail.tableName);
    const of = (wanted: (typeof totals)[number]['kind']) => own?.find((row) => row.kind === wanted);
    const columns = filtered?.get(detail.tableName) ?? [];
    return {
      ...detail,
      predictiveOptimization: detail.predictiveOptimization ?? (optimized.has(detail.tableName) || null),
      history: own
        ? {
            start: (of('write') ?? own[0]).first ?? 0,
            writes: of('write')?.commits ?? 0,
            lastWrite: of('write')?.last ?? null,
            lastOptimize: of('optimize')?.last ?? null,
            lastAutoCompact: of('auto-compact')?.last ?? null,
            lastVacuum: of('vacuum')?.last ?? null,
          }
        : null,
      filteredColumns: [...columns]
        .sort(([a, left], [b, right]) => right - left || a.localeCompare(b))
        .map(([name]) => name),
    };
  });
}

/** For each of these tables, how often each column is filtered by. */
function readFilteredColumns(store: Store, tableNames: string[]): Map<string, Map<string, number>> {
  const byTable = new Map(tableNames.map((name) => [name, new Map<string, number>()]));
  const texts = store.$client.prepare<[], string>(
    "select text from query_shapes where not withheld and text like '% where %'",
  );
  for (const text of texts.pluck().iterate()) {
    const filter = filtersOf(text);
    const counts = filter && byTable.get(plainTableName(filter.table));
    if (counts) for (const column of filter.columns) counts.set(column, (counts.get(column) ?? 0) + 1);
  }
  return byTable;
}
