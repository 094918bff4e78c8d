import { printTable } from '@/jobs/cli/print';
import { formatNumber } from '@/lib/base/format';

type Cell = string | number;

/** Each row is an object whose keys are the column titles. */
export function printResults(title: string, rows: Record<string, Cell>[]): void {
  if (rows.length === 0) return;
  console.log(`\n${title}\n`);
  const columns = Object.entries(rows[0] ?? {}).map(([name, first]) => ({
    title: name,
    alignRight: typeof first === 'number',
    cell: (row: Record<string, Cell>) => textOf(row[name] ?? ''),
  }));
  printTable(columns, rows);
}

function textOf(cell: Cell): string {
  return typeof cell === 'string' ? cell : formatNumber(cell, cell >= 100 ? 0 : cell >= 10 ? 1 : 2);
}
