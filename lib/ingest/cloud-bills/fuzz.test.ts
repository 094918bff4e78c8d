import fc from 'fast-check';
import { expect, test } from 'vitest';
import { azureRow, curRow, focusRow, gcpRow } from '@/e2e/fixtures/bill-exports';
import { csvOf, fileWith, folderWith } from '@/e2e/fixtures/files';
import { billStore } from '@/e2e/fixtures/imported-bills';
import { sum } from '@/lib/base/collections';

const ODD = [
  ...['', '-', 'NULL', '1e999', '-0', '0x10', '1,234', '9'.repeat(30), '0000-00-00', '13/13/2026', '9999-12-31'],
  ...['{', '[null]', '[[]]', '{"ClusterId":{}}', '[{"amount":"x"}]', '{"__proto__":"a","Vendor":"Databricks"}'],
  ...['databricks {', '"\\"databricks\\""', '{vendor=Databricks, a}', 'constructor', 'Total', '\u0000', '日本'],
];
/** What an unforeseen exception is reported as. */
const UNFORESEEN = /damaged or cut short \(/;

test.each([curRow, azureRow, focusRow, gcpRow].map((row) => [row.name, row] as const))(
  'any cells in a %s give a bill that adds up, or a refusal that names their place',
  async (_, rowOf) => {
    const { load, bills, lines } = billStore();
    const change = fc.dictionary(
      fc.constantFrom(...Object.keys(rowOf(1))),
      fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...ODD) }, fc.string(), fc.json({ maxDepth: 2 })),
      { maxKeys: 2 },
    );
    await fc.assert(
      fc.asyncProperty(change, async (cells) => {
        const { refused } = await load(fileWith(csvOf([rowOf(1), rowOf(2, cells)]), 'bill.csv'));
        for (const message of refused) expect(message).toMatch(/^bill\.csv, row \d, column /);
        const stored = sum(bills(), ({ total, other }) => total - other);
        expect(sum(lines(), ({ cost }) => cost)).toBeCloseTo(stored, 4);
      }),
      { numRuns: 40 },
    );
  },
);

test('any JSON in a manifest gives an import or a refusal in words', async () => {
  const { load } = billStore();
  const keys = fc.constantFrom('blobs', 'reportKeys', 'dataFiles', 'dataRowCount', 'runInfo', 'exportConfig');
  const values = fc.oneof(
    fc.jsonValue(),
    fc.constantFrom([], [''], ['a.csv'], [{ blobName: '/a.csv', dataRowCount: -1 }]),
  );
  await fc.assert(
    fc.asyncProperty(fc.dictionary(keys, values), async (manifest) => {
      const folder = folderWith({ 'manifest.json': JSON.stringify(manifest), 'a.csv': csvOf([azureRow(1)]) });
      const { imports, refused } = await load(folder);
      expect(imports.length + refused.length).toBe(1);
      expect(refused.join()).not.toMatch(UNFORESEEN);
    }),
    { numRuns: 30 },
  );
});
