import type { Instant } from '@/lib/base/time';

export type DateOrder = 'dmy' | 'mdy';

/** What a file cannot always say about itself. */
export interface FileOptions {
  dateOrder?: DateOrder;
  /** Of text without a byte-order mark. */
  encoding?: string;
}

export interface ReadOptions extends FileOptions {
  /** For unpacking. It is emptied afterwards by whoever made it. */
  scratchFolder: string;
  /** Rows that are dated well after it are set aside. */
  now: Instant;
  notice(text: string): void;
  /** A sheet of this table has exactly as many rows as a download's limit. */
  cutOff?(table: string): void;
}

export interface SheetRow {
  number: number;
  /** In the order of the sheet's columns. */
  values: unknown[];
}

/** One table in a file, whatever the format. */
export interface Sheet {
  name: string;
  /** As the file spells them. In JSON the list grows as the rows are read, since nulls may be left out. */
  columns: string[];
  batches: AsyncIterable<SheetRow[]> | Iterable<SheetRow[]>;
  /** In a CSV file every row spells out every column, so one that does not is damaged. */
  fixedWidth?: boolean;
  /** Semicolons separate cells where the comma is the decimal mark, so there 1.234 may well be thousands. */
  semicolons?: boolean;
  /** In a workbook, the day from which it counts its dates. */
  serialEpoch?: Instant;
}

/** Spark names the pieces of one table so. */
export function isSparkPart(name: string): boolean {
  return /(^|[\\/])part-\d[^\\/]*$/.test(name);
}
