import { expect, test } from 'vitest';
import { readRecords } from '@/e2e/fixtures/files';

test.each([1, 2])('rows are whole across pages of version %i, batches and groups', async (version) => {
  const { records } = await readRecords(`e2e/fixtures/parquet/small-pages-${version}.parquet`);
  const tagsOf = (at: number) => Array.from({ length: at % 4 }, (_, key) => [`k${key}`, `v${Math.floor(at / 10)}`]);
  expect(
    records.map(({ recordId, start, quantity, context }) => [recordId, start, quantity, context.jobId, context.tags]),
  ).toEqual(
    Array.from({ length: 2500 }, (_, at) => [
      `r${at}`,
      Date.UTC(2026, 2, 1, 0, 0, at),
      BigInt(at % 9) * 10n ** 9n,
      at % 5 && at % 3 ? String(at % 11) : null,
      Object.fromEntries(at % 7 ? tagsOf(at) : []),
    ]),
  );
});
