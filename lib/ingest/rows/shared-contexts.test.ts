import fc from 'fast-check';
import { expect, test } from 'vitest';
import { usageTable } from '../tables/usage';
import { Row } from './row';
import { parserFor } from './source-table';

const USAGE = {
  record_id: 'r-1',
  sku_name: 'PREMIUM_JOBS_COMPUTE',
  usage_start_time: '2026-03-01T10:00:00Z',
  usage_quantity: '1',
  usage_metadata: '{"job_id":"7","job_run_id":"1","cluster_id":"a"}',
};
const struct = (...fields: string[]) =>
  fc.dictionary(fc.constantFrom(...fields), fc.constantFrom('1', '2', null), { maxKeys: 2, noNullPrototype: true });
const textOrParsed = (value) => fc.oneof(value.map(JSON.stringify), value);
const METADATA = Object.keys(usageTable.fields).flatMap((path) => path.match(/^usage_metadata\.(.+)/)?.[1] ?? []);
const change = fc.oneof(
  fc.tuple(
    fc.constantFrom(
      'account_id',
      'workspace_id',
      'sku_name',
      'cloud',
      'usage_unit',
      'billing_origin_product',
      'usage_type',
    ),
    fc.constantFrom('1', '2'),
  ),
  fc.tuple(fc.constantFrom(...Object.keys(usageTable.fields)), fc.constantFrom('1', '0', null)),
  fc.tuple(fc.constant('usage_metadata'), textOrParsed(struct(...METADATA, 'JOB_NAME', 'notebook_id'))),
  fc.tuple(fc.constant('identity_metadata'), textOrParsed(struct('run_as', 'owned_by'))),
  fc.tuple(fc.constant('custom_tags'), textOrParsed(struct('team', 'env'))),
  fc.tuple(fc.constant('product_features'), fc.constantFrom('{"is_photon":true}', '{"is_photon":false}')),
);

test('a row reads the same after any other rows as it does alone', () => {
  fc.assert(
    fc.property(fc.array(change, { minLength: 40, maxLength: 80 }), (changes) => {
      const parse = parserFor(usageTable, Date.UTC(2026, 3));
      for (const [column, cell] of changes) {
        const cells = { ...USAGE, [column]: cell };
        expect(parse(new Row(cells))).toEqual(usageTable.parse(new Row(cells)));
      }
    }),
    { numRuns: 40 },
  );
});

test('the runs of one job share a context, and keep their own run and cluster', () => {
  const parse = parserFor(usageTable, Date.UTC(2026, 3));
  const [first] = parse(new Row(USAGE));
  const [second] = parse(new Row({ ...USAGE, usage_metadata: '{"job_id":"7","job_run_id":"2","cluster_id":"b"}' }));
  expect(second.context).toBe(first.context);
  expect(second).toMatchObject({ jobRunId: '2', clusterId: 'b' });
});
