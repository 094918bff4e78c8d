import type { Instant } from '@/lib/base/time';
import type { RecordKind, Records } from '@/lib/model/records';
import { checkPlausible } from './plausible';
import type { Row } from './row';

/** How a column is typed in Databricks, which decides how a query must spell it to get it out unharmed. */
export type ColumnType = 'string' | 'number' | 'boolean' | 'decimal' | 'timestamp' | 'date' | 'nested';

/** A table that Brickwatch reads. Sync, import and the demo all pass its rows through `parse`. */
export interface SourceTable<Kind extends RecordKind = RecordKind> {
  /** Without the catalog, such as `billing.usage`. */
  name: string;
  /** For a shape that only files have: the system table whose facts it holds. */
  formOf?: string;
  kind: Kind;
  /** Every column that `parse` reads. */
  columns: Record<string, ColumnType>;
  /** Every struct field that `parse` reads, such as `pricing.default`, for files that hold them as columns. */
  fields?: Record<string, ColumnType>;
  /** The columns that it cannot do without. They also tell the tables apart. */
  required: string[];
  /** The columns that it can do without, but whose absence from a file the user should hear of. */
  valuable?: string[];
  /** Throws a FieldError for a bad value. */
  parse(row: Row): Records[Kind][];
  /** Makes a `parse` that is faster over many rows, by remembering what they have in common. */
  startParsing?(): (row: Row) => Records[Kind][];
  /** For rows without a key of their own: makes a step that tells the records of one file apart. */
  startKeying?(): { key(record: Records[Kind]): Records[Kind] };
}

/** Few enough records for one short transaction. */
export interface RecordBatch {
  /** Without a kind, it only says that a file held something that is stored by other means. */
  table: { name: string; kind: RecordKind | null };
  records: Records[RecordKind][];
}

/** Parses the rows of one file or one statement. Throws Implausible for a row that cannot be true by `now`. */
export function parserFor(
  table: Pick<SourceTable, 'kind' | 'parse' | 'startParsing' | 'startKeying'>,
  now: Instant,
): SourceTable['parse'] {
  const keying = table.startKeying?.();
  const parse = table.startParsing?.() ?? table.parse;
  return (row) => {
    const records = parse(row);
    for (const record of records) checkPlausible(table.kind, record, now);
    return keying ? records.map(keying.key) : records;
  };
}
