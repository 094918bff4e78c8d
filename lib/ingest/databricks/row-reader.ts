import type { Instant } from '@/lib/base/time';
import type { RecordKind, Records } from '@/lib/model/records';
import { Folding } from '../loads/folding';
import { Implausible, latestTime } from '../rows/plausible';
import { FieldError, quote, Row, type Cells } from '../rows/row';
import { parserFor } from '../rows/source-table';
import { parseTimestamp } from '../rows/timestamp';
import { NEWEST_DATE, rowsStatement, SOURCE_ROWS, type RemoteTable } from './statements';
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
  /** By the column that the statement was dated by. */
  newest: Instant | null;
}

interface RowQuery {
  source: RemoteTable;
  conditions: string[];
  now: Instant;
  datedBy?: string;
  onProgress?(rows: number): void;
}

/** Runs one statement and passes its records on as they come. */
export async function readRows(warehouse: Warehouse, query: RowQuery, sink: RecordSink): Promise<RowsRead> {
  const { source, conditions, datedBy, onProgress } = query;
  const { reduction, table } = source.plan;
  const parser = reduction ?? table;
  const recordsOf = parserFor(parser, query.now);
  const dateOutput = reduction ? NEWEST_DATE : (datedBy ?? '');
  const noRows = { rows: 0, newest: '', skipped: 0, fault: '' };
  const latest = new Date(latestTime(query.now)).toISOString();
  let seen = { ...noRows };

  const parse = (cells: Cells): Records[RecordKind][] => {
    seen.rows += Number(cells[SOURCE_ROWS] ?? 1);
    const date = cells[dateOutput];
    if (typeof date === 'string' && date > seen.newest && date < latest) seen.newest = date;
    try {
      return recordsOf(new Row(cells));
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      seen.skipped += 1;
      seen.fault ||= faultOf(error, cells);
      return [];
    }
  };
  const folding = new Folding();
  await warehouse.stream(rowsStatement(source, conditions, datedBy), () => {
    seen = { ...noRows };
    return (rows) => {
      for (let start = 0; start < rows.length; start += ROWS_PER_WRITE) {
        sink.write(parser.kind, folding.pass(parser.kind, rows.slice(start, start + ROWS_PER_WRITE).flatMap(parse)));
        onProgress?.(seen.rows);
      }
    };
  });
  for (const { kind, records } of folding.finish()) sink.write(kind, records);
  if (seen.skipped > 0) sink.skipped(seen.skipped, seen.fault);
  return { rows: seen.rows, newest: parseTimestamp(seen.newest) };
}

/** Ends the sentence that says how many rows were left out. */
function faultOf(error: FieldError, cells: Cells): string {
  const ids = NAMING_COLUMNS.flatMap((column) => (cells[column] ? `${column} ${quote(String(cells[column]))}` : []));
  const row = ids.length > 0 ? `that with ${ids.join(', ')}` : 'one';
  if (error instanceof Implausible) return `such as ${row}: ${error.message}`;
  return `for an empty or unreadable ${error.column}.${ids.length > 0 ? ` The first is ${row}.` : ''}`;
}
