import { buffer, text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import excel from 'exceljs';
import fc from 'fast-check';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { exportTable } from './table';
import { workbookParts } from './workbook-parts';
import { writeTable } from './write-table';
import { zipChunks } from './zip-chunks';

const ID = '9007199254740993123';
const tableOf = (names: string[]) =>
  exportTable(names, { Name: (name) => name, Hidden: false, Id: () => ID, Cost: () => -1.5, Owner: () => null });
const readCsv = async (names: string[]): Promise<string[][]> => parse(await text(writeTable(tableOf(names), 'csv')));

test('CSV keeps ids and negative amounts, and disarms formulas', async () => {
  const rows = await readCsv(['=1+1', '+a', '-a', '@a', ' =a', 'a,"b"\nc']);
  expect(rows.slice(0, 2)).toEqual([
    ['Name', 'Id', 'Cost', 'Owner'],
    ["'=1+1", ID, '-1.5', ''],
  ]);
  expect(rows.slice(2).map(([name]) => name)).toEqual(["'+a", "'-a", "'@a", "' =a", 'a,"b"\nc']);
});

test('any name comes back from CSV whole, and never as a formula', () =>
  fc.assert(
    fc.asyncProperty(fc.string({ unit: fc.constantFrom(...'=+-@a1,;"\n\r\t é') }), async (name) => {
      const cell = (await readCsv([name]))[1]![0]!;
      expect([name, `'${name}`]).toContain(cell);
      expect(cell).not.toMatch(/^\s*[=+@]/);
    }),
  ));

test('CSV loses no row between chunks', async () => {
  const names = Array.from({ length: 2999 }, (_, index) => `n${index}`);
  expect((await readCsv(names)).slice(1).map(([name]) => name)).toEqual(names);
});

test('a workbook holds ids and formulas as text, and amounts as numbers', async () => {
  const workbook = await new excel.Workbook().xlsx.load(await buffer(writeTable(tableOf(['=1+1', 'é<b>']), 'xlsx')));
  const sheet = workbook.worksheets[0]!;
  expect(sheet.getRow(2).values).toEqual([undefined, '=1+1', ID, -1.5]);
  expect(sheet.getCell('A2').type).toBe(excel.ValueType.String);
  expect(sheet.getCell('A3').value).toBe('é<b>');
});

async function sheetsOf(chunks: AsyncIterable<Buffer>) {
  const bytes = await buffer(chunks);
  await JSZip.loadAsync(bytes, { checkCRC32: true });
  const { worksheets } = await new excel.Workbook().xlsx.load(bytes);
  return worksheets.map((sheet) =>
    sheet
      .getRows(1, sheet.rowCount)!
      .map((row) => Array.from({ length: sheet.columnCount }, (_, at) => row.getCell(at + 1).value)),
  );
}

test('any values come back from a workbook of any width', () => {
  const name = fc.string({ unit: fc.constantFrom(...'=a1 <>&"\'\n\r\té😀]'), minLength: 1 });
  const value = fc.oneof(
    name,
    fc.double({ min: 1e-9, max: 1e22, noNaN: true }),
    fc.integer(),
    fc.boolean(),
    fc.constant(null),
  );
  return fc.assert(
    fc.asyncProperty(fc.array(value, { maxLength: 60, size: 'max' }), async (values) => {
      const rows = [['first', ...values]];
      const titles = rows[0]!.map((_, place) => `column ${place}`);
      expect(await sheetsOf(writeTable({ titles, rows }, 'xlsx'))).toEqual([[titles, ...rows]]);
    }),
    { numRuns: 25 },
  );
});

test.each([
  [[], [[]]],
  [[1, 2], [[1, 2]]],
  [
    [1, 2, 3, 4, 5],
    [[1, 2], [3, 4], [5]],
  ],
])('the rows %j go on to further sheets, each with its titles', async (numbers, sheets) => {
  const parts = workbookParts({ titles: ['N'], rows: numbers.map((number) => [number]) }, 3);
  expect(await sheetsOf(zipChunks(parts))).toEqual(sheets.map((own) => [['N'], ...own.map((number) => [number])]));
});

test('a workbook leaves out what XML cannot hold', async () => {
  const [sheet] = await sheetsOf(writeTable({ titles: ['A', 'B'], rows: [['a\u0000\u001b\uFFFFb', NaN]] }, 'xlsx'));
  expect(sheet![1]).toEqual(['ab', null]);
});

test('a workbook is made as it is read, and fails when its rows do', async () => {
  let made = 0;
  function* rows() {
    while (made < 50_000) yield [`row ${(made += 1)}`];
    throw new Error('The rows failed.');
  }
  const chunks = writeTable({ titles: ['N'], rows: rows() }, 'xlsx')[Symbol.asyncIterator]();
  await chunks.next();
  await chunks.next();
  expect(made).toBeLessThan(25_000);
  await expect(buffer(chunks)).rejects.toThrow('The rows failed.');
});
