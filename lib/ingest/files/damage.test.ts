import { readFileSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  csvOf,
  fileWith,
  folderWith,
  jsonLinesOf,
  parquetOf,
  readRecords,
  usageRow,
  zipOf,
} from '@/e2e/fixtures/files';

const MEGABYTE = 1024 * 1024;
const read = (content: string | Uint8Array) => readRecords(fileWith(content));
const withSecondRow = (change: object) => csvOf([usageRow(), usageRow({ record_id: 'r2', ...change })]);
const column = (name: string, values: string[], options = {}) =>
  csvOf(
    values.map((value, index) => usageRow({ record_id: `r${index}`, usage_quantity: '1', [name]: value })),
    options,
  );

test.each([
  ['usage_quantity', '1.234.567', 'not a decimal number'],
  ['usage_quantity', '1,234,567', 'not a decimal number'],
  ['usage_quantity', '1,234', 'could mean 1.234 or 1234'],
  ['usage_quantity', '5083760000000000000', 'too large'],
  ['usage_quantity', '5,08376E+18', 'too large'],
  ['usage_quantity', '#VALUE!', 'not a decimal number'],
  ['usage_quantity', '', 'has no value'],
  ['workspace_id', '1.23457E+15', 'lost digits'],
  ['workspace_id', '1,23457E+15', 'lost digits'],
  ['workspace_id', '1,234,567,890,123,456', 'lost digits'],
  ['workspace_id', '9007199254740993.0', 'lost digits'],
  ['usage_start_time', '00:00.0', 'not a timestamp'],
  ['usage_start_time', '2026-02-30 10:00:00', 'not a timestamp'],
  ['usage_start_time', '46095.4167', "spreadsheet's day number"],
  ['usage_start_time', '03/04/2026 10:00', '--date-order'],
  ['custom_tags', '{team -> a}', 'to_json'],
  ['usage_metadata', '{"cluster_id":"03', 'to_json'],
])('%s of %j is refused by file, row and column', async (name, value, cause) => {
  const failure = read(withSecondRow({ [name]: value }));
  await expect(failure).rejects.toThrow(`usage.csv, row 3, column ${name}: `);
  await expect(failure).rejects.toThrow(cause);
});

test.each([
  ['="9007199254740993"', '9007199254740993'],
  ['123456.0', '123456'],
  ['3129462803e45127', '3129462803e45127'],
])('the id %s is %s', async (written, id) => {
  expect((await read(column('workspace_id', [written]))).records[0]?.context.workspaceId).toBe(id);
});

describe('numbers', () => {
  test.each([
    [
      ['1,234', '0,5'],
      [1.234, 0.5],
    ],
    [
      ['1.234', '2'],
      [1.234, 2],
    ],
    [
      ['1.234,5', '1 234,5', '−2,5'],
      [1234.5, 1234.5, -2.5],
    ],
    [
      ['1,234.5', '(3.5)', '0E-18', '1.5e-3'],
      [1234.5, -3.5, 0, 0.0015],
    ],
  ])('%j are %j', async (written, values) => {
    const { records } = await read(column('usage_quantity', written));
    expect(records.map(({ quantity }) => Number(quantity) / 1e9)).toEqual(values);
  });

  test.each([[['0,5', '1.234']], [['2', '1.234']]])(
    'between semicolons, the last of %j is refused',
    async (written) => {
      await expect(read(column('usage_quantity', written, { delimiter: ';' }))).rejects.toThrow(
        'row 3, column usage_quantity',
      );
    },
  );
});

describe('dates', () => {
  const times = async (written: string[], options = {}) => {
    const { records } = await readRecords(fileWith(column('usage_start_time', written)), options);
    return records.map(({ start }) => new Date(start).toISOString());
  };

  test.each([
    '2026-03-14 15:00:00',
    '2026-03-14T15:00:00.000+0000',
    '2026-03-14 10:00:00.000-05:00',
    '2026-03-14 20:30:00 +05:30',
    '2026-03-14 15:00:00+00',
    '2026-03-14 15:00:00 UTC',
    '2026/3/14 15:00',
    '14.03.2026 15:00',
    '14/03/2026 15:00:00',
    '3/14/26 3:00 PM',
    '14-Mar-2026 15:00',
    'March 14, 2026 3:00:00 pm',
    'Sat, 14 Mar 2026 15:00:00 GMT',
    '20260314T150000Z',
    '1773500400',
    '1773500400000',
    '1773500400000000000',
  ])('%s', async (written) => {
    expect(await times([written])).toEqual(['2026-03-14T15:00:00.000Z']);
  });

  test('a row far down settles whether the day comes first', async () => {
    const [first] = await times([...Array(2500).fill('03/04/2026 12:00 AM'), '13/04/2026 00:00']);
    expect(first).toBe('2026-04-03T00:00:00.000Z');
  });

  test('so does the option', async () => {
    expect(await times(['03/04/2026'], { dateOrder: 'mdy' })).toEqual(['2026-03-04T00:00:00.000Z']);
  });

  test('both orders in one file are refused', async () => {
    await expect(times(['13/04/2026', '04/13/2026'])).rejects.toThrow('row 3');
  });
});

describe('the shape of a file', () => {
  const csv = withSecondRow({});

  test('a header with one spare name at its end is read, with a notice', async () => {
    const { records, notices } = await read(csv.replace('\n', ',usage_type\n'));
    expect(records).toHaveLength(2);
    expect(notices).toEqual([expect.stringContaining('"usage_type", which no row has')]);
  });

  test('a missing column is named, even where the rest would pass for another table', async () => {
    const { usage_start_time: _, ...row } = usageRow({ workspace_name: 'prod' });
    await expect(read(csvOf([row]))).rejects.toThrow(
      'looks like billing.usage, but its header has no column usage_start_time',
    );
  });

  test('a missing column of tags gets a notice', async () => {
    const { custom_tags: _, ...row } = usageRow();
    expect((await read(csvOf([row]))).notices).toEqual([expect.stringContaining('no column custom_tags')]);
  });

  test('an unquoted decimal comma is refused', async () => {
    await expect(read(csv.replace('10.5', '10,5'))).rejects.toThrow(/row 2.*9 cells where 8/);
  });

  test.each([
    [999, 0],
    [1000, 1],
    [10_000, 1],
  ])('%i rows get %i warnings of a cut-off', async (length, warnings) => {
    const { notices } = await read(csvOf(Array(length).fill(usageRow())));
    expect(notices.filter((notice) => notice.includes('cut off'))).toHaveLength(warnings);
  });

  test.each<[string, () => Promise<string | Uint8Array>]>([
    ['CSV, inside a quoted value', async () => csv.slice(0, -8)],
    ['CSV, between values', async () => csv.slice(0, csv.lastIndexOf('10.5') + 2)],
    ['JSON Lines', async () => jsonLinesOf([usageRow(), usageRow()]).slice(0, -9)],
    ['a JSON array', async () => JSON.stringify([usageRow()]).slice(0, -1)],
    ['gzip', async () => gzipSync(csv).subarray(0, -9)],
    ['zip', async () => (await zipOf({ 'usage.csv': csv })).subarray(0, -30)],
    ['Parquet', async () => readFileSync(await parquetOf('select 1')).subarray(0, -9)],
  ])('a file that is cut short is refused: %s', async (_, content) => {
    await expect(read(await content())).rejects.toThrow(/^usage\.csv.*cut short/);
  });

  test('a changed digit inside a zip file is refused', async () => {
    const zip = await zipOf({ 'usage.csv': csv }, 'STORE');
    zip.write('9', zip.indexOf('10.5'));
    await expect(read(zip)).rejects.toThrow('checksum');
  });

  test('an empty file, a picture and a missing path are refused', async () => {
    await expect(read('')).rejects.toThrow('it is empty');
    await expect(read(Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'))).rejects.toThrow('not CSV, JSON');
    await expect(readRecords('no-such.csv')).rejects.toThrow('no-such.csv: there is no such file');
  });
});

describe('limits', () => {
  const header = `${Object.keys(usageRow()).join()}\n`;

  test.each<[string, () => string | Uint8Array | Promise<Uint8Array>, string]>([
    ['a long row', () => `${header}"${'x'.repeat(5 * MEGABYTE)}`, 'over the limit of 4 MB'],
    ['a large JSON value', () => `{"a":"${'x'.repeat(33 * MEGABYTE)}"}`, 'over the limit of 32 MB'],
    ['deep JSON', () => `{"a":${'['.repeat(100_000)}`, 'over 64 levels'],
    [
      'a deep struct',
      () => csvOf([usageRow({ custom_tags: `{"a":${'['.repeat(50_000)}${']'.repeat(50_000)}}` })]),
      'over 64 levels',
    ],
    ['many columns', () => `${'c,'.repeat(5001)}${header}`, 'over 5,000 columns'],
    ['archives in archives', () => gzipSync(gzipSync(gzipSync(gzipSync(header)))), 'nest over 3 deep'],
    [
      'a gzip bomb',
      () => Buffer.concat([gzipSync('[{"a":1}'), ...Array(70).fill(gzipSync(','.repeat(MEGABYTE)))]),
      'unpacks to more than',
    ],
  ])('%s is refused', async (_, content, message) => {
    await expect(read(await content())).rejects.toThrow(message);
  });

  test('a zip file is refused by the sizes that it declares', async () => {
    const zip = await zipOf({ 'usage.csv': header });
    zip.writeUInt32LE(2000 * MEGABYTE, zip.indexOf('PK\x01\x02') + 24);
    await expect(read(zip)).rejects.toThrow('unpacks to more than');
  });

  test('a huge file is refused unread', async () => {
    const path = fileWith(header);
    truncateSync(path, 51 * 1024 * MEGABYTE);
    await expect(readRecords(path)).rejects.toThrow('over the limit of 50 GB');
  });

  test('deep folders are refused', async () => {
    await expect(readRecords(folderWith({ [`${'a/'.repeat(17)}usage.csv`]: header }))).rejects.toThrow('nest over 16');
  });
});
