import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dayRows } from './day-rows';
import { standingRows, type BenchEstate, type TableRow } from './estate';

const LINES_PER_WRITE = 2000;

export interface EstateFiles {
  folder: string;
  rowsByTable: Record<string, number>;
}

/** One CSV file for each table, kept from an earlier run where there was one. */
export function estateFiles(estate: BenchEstate, home: string): EstateFiles {
  const [folder, counts] = [join(home, 'files'), join(home, 'rows.json')];
  if (!existsSync(counts)) writeFileSync(counts, JSON.stringify(writeCsvFiles(folder, allRows(estate))));
  return { folder, rowsByTable: JSON.parse(readFileSync(counts, 'utf8')) as Record<string, number> };
}

/** Returns the number of rows of each table. */
export function writeCsvFiles(folder: string, rows: Iterable<TableRow>): Record<string, number> {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const counts: Record<string, number> = {};
  const pending = new Map<string, string[]>();
  const flush = (table: string, lines: string[]): void =>
    appendFileSync(join(folder, `${table}.csv`), lines.splice(0).join(''));
  for (const [table, cells] of rows) {
    const lines = pending.get(table) ?? [`${Object.keys(cells).join()}\n`];
    pending.set(table, lines);
    counts[table] = (counts[table] ?? 0) + 1;
    if (lines.push(`${Object.values(cells).map(csvCell).join()}\n`) >= LINES_PER_WRITE) flush(table, lines);
  }
  for (const [table, lines] of pending) flush(table, lines);
  return counts;
}

function* allRows(estate: BenchEstate): Generator<TableRow> {
  yield* standingRows(estate);
  for (const day of estate.days) yield* dayRows(estate, day);
}

/** Of these estates' values, only JSON needs quotes. */
function csvCell(value: unknown): unknown {
  const isJson = typeof value === 'string' && (value[0] === '{' || value[0] === '[');
  return isJson ? `"${value.replaceAll('"', '""')}"` : value;
}
