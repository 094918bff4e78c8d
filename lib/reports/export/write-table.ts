import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { stringify } from 'csv-stringify/sync';
import type { ExportFormat, ExportTable, ExportValue } from './table';
import { workbookParts } from './workbook-parts';
import { zipChunks } from './zip-chunks';

const ROWS_PER_CHUNK = 1000;

const BYTE_ORDER_MARK = '\uFEFF';

/** Rows are read as the stream is, and other work gets its turn between chunks. */
export function writeTable(table: ExportTable, format: ExportFormat): Readable {
  return Readable.from(format === 'csv' ? csvChunks(table) : zipChunks(workbookParts(table)), { objectMode: false });
}

async function* csvChunks({ titles, rows, forPrograms }: ExportTable): AsyncGenerator<string> {
  const write = (records: ExportValue[][]) =>
    stringify(records, {
      cast: { string: asText, boolean: String },
      record_delimiter: '\r\n',
      quoted_match: /[\r\n;\t]/,
    });
  let chunk: ExportValue[][] = [titles];
  // Without the mark, Excel reads UTF-8 in the local code page.
  if (!forPrograms) yield BYTE_ORDER_MARK;
  for (const row of rows) {
    if (chunk.push(row) < ROWS_PER_CHUNK) continue;
    yield write(chunk);
    chunk = [];
    await nextTurn();
  }
  yield write(chunk);
}

/** A spreadsheet runs a CSV cell that starts like a formula, unless an apostrophe leads. A plain number is safe. */
function asText(text: string): string {
  return /^\s*[=+\-@]|^[\t\r]/.test(text) && !/^-\d+(\.\d+)?$/.test(text) ? `'${text}` : text;
}
