import {
  asyncBufferFromFile,
  parquetMetadataAsync,
  parquetReadObjects,
  parquetSchema,
  type AsyncBuffer,
  type FileMetaData,
  type RowGroup,
  type SchemaElement,
  type SchemaTree,
} from 'hyparquet';
import { formatBytes, formatNumber } from '@/lib/base/format';
import { memoized } from '@/lib/base/memoized';
import { textOf } from '../../rows/json-text';
import { isKnownColumn } from './columns';
import { LIMITS } from './limits';
import { CODECS } from './parquet-codecs';
import { Refusal } from './refusal';
import type { Sheet, SheetRow } from './sheet';

/** Without an index of its pages each read decodes much of the group again, so there are fewer of them. */
const ROWS_PER_READ = { indexed: 50_000, unindexed: 262_144 };
const ROWS_PER_BATCH = 1000;
const MOST_DECIMAL_PLACES = 76;
const SMALLER = 'Write the table to more files, or with smaller row groups.';

/** A column, or a struct field that is read as one. */
interface Field {
  node: SchemaTree;
  /** The file's metadata as if it held nothing else. */
  metadata: FileMetaData;
}

/** Reads one field at a time, and only those that some table needs: the library's structs take far more memory. */
export async function* readParquet(name: string, path: string): AsyncGenerator<Sheet> {
  const file = await asyncBufferFromFile(path);
  const metadata = await parquetMetadataAsync(file);
  const root = parquetSchema(metadata);
  const fields = root.children.flatMap((column) => wantedIn(column, [root], metadata));
  checkSize(name, fields);

  async function* batches(): AsyncGenerator<SheetRow[]> {
    let groupEnd = 0;
    for (const [at, group] of fields.length > 0 ? metadata.row_groups.entries() : []) {
      const groupStart = groupEnd;
      groupEnd += Number(group.num_rows);
      const step = isIndexed(group) ? ROWS_PER_READ.indexed : ROWS_PER_READ.unindexed;
      for (let start = groupStart; start < groupEnd; start += step) {
        const count = Math.min(step, groupEnd - start);
        const columns: unknown[][] = [];
        for (const field of fields)
          columns.push(isEmptyIn(field, at) ? [] : await readField(name, file, field, start, count));
        for (let from = 0; from < count; from += ROWS_PER_BATCH) {
          yield Array.from({ length: Math.min(ROWS_PER_BATCH, count - from) }, (_, index) => ({
            number: start + from + index + 1,
            values: columns.map((column) => column[from + index]),
          }));
        }
      }
    }
  }
  const unread = root.children.filter(({ path }) => !fields.some(({ node }) => node.path[0] === path[0]));
  const columns = [...fields.map(({ node }) => node), ...unread].map((node) => node.path.join('.'));
  yield { name, columns, batches: batches() };
}

function isIndexed(group: RowGroup): boolean {
  return group.columns.every((column) => column.offset_index_offset);
}

/** Most struct fields are null throughout, and decoding them is as slow as decoding any other. */
function isEmptyIn({ metadata }: Field, group: number): boolean {
  const columns = metadata.row_groups[group]?.columns.map(({ meta_data: column }) => column) ?? [];
  return columns.length > 0 && columns.every((column) => column && column.statistics?.null_count === column.num_values);
}

async function readField(
  name: string,
  file: AsyncBuffer,
  { node, metadata }: Field,
  start: number,
  count: number,
): Promise<unknown[]> {
  const range = { rowStart: start, rowEnd: start + count, useOffsetIndex: true };
  const rows = await parquetReadObjects({ file, metadata, compressors: CODECS, utf8: false, ...range });
  if (rows.length !== count) throw new Error('rows are missing');
  const scale = scaleOf(node.element);
  if (scale !== null && !(scale >= 0 && scale <= MOST_DECIMAL_PLACES))
    throw new Error('a decimal has an impossible scale');
  let bytes = 0;
  const shared = memoized((text) => {
    if ((bytes += text.length) <= LIMITS.nestedTextBytes) return text;
    const limit = formatBytes(LIMITS.nestedTextBytes);
    throw new Refusal(
      { file: name, column: node.path.join('.') },
      `its values are over the limit of ${limit}. ${SMALLER}`,
    );
  });
  return rows.map((row) => {
    const value = node.path.reduce<unknown>((parent, key) => (parent as Record<string, unknown> | null)?.[key], row);
    if (value === null || value === undefined) return null;
    if (scale !== null) return decimalText(value, scale);
    return node.children.length > 0 ? shared(textOf(value)) : value;
  });
}

function isStruct({ element, children }: SchemaTree): boolean {
  return (
    children.length > 0 && !element.converted_type && !element.logical_type && element.repetition_type !== 'REPEATED'
  );
}

function wantedIn(node: SchemaTree, parents: SchemaTree[], metadata: FileMetaData): Field[] {
  const fields = isStruct(node) ? node.children.flatMap((child) => wantedIn(child, [...parents, node], metadata)) : [];
  if (fields.length > 0 || !isKnownColumn(node.path.join('.'))) return fields;
  const schema = [...parents.map(({ element }) => ({ ...element, num_children: 1 })), ...elementsOf(node, true)];
  const groups = metadata.row_groups.map((group) => ({
    ...group,
    columns: group.columns.filter(({ meta_data: column }) =>
      node.path.every((key, at) => column?.path_in_schema[at] === key),
    ),
  }));
  return [{ node, metadata: { ...metadata, schema, row_groups: groups } }];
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

function checkSize(file: string, fields: Field[]): void {
  const bytesByGroup: number[] = [];
  for (const { metadata } of fields) {
    metadata.row_groups.forEach((group, at) => {
      const { columns, num_rows: rows } = group;
      const bytes = columns.reduce(
        (sum, { meta_data: column }) => sum + Number(column?.total_uncompressed_size),
        bytesByGroup[at] ?? 0,
      );
      bytesByGroup[at] = bytes;
      const most = isIndexed(group)
        ? { bytes: LIMITS.rowGroupBytes, rows: LIMITS.rowGroupRows, values: Infinity }
        : LIMITS.unindexedGroup;
      const values = Math.max(0, ...columns.map(({ meta_data: column }) => Number(column?.num_values)));
      const over = [
        !(bytes <= most.bytes) && formatBytes(most.bytes),
        rows > most.rows && `${formatNumber(most.rows)} rows`,
        values > most.values && `${formatNumber(most.values)} values to a column`,
      ].find(Boolean);
      if (over) throw new Refusal({ file }, `a row group is over the limit of ${over}. ${SMALLER}`);
    });
  }
}
