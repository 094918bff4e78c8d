// Knows a cloud bill by its header.
import { AWS_REPORT } from './formats/aws';
import { AZURE_EXPORT } from './formats/azure';
import { FOCUS_FILE } from './formats/focus';
import type { BillColumn, BillFormat } from './formats/format';
import { GCP_EXPORT } from './formats/gcp';

/** Where a format's column is in a file. */
export interface Place extends Pick<BillColumn, 'type'> {
  index: number;
  /** For a field of a nested column. */
  field?: string;
}

export interface BillLayout {
  format: BillFormat;
  places: Map<string, Place>;
  /** The required columns that the file lacks. */
  missing: string[];
  /** The legacy report has a column for each tag. */
  tagColumns: { index: number; key: string }[];
}

const FORMATS = [FOCUS_FILE, AWS_REPORT, GCP_EXPORT, AZURE_EXPORT];
const TAG_COLUMN = /^resource_?tags[/_.]./i;
const NAMES = new Set(
  FORMATS.flatMap(({ columns }) => Object.values(columns).flatMap(({ names }) => names.map(squash))).concat('product'),
);
/** With fewer of a format's columns, and without all that it requires, a file is some other table. */
const TELLING_COLUMNS = 7;

/** A translated header has the English name in brackets: `Ressourcengruppe (ResourceGroup)`. */
function squash(header: string): string {
  const name = /[(（](\w+)[)）]\s*$/.exec(header)?.[1] ?? header;
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

export function isBillColumn(header: string): boolean {
  return NAMES.has(squash(header)) || TAG_COLUMN.test(header);
}

/** Null when the columns are not those of a bill. */
export function recognizeBill(headers: string[]): BillLayout | null {
  const layouts = FORMATS.map((format) => layoutOf(format, headers));
  const byColumns = layouts.toSorted((a, b) => b.places.size - a.places.size);
  return (
    layouts.find(({ missing }) => missing.length === 0) ??
    byColumns.find(({ places }) => places.size >= TELLING_COLUMNS) ??
    null
  );
}

export function layoutOf(format: BillFormat, headers: string[]): BillLayout {
  const squashed = headers.map(squash);
  const placesOf = (name: string): Omit<Place, 'type'>[] => {
    const [parent = '', field] = name.split('.');
    const flat = { index: squashed.indexOf(squash(name)) };
    return field ? [flat, { index: squashed.indexOf(squash(parent)), field }] : [flat];
  };
  const places = new Map<string, Place>();
  for (const [name, { names, type }] of Object.entries(format.columns)) {
    const place = names.flatMap(placesOf).find(({ index }) => index >= 0);
    if (place) places.set(name, { index: place.index, field: place.field, type });
  }
  return {
    format,
    places,
    missing: format.required.flatMap((name) => (places.has(name) ? [] : (format.columns[name]?.names[0] ?? name))),
    tagColumns: headers.flatMap((key, index) => (TAG_COLUMN.test(key) ? { index, key } : [])),
  };
}
