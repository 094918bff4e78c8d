import { text } from 'node:stream/consumers';
import type { Browser, Page } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { openStore } from '@/db/access/open-store';
import { refreshRollups } from '@/db/cost/refresh-rollups';
import { saveSetting } from '@/db/settings';
import { loadRows } from '@/jobs/import/load-rows';
import { daysIn } from '@/lib/base/time';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { clusterRow, uptimeRows } from '../fixtures/always-on';
import { storeCloudBill } from '../fixtures/cloud-bills';
import { Installation } from './installation';
import { CostPage } from './pages/cost-pages';
import { Dashboard } from './pages/dashboard';
import { expect, expectAccessible, signIn, test, type Site } from './test';

// Two clusters run for two weeks at 1.37 DBU an hour, $0.55 a DBU less 20%, on VMs of $0.452 an hour.
// The cloud has billed one of them $5 a day. So each week has $253.176 at list, $35 billed and $75.936 estimated.
const DAYS = { from: '2026-03-02', to: '2026-03-15' };

let site: Site;

test.beforeAll(async () => {
  const brickwatch = new Installation();
  const store = openStore(brickwatch.folder);
  await loadRows({ store, clock: Date.now, report: { progress() {}, notice() {} } }, 'usage', {
    'compute.clusters': ['billed', 'estimated'].map((id) => clusterRow(id, '2026-01-01', { tags: { team: id } })),
    'billing.usage': ['billed', 'estimated'].flatMap((id) => uptimeRows(id, DAYS.from, DAYS.to)),
  });
  storeCloudBill(
    store,
    daysIn(DAYS).map((day) => ({ day, clusterId: 'billed', cost: 5 })),
  );
  saveSetting(store, DISCOUNTS, [{ on: 'everything', match: '', percent: 20, from: null, to: null }]);
  refreshRollups(store);
  store.$client.close();
  site = { brickwatch, url: (await brickwatch.serve(['serve'], { BRICKWATCH_REVIEW_CRON: 'off' })).url };
});

test.afterAll(() => site.brickwatch.remove());

async function pageOf(browser: Browser, name: string, javaScriptEnabled = true): Promise<Page> {
  const signingIn = await browser.newPage();
  await signIn(signingIn, site, 'finops', `${name}@example.com`);
  const storageState = await signingIn.context().storageState();
  await signingIn.close();
  return browser.newPage({ baseURL: site.url, storageState, javaScriptEnabled });
}

const choice = (page: Page, name: string) =>
  page.getByRole('form', { name: 'Total' }).getByRole('button', { name, exact: true });

test('the keyboard chooses a total without JavaScript, and it is kept for the person', async ({ browser }) => {
  const page = await pageOf(browser, 'first', false);
  const dashboard = new Dashboard(page);
  await page.goto('/');
  await expect(dashboard.stat('Databricks cost, list')).toHaveText('$506.35');

  await choice(page, 'Plus cloud').press('Enter');
  await expect(dashboard.stat('Databricks and cloud, list')).toHaveText('$728.22');
  await expect(dashboard.content).toContainText('$70.00 billed and $151.87 estimated');
  // The keyboard carries on from the switch.
  for (let presses = 0; presses < 4; presses += 1) await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(dashboard.stat('Databricks and cloud, net')).toHaveText('$626.95');
  await expect(choice(page, 'Net')).toHaveAttribute('aria-pressed', 'true');

  const elsewhere = await pageOf(browser, 'first');
  for (const [path, total] of [
    ['/cost?by=team', '$626.95'],
    ['/tags', '$626.95'],
    ['/review', '$313.48'],
  ] as const) {
    await elsewhere.goto(path);
    await expect(elsewhere).toHaveURL(/total=cloud-net/);
    await expect(new Dashboard(elsewhere).stat('Databricks and cloud, net')).toHaveText(total);
    await expectAccessible(elsewhere);
  }
});

test('a link shows its own total without changing the reader’s, down to its download', async ({ browser }) => {
  const page = await pageOf(browser, 'second');
  const costs = new CostPage(page);
  await page.goto('/tags?total=cloud-net');
  await costs.drillInto('billed', 'Cost by workload');
  expect(await costs.cost('Total', 'Total, net')).toBe(272.54);

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Download cost as CSV' }).click(),
  ]);
  expect(download.suggestedFilename()).toBe(
    'brickwatch-cost_2026-02-14-to-2026-03-15_by-workload_tag-team-billed_cloud-net.csv',
  );
  expect(parse(await text(await download.createReadStream()), { columns: true, bom: true })).toMatchObject([
    { 'List cost': '253.176', 'Cloud, billed': '70', 'Total with cloud, net': '272.5408' },
  ]);

  await page.goto('/cost?by=quarter&thenBy=team');
  expect([await costs.cost('2026 Q1'), await costs.cost('billed')]).toEqual([506.35, expect.closeTo(253.176, 1)]);
});

test('the review’s actions are chosen by hand, and stay when it is issued', async ({ browser }) => {
  const page = await pageOf(browser, 'third');
  await page.goto('/review');
  await page.getByText('Choose the actions').click();
  await page.getByRole('checkbox', { name: /^billed/ }).check();
  await page.getByRole('button', { name: 'Save the choice' }).click();
  const actions = page.getByRole('table', { name: 'The actions chosen for this week' });
  await expect(actions.getByRole('row')).toHaveCount(2);

  page.on('dialog', (dialog) => dialog.accept());
  await page.getByRole('button', { name: 'Issue the review' }).click();
  await expect(page.getByText(/As issued on/)).toBeVisible();
  await actions.getByRole('link', { name: 'billed', exact: true }).click();
  await expect(page).toHaveURL(/\/actions\/./);
});
