import { expect, it } from 'vitest';
import { statementRow } from '@/e2e/fixtures/activity';
import { testContext } from '@/e2e/fixtures/store';
import { at } from '@/e2e/fixtures/workloads';
import { loadRows } from '@/jobs/import/load-rows';
import { readTableStates } from './table-states';

it('lists the columns that queries filter a table by, the most common first', async () => {
  const context = testContext();
  const texts = [
    'SELECT a FROM main.sales.orders WHERE region = 1 AND day > 2',
    'select b from main.sales.orders\nwhere region in (1, 2)',
    'SELECT a FROM main.sales.other WHERE day = 1',
  ];
  await loadRows(context, 'tables', {
    'delta.table_detail': [{ name: 'main.sales.orders', format: 'delta', numFiles: 1, sizeInBytes: 1 }],
    'query.history': texts.map((statement_text) => statementRow(at(1), 1, { statement_text })),
  });
  expect(readTableStates(context.store)).toMatchObject([{ filteredColumns: ['region', 'day'] }]);
});
