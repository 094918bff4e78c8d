import { formatNumber } from '@/lib/base/format';
import { Refusal } from './refusal';

// What an import accepts. Each limit is well above what Databricks exports, and keeps memory and time bounded.

const MEGABYTE = 1_000_000;
const GIGABYTE = 1000 * MEGABYTE;

/** The SQL editor downloads up to about 5 GB. Larger files go through the command line. */
export const LARGEST_UPLOAD_BYTES = 5 * GIGABYTE;

/** Folders and archives are searched for these. A file that is named outright is known by its content. */
export const FILE_EXTENSIONS = [
  '.csv',
  '.tsv',
  '.txt',
  '.json',
  '.jsonl',
  '.ndjson',
  '.parquet',
  '.xlsx',
  '.gz',
  '.zst',
  '.zstd',
  '.zip',
];

export const LIMITS = {
  /** Of one file, and of all that one archive unpacks to. */
  fileBytes: 50 * GIGABYTE,
  /** Exports shrink 10 to 100 times. Past the free allowance, more than this is a decompression bomb. */
  unpackRatio: 500,
  unpackAllowanceBytes: 64 * MEGABYTE,
  /** Such as a workbook in a gzip file in a zip file. */
  archiveDepth: 3,
  /** Spark packs with a few megabytes. The whole window is held in memory. */
  zstdWindowBytes: 34 * MEGABYTE,
  folderDepth: 16,
  files: 100_000,
  columns: 5000,
  /** A spreadsheet may save all of its 1,048,576 rows. */
  emptyRows: 1_100_000,
  /** Of blank lines in a row, in a packed file of any format. */
  blankBytes: 8 * MEGABYTE,
  rowBytes: 4 * MEGABYTE,
  /** A Statement API response holds up to 25 MB. */
  jsonValueBytes: 32 * MEGABYTE,
  /** A workbook's texts are held in memory while it is read. */
  workbookTextBytes: 256 * MEGABYTE,
  /** Spark writes about 128 MB to each Parquet row group. */
  rowGroupBytes: GIGABYTE,
  rowGroupRows: 5_000_000,
  rowGroupValues: 250_000_000,
  /** One page of each column, in memory. Spark and Arrow write pages of 1 MB; DuckDB writes a group's column as one. */
  decodedPageBytes: 220 * MEGABYTE,
  /** The maps of one column in one batch of rows, as text. A dictionary can hold them in far fewer bytes. */
  nestedTextBytes: 32 * MEGABYTE,
  /** How far down a header may stand, under a title and notes. */
  headerRow: 50,
};

export function tooManyColumns(file: string): Refusal {
  return new Refusal({ file }, `it has over ${formatNumber(LIMITS.columns)} columns. Export fewer.`);
}

/** What a number, or a place in a list, takes. */
const SLOT = 8;

/** Roughly how many bytes a row's values take, which bounds a batch where its number of rows would not. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'string') return SLOT + value.length;
  if (typeof value !== 'object' || value === null) return SLOT;
  if (ArrayBuffer.isView(value)) return SLOT + value.byteLength;
  let size = SLOT;
  if (Array.isArray(value)) for (const item of value) size += sizeOf(item);
  else for (const key in value) size += key.length + sizeOf((value as Record<string, unknown>)[key]);
  return size;
}
