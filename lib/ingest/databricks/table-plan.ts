import type { RecordKind, Records } from '@/lib/model/records';
import type { Row } from '../rows/row';
import type { SourceTable } from '../rows/source-table';
import type { RemoteTable } from './statements';

/** How sync reads one system table. */
export interface TablePlan {
  table: SourceTable;
  /** What is lost when it cannot be read. It ends the sentence "Without it, ...". */
  without: string;
  /** Sync fails without it. */
  essential?: boolean;
  /** It is the same from every region of an account. Other tables show which workspaces a connection covers. */
  accountWide?: boolean;
  /** A column of unique ids, by which a second connection sees that it holds the same rows as the first. */
  uniqueId?: string;
  /**
   * Columns that date a row, best first. The first that the table has is read by; the next splits a single day that
   * is too much data. A table without any is read whole each time.
   */
  dating?: Dating[];
  /** For a large table whose past is of no use: how far before its newest row the first read starts. */
  firstReadMs?: number;
  /** For a large table whose past can wait: a first sync reads its newest days, and the rest after the analysis. */
  history?: HistoryPlan;
  /** Which rows are worth reading. */
  where?: string;
  /** Reduces the rows on the warehouse, instead of reading them as they are. */
  reduction?: Reduction;
  /** The same, where that takes more than one GROUP BY. */
  grouping?: Grouping;
}

export interface Dating {
  column: string;
  /** How far behind the newest row a later one may still be dated. That much is counted again each time. */
  overlapMs: number;
  /** Dates the rows that have it, in place of the column. */
  orColumn?: string;
}

export interface HistoryPlan extends Omit<Dating, 'overlapMs'> {
  /** The rows that never wait. */
  unless?: string;
  /**
   * Those of things that may still be in use do not wait either: the column of their id, and the field of the bill's
   * `usage_metadata` that holds it. Without the bill, no row waits.
   */
  billedAs?: string;
}

export interface Grouping<Kind extends RecordKind = RecordKind> {
  kind: Kind;
  /** No group may span an hour's end. Each row gives the `SOURCE_ROWS` that no other row counts. */
  statement(source: RemoteTable, conditions: string[]): string;
  rowsPerFetch: number;
  /** For the rows of one answer, in their order. */
  startParsing(): (row: Row) => Records[Kind][];
}

export interface Reduction<Kind extends RecordKind = RecordKind> {
  kind: Kind;
  /** Expressions by output name. `column` spells a column of the table, or a null for one that this catalog lacks. */
  select(column: (name: string) => string): Record<string, string>;
  /** No group may span an hour's end, since windows break there. */
  groupBy(column: (name: string) => string): string[];
  parse(row: Row): Records[Kind][];
}
