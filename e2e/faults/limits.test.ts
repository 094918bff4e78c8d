import { appendFileSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { STACK, useCommandLine } from '../fixtures/command-line';
import { csvOf, fileWith, folderWith, jsonLinesOf, parquetOf, usageRow, workbookOf, zipOf } from '../fixtures/files';
import { scratchFolder } from '../fixtures/store';

const MEGABYTE = 1024 * 1024;
const brickwatch = useCommandLine();
const importInSmallHeap = (path: string, megabytes = 160) =>
  brickwatch(scratchFolder(), ['import', path, '--json'], { node: [`--max-old-space-size=${megabytes}`] });

const header = `${Object.keys(usageRow()).join()}\n`;
const BILL = `'1' workspace_id, 'r' record_id, 'SKU' sku_name, timestamp '2026-03-01' usage_start_time, 1 usage_quantity`;

/** A gigabyte of one character after a start, in a file that its size allows to unpack that far. */
function endless(start: string, filler: string): string {
  const megabyte = gzipSync(filler.repeat(MEGABYTE / filler.length), { level: 1 });
  return fileWith(Buffer.concat([gzipSync(start), ...Array(1024).fill(megabyte)]), 'usage.gz');
}

function huge(): string {
  const path = fileWith(header);
  truncateSync(path, 51 * 1024 * MEGABYTE);
  return path;
}

async function zipDeclaring(write: (zip: Buffer) => void): Promise<string> {
  const zip = await zipOf({ 'usage.csv': header });
  write(zip);
  return fileWith(zip, 'usage.zip');
}

/** An archive with no files, whose 64-bit directory says that it has this many. */
function zipOfMany(files: number): string {
  const zip = Buffer.alloc(4 + 56 + 20 + 22);
  zip.write('PK\x03\x04PK\x06\x06');
  zip.writeUInt32LE(files, 4 + 32);
  zip.write('PK\x06\x07', 60);
  zip.writeUInt32LE(4, 60 + 8);
  zip.write('PK\x05\x06', 80);
  zip.writeUInt16LE(0xffff, 80 + 10);
  return fileWith(zip, 'usage.zip');
}

test.each<[string, () => string | Promise<string>, string]>([
  ['the size of a file', huge, 'over the limit of 50 GB'],
  ['the size of a row', () => endless(`${header}"`, 'x'), 'over the limit of 4 MB'],
  ['the size of a JSON object', () => endless('{"a":"', 'x'), 'over the limit of 32 MB'],
  ['the depth of JSON', () => endless('{"a":', '['), 'over 64 levels'],
  ['the columns', () => fileWith(`${'c,'.repeat(5001)}${header}`), 'over 5,000 columns'],
  ['the depth of archives', () => fileWith(gzipSync(gzipSync(gzipSync(gzipSync(header))))), 'nest over 3 deep'],
  ['the depth of folders', () => folderWith({ [`${'a/'.repeat(17)}usage.csv`]: header }), 'nest over 16'],
  ['the files of an archive', () => zipOfMany(100_001), 'over 100,000 files'],
  [
    'what gzip unpacks to',
    () => fileWith(Buffer.concat([gzipSync('[{"a":1}'), ...Array(70).fill(gzipSync(',{"a":1}'.padEnd(MEGABYTE)))])),
    'unpacks to more than',
  ],
  [
    'what a zip file unpacks to',
    () => zipDeclaring((zip) => zip.writeUInt32LE(2000 * MEGABYTE, zip.indexOf('PK\x01\x02') + 24)),
    'unpacks to more than',
  ],
  [
    'a row of a workbook',
    async () => fileWith(await workbookOf({ usage: [Object.keys(usageRow()), Array(5001).fill(1)] })),
    'over 5,000 columns',
  ],
  [
    'the rows of a Parquet group',
    () => parquetOf(`select ${BILL} from range(5100000)`, 'row_group_size 5100000'),
    'over the limit of 5,000,000 rows',
  ],
  [
    'the maps of a Parquet group',
    () => parquetOf(`select ${BILL}, map { 'a': repeat('x', 40000) } custom_tags from range(2000)`),
    'over the limit of 32 MB',
  ],
  [
    'the pages of a Parquet group',
    () => parquetOf(`select ${BILL}, 'name-' || range usage_type from range(1500000)`, 'row_group_size 1500000'),
    'over the limit of 220 MB',
  ],
])('input past the limit on %s is refused in a small heap', async (limit, write, message) => {
  const { status, out, errors } = await importInSmallHeap(await write(), limit.includes('maps') ? 256 : undefined);
  expect(errors).toContain(message);
  expect(errors).not.toMatch(STACK);
  expect([status, JSON.parse(out).imports]).toEqual([1, []]);
});

test.each(['csv', 'jsonl'])(
  'many rows just under the limit are read from %s in a heap smaller than the file',
  async (format) => {
    const path = fileWith(format === 'csv' ? header.replace('\n', ',notes\n') : '', `usage.${format}`);
    for (let index = 0; index < 50; index += 1) {
      const start = new Date(Date.UTC(2026, 2, 1, index)).toISOString();
      const rows = [
        usageRow({
          record_id: `a-record-with-a-long-id-${index}`,
          usage_start_time: start,
          notes: 'x'.repeat(3 * MEGABYTE),
        }),
      ];
      appendFileSync(path, format === 'csv' ? csvOf(rows, { header: false }) : jsonLinesOf(rows));
    }
    const { status, out, errors } = await importInSmallHeap(path, 140);
    expect(status, errors).toBe(0);
    expect(JSON.parse(out).imports[0].tables).toMatchObject([{ added: 50 }]);
  },
);
