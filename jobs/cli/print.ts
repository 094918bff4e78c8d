import { jsonChunks } from '@/lib/reports/export/json-chunks';
import { printable } from './terminal-reporter';

export interface TableColumn<Row> {
  title: string;
  cell(row: Row): string;
  alignRight?: boolean;
}

export function printJson(answer: object): void {
  for (const lines of jsonChunks(answer, 2)) console.log(lines.endsWith('\n') ? lines.slice(0, -1) : lines);
}

/** It goes through the rows twice, and keeps none. */
export function printTable<Row>(columns: TableColumn<Row>[], rows: Iterable<Row>): void {
  function* lines(): Generator<string[]> {
    yield columns.map(({ title }) => title);
    for (const row of rows) yield columns.map((column) => printable(column.cell(row)));
  }
  let widths = columns.map(() => 0);
  for (const cells of lines()) widths = cells.map((text, place) => Math.max(text.length, widths[place] ?? 0));
  for (const cells of lines()) {
    const padded = cells.map((text, place) =>
      text[columns[place]?.alignRight ? 'padStart' : 'padEnd'](widths[place] ?? 0),
    );
    console.log(padded.join('  ').trimEnd());
  }
}
