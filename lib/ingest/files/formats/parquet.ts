import { closeSync, openSync } from 'node:fs';
import {
  asyncBufferFromFile,
  parquetMetadataAsync,
  parquetSchema,
  type ColumnMetaData,
  type RowGroup,
  type SchemaElement,
  type SchemaTree,
} from 'hyparquet';
import { assembleNested } from 'hyparquet/src/assemble.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { sum } from '@/lib/base/collections';
import { formatBytes, formatNumber } from '@/lib/base/format';
import { textOf } from '../../rows/json-text';
import { isKnownColumn } from './columns';
import { LIMITS } from './limits';
import { PageReader } from './parquet-pages';
import { Refusal } from './refusal';
import type { Sheet, SheetRow } from './sheet';

const ROWS_PER_BATCH = 1000;
const MOST_DECIMAL_PLACES = 76;
const SMALLER = 'Write the table to more files, or with smaller row groups.';

/** A column, or a struct field that is read as one. */
interface Field {
  node: SchemaTree;
  /** The file's schema as if it held nothing else. */
  schema: SchemaElement[];
}

/** Reads only the fields that some table needs, and holds one page of each, however large a row group is. */
export async function* readParquet(name: string, path: string): AsyncGenerator<Sheet> {
  const metadata = await parquetMetadataAsync(await asyncBufferFromFile(path));
  const root = parquetSchema(metadata);
  const fields = root.children.flatMap((column) => wantedIn(column, [root]));
  const groups = fields.length > 0 ? metadata.row_groups : [];
  for (const group of groups) checkSize(name, group, fields);

  async function* batches(): AsyncGenerator<SheetRow[]> {
    const descriptor = openSync(path, 'r');
    try {
      let number = 0;
      for (const group of groups) {
        const readers = fieldReaders(name, descriptor, group, fields);
        for (let left = Number(group.num_rows); left > 0; left -= ROWS_PER_BATCH) {
          const count = Math.min(left, ROWS_PER_BATCH);
          const columns = readers.map((read) => read(count));
          yield Array.from({ length: count }, (_, index) => ({
            number: (number += 1),
            values: columns.map((column) => column[index]),
          }));
        }
      }
    } finally {
      closeSync(descriptor);
    }
  }
  const unread = root.children.filter(({ path }) => !fields.some(({ node }) => node.path[0] === path[0]));
  const columns = [...fields.map(({ node }) => node), ...unread].map((node) => node.path.join('.'));
  yield { name, columns, batches: batches() };
}

function leavesOf({ node }: Field, group: RowGroup): ColumnMetaData[] {
  return group.columns
    .flatMap(({ meta_data: column }) => column ?? [])
    .filter((column) => node.path.every((key, at) => column.path_in_schema[at] === key));
}

/** For each field, the function that gives its next values. */
function fieldReaders(file: string, descriptor: number, group: RowGroup, fields: Field[]) {
  const all: PageReader[] = [];
  const makeRoom = (bytes: number): void => {
    if (bytes + sum(all, (reader) => reader.heldBytes()) <= LIMITS.decodedPageBytes) return;
    const limit = formatBytes(LIMITS.decodedPageBytes);
    throw new Refusal({ file }, `its pages are over the limit of ${limit}, one of each column unpacked. ${SMALLER}`);
  };
  return fields.map((field): ((count: number) => unknown[]) => {
    const leaves = leavesOf(field, group);
    if (leaves.length === 0) throw new Error('a column is missing');
    // Most struct fields are null throughout, and decoding them is as slow as decoding any other.
    if (leaves.every(({ statistics, num_values: values }) => statistics?.null_count === values)) return () => [];
    const pages = leaves.map((leaf) => new PageReader(descriptor, leaf, field.schema, makeRoom));
    all.push(...pages);
    const top = parquetSchema({ schema: field.schema }).children[0] as SchemaTree;
    return (count) => {
      const parts = new Map(pages.map((reader) => [reader.column.path_in_schema.join('.'), reader.take(count)]));
      assembleNested(parts, top, DEFAULT_PARSERS);
      return valuesOf(file, field.node, parts.get(top.element.name) ?? []);
    };
  });
}

/** From the values of the column that holds the field. */
function valuesOf(file: string, node: SchemaTree, rows: unknown[]): unknown[] {
  const scale = scaleOf(node.element);
  if (scale !== null && !(scale >= 0 && scale <= MOST_DECIMAL_PLACES))
    throw new Error('a decimal has an impossible scale');
  const inside = node.path.slice(1);
  let bytes = 0;
  return rows.map((row) => {
    const value = inside.reduce((parent, key) => (parent as Record<string, unknown> | null)?.[key], row);
    if (value === null || value === undefined) return null;
    if (scale !== null) return decimalText(value, scale);
    if (node.children.length === 0) return value;
    const text = textOf(value);
    if ((bytes += text.length) <= LIMITS.nestedTextBytes) return text;
    const limit = formatBytes(LIMITS.nestedTextBytes);
    throw new Refusal(
      { file, column: node.path.join('.') },
      `${formatNumber(ROWS_PER_BATCH)} of its values are over the limit of ${limit}. Export the table without that column.`,
    );
  });
}

function isStruct({ element, children }: SchemaTree): boolean {
  return (
    children.length > 0 && !element.converted_type && !element.logical_type && element.repetition_type !== 'REPEATED'
  );
}

function wantedIn(node: SchemaTree, parents: SchemaTree[]): Field[] {
  const fields = isStruct(node) ? node.children.flatMap((child) => wantedIn(child, [...parents, node])) : [];
  if (fields.length > 0 || !isKnownColumn(node.path.join('.'))) return fields;
  const schema = [...parents.map(({ element }) => ({ ...element, num_children: 1 })), ...elementsOf(node, true)];
  return [{ node, schema }];
}

/** A column of decimals is left raw, since the library would round them. Some writers do not mark their text as text. */
function elementsOf({ element, children }: SchemaTree, isColumn: boolean): SchemaElement[] {
  if (scaleOf(element) !== null)
    return [isColumn ? { ...element, converted_type: undefined, logical_type: undefined } : element];
  if (element.type === 'BYTE_ARRAY') return [{ ...element, converted_type: 'UTF8' }];
  return [element, ...children.flatMap((child) => elementsOf(child, false))];
}

function scaleOf({ converted_type: type, logical_type: logical, scale }: SchemaElement): number | null {
  if (logical?.type === 'DECIMAL') return logical.scale;
  return type === 'DECIMAL' ? (scale ?? 0) : null;
}

function decimalText(raw: unknown, scale: number): string {
  const whole =
    raw instanceof Uint8Array
      ? BigInt.asIntN(raw.length * 8, BigInt(`0x0${Buffer.from(raw).toString('hex')}`))
      : BigInt(raw as number | bigint);
  // With an exponent, three decimals cannot be taken for thousands.
  return scale === 0 ? String(whole) : `${whole}e-${scale}`;
}

function checkSize(file: string, group: RowGroup, fields: Field[]): void {
  const leaves = fields.flatMap((field) => leavesOf(field, group));
  const over = [
    !(sum(leaves, (leaf) => Number(leaf.total_uncompressed_size)) <= LIMITS.rowGroupBytes) &&
      formatBytes(LIMITS.rowGroupBytes),
    group.num_rows > LIMITS.rowGroupRows && `${formatNumber(LIMITS.rowGroupRows)} rows`,
    leaves.some((leaf) => leaf.num_values > LIMITS.rowGroupValues) &&
      `${formatNumber(LIMITS.rowGroupValues)} values to a column`,
  ].find(Boolean);
  if (over) throw new Refusal({ file }, `a row group is over the limit of ${over}. ${SMALLER}`);
}
