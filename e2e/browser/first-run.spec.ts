import { demoEstate } from '@/lib/demo/estate';
import { startWarehouse } from '../warehouse';
import { Dashboard } from './pages/dashboard';
import { DataPage } from './pages/data-page';
import { expect, expectAccessible, signIn, test, watchConsole } from './test';

const A_SYNC = { timeout: 150_000 };

test('an empty store gives the query to export, the grants to ask for and the way to the demo', async ({
  page,
  brickwatch,
}) => {
  const { url } = await brickwatch.serve(['serve'], { BRICKWATCH_CATALOG: 'views' });
  await signIn(page, { url, brickwatch });
  await page.getByText('The query to copy').click();
  await expect(page.getByRole('figure', { name: 'Usage of the last year' })).toContainText('FROM views.billing.usage');
  await page.getByText('The grants to ask for').click();
  await expect(page.getByText('GRANT SELECT ON TABLE views.billing.usage TO')).toBeVisible();
  await expect(page.getByText('npx brickwatch demo')).toBeVisible();
  await expectAccessible(page);
});

test('a first sync leads from a missing grant, through its progress, to the first finding', async ({
  page,
  brickwatch,
}) => {
  test.slow();
  const [dashboard, data, complaints] = [new Dashboard(page), new DataPage(page), watchConsole(page)];
  const estate = demoEstate({ now: Date.now(), days: 10, metricDays: 8, scenarios: ['adhoc-analytics'] });
  const warehouse = await startWarehouse(estate.tables);
  try {
    warehouse.deny('billing.usage');
    const { url } = await brickwatch.serve(['serve'], warehouse.env);
    await signIn(page, { url, brickwatch });
    await expect(data.section('The latest sync')).toContainText('GRANT SELECT ON TABLE', A_SYNC);

    warehouse.recover();
    await page.getByRole('button', { name: 'Test the connection' }).click();
    await expect(page.getByText('The connection works.')).toBeVisible(A_SYNC);

    warehouse.fail({ on: 'ExecuteStatement', statement: /node_timeline/, with: { http: 503 } });
    await data.syncNow();
    await expect(page.getByRole('progressbar')).toHaveAttribute('aria-valuenow', /^[1-9]/, A_SYNC);
    await expectAccessible(page);

    warehouse.recover();
    await expect(dashboard.title).toHaveText('Overview', A_SYNC);
    await page.getByRole('link', { name: 'See why, and what to change' }).click();
    await expect(page).toHaveURL(/\/actions\/./);
    await expect(dashboard.content).toContainText('adhoc-analytics');
    expect(complaints).toEqual([]);
  } finally {
    await warehouse.stop();
  }
});
