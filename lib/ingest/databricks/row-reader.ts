import type { Instant } from '@/lib/base/time';
import type { RecordKind, Records } from '@/lib/model/records';
import { Folding } from '../loads/folding';
import { Implausible } from '../rows/plausible';
import { FieldError, quote, Row, type Cells } from '../rows/row';
import { parserFor } from '../rows/source-table';
import { rowsStatement, SOURCE_ROWS, type RemoteTable } from './statements';
import type { Warehouse } from './warehouse';

/** Keeps each write transaction short, whatever size of chunk the warehouse sends. */
const ROWS_PER_WRITE = 5000;

const NAMING_COLUMNS = 'record statement job run pipeline cluster warehouse instance_pool served_entity'
  .split(' ')
  .map((name) => `${name}_id`);

export interface RecordSink {
  write(kind: RecordKind, records: Records[RecordKind][]): void;
  /** Rows that cannot be understood are left out, so that one odd row does not block every later sync. */
  skipped(rows: number, firstFault: string): void;
}

interface RowsRead {
  rows: number;
}

interface RowQuery {
  source: RemoteTable;
  conditions: string[];
  now: Instant;
  onProgress?(rows: number): void;
}

/** Runs one statement and passes its records on as they come. */
export async function readRows(warehouse: Warehouse, query: RowQuery, sink: RecordSink): Promise<RowsRead> {
  const { source, conditions, onProgress } = query;
  const { reduction, grouping, table } = source.plan;
  const parser = grouping ? { kind: grouping.kind, parse: grouping.startParsing() } : (reduction ?? table);
  const recordsOf = parserFor(parser, query.now);
  const noRows = { rows: 0, skipped: 0, fault: '' };
  let seen = { ...noRows };

  const parse = (cells: Cells): Records[RecordKind][] => {
    seen.rows += Number(cells[SOURCE_ROWS] ?? 1);
    try {
      return recordsOf(new Row(cells));
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      seen.skipped += grouping ? Number(cells[SOURCE_ROWS]) : 1;
      if (seen.skipped > 0) seen.fault ||= faultOf(error, cells);
      return [];
    }
  };
  let folding = new Folding();
  const start = () => {
    // Sums that come again after a broken connection cannot be told from new ones.
    folding.close();
    folding = new Folding();
    seen = { ...noRows };
    return (rows: Cells[]) => {
      for (let from = 0; from < rows.length; from += ROWS_PER_WRITE) {
        sink.write(parser.kind, folding.pass(parser.kind, rows.slice(from, from + ROWS_PER_WRITE).flatMap(parse)));
        onProgress?.(seen.rows);
      }
    };
  };
  try {
    await warehouse.stream(rowsStatement(source, conditions), start, grouping?.rowsPerFetch);
    for (const { kind, records } of folding.finish()) sink.write(kind, records);
  } finally {
    folding.close();
  }
  if (seen.skipped > 0) sink.skipped(seen.skipped, seen.fault);
  return { rows: seen.rows };
}

/** Ends the sentence that says how many rows were left out. */
function faultOf(error: FieldError, cells: Cells): string {
  const ids = NAMING_COLUMNS.flatMap((column) => (cells[column] ? `${column} ${quote(String(cells[column]))}` : []));
  const row = ids.length > 0 ? `that with ${ids.join(', ')}` : 'one';
  if (error instanceof Implausible) return `such as ${row}: ${error.message}`;
  return `for an empty or unreadable ${error.column}.${ids.length > 0 ? ` The first is ${row}.` : ''}`;
}
