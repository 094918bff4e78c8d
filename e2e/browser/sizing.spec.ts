import type { Page } from '@playwright/test';
import { CostPage } from './pages/cost-pages';
import { expect, test } from './test';

const cents = (text: string): number => Math.round(Number(text.replace(/[^\d.]/g, '')) * 100);

async function openCluster(page: Page, name: string): Promise<void> {
  await page.goto(`/clusters?q=${name}`);
  await page.getByRole('link', { name, exact: true }).click();
  await expect(page.getByRole('heading', { level: 1, name })).toBeVisible();
}

test('a proposal comes with its money and its evidence, and another shape can be tried', async ({ demoPage: page }) => {
  await openCluster(page, 'orders-nightly');
  const sizing = page.getByRole('region', { name: 'Sizing' });
  await expect(sizing).toContainText('Downsize');
  await expect(sizing).toContainText('Back-test');
  const [current, proposed] = (await sizing.locator('tfoot td').allInnerTexts()).slice(1).map(cents);
  const saving = cents(await sizing.locator('strong').innerText());
  expect(Math.abs(current! - proposed! - saving)).toBeLessThanOrEqual(51);
  const rows = await new CostPage(page).downloadCsv('Download sizing as CSV');
  expect(rows.map((row) => row.Shape)).toEqual(['Current', 'Proposed']);
  const [, { 'Databricks cost a month': dbu, 'VM estimate a month': vm }] = rows;
  expect(Math.abs((Number(dbu) + Number(vm)) * 100 - proposed!)).toBeLessThanOrEqual(1);

  const other = page.getByRole('region', { name: 'Other sizes' });
  await other.getByLabel('Fewest workers').fill('1');
  await other.getByLabel('Most workers').fill('1');
  await other.getByLabel('Worker type').selectOption('m6gd.xlarge');
  await other.getByRole('button', { name: 'Try this size' }).click();
  await expect(page).toHaveURL(/workerNodeType=m6gd.xlarge&minWorkers=1&maxWorkers=1#other-shapes/);
  await expect(other).toContainText('would have run out of memory');

  await other.getByRole('table', { name: 'The next best sizes' }).getByRole('link').first().click();
  await expect(other).toContainText('would have held the memory peak');
});

test('the planner turns servers into a cluster, and explains a bad deadline', async ({ demoPage: page }) => {
  await page.goto('/planner?from=servers');
  await page.getByLabel('Cloud').selectOption('Azure');
  await page.getByLabel('Servers today').fill('4');
  await page.getByLabel('Cores of each').fill('16');
  await page.getByLabel('GB of memory of each').fill('128');
  await page.getByRole('button', { name: 'Plan the cluster' }).click();
  await expect(page.getByRole('region', { name: 'Starting cluster' })).toContainText('8 × Standard_E8ds_v4');
  await expect(page.getByRole('region', { name: 'Assumptions' })).toContainText('All 512 GB of memory is kept');

  await page.getByLabel('Deadline in minutes').fill('2');
  await page.getByRole('button', { name: 'Plan the cluster' }).click();
  await expect(page.getByText('The deadline in minutes must be a number from 10')).toBeVisible();

  await page.getByLabel('Servers today').fill('5');
  await page.getByRole('group', { name: 'Kind of work' }).getByRole('button').nth(1).click();
  await expect(page.getByLabel('Deadline in minutes')).toHaveCount(0);
  await expect(page.getByText('The deadline in minutes must be')).toHaveCount(0);
  await expect(page.getByLabel('Servers today')).toHaveValue('5');
  await page.getByLabel('Servers today').press('Enter');
  await expect(page.getByRole('region', { name: 'Assumptions' })).toContainText('around the clock');
  await page.getByRole('group', { name: 'Kind of work' }).getByRole('button').first().click();
  await expect(page.getByLabel('Deadline in minutes')).toHaveValue('2');
});

test('a misspelt VM price is refused, and stays in the form', async ({ demoPage: page }) => {
  await page.goto('/settings/sizing');
  await page.getByLabel('Node types and prices').fill('m5d.xlrage 0.2');
  await page.getByRole('button', { name: 'Save prices' }).click();
  await expect(page.getByText('Line 1: m5d.xlrage is in neither')).toBeVisible();
  await expect(page.getByLabel('Node types and prices')).toHaveValue('m5d.xlrage 0.2');
});

test('a resize states its range, and tuning a job starts, refuses a bad limit and stops', async ({
  demoPage: page,
}) => {
  await openCluster(page, 'orders-nightly');
  await expect(page.getByRole('region', { name: 'Sizing' })).toContainText(
    /a run should be anywhere from \d+% shorter to \d+% longer than today/,
  );
  const trials = page.getByRole('region', { name: 'Trials' });
  await expect(trials.getByRole('table', { name: 'Sizes that have run' })).toContainText('Best so far');
  const slowdown = trials.getByLabel('A run may take this many times as long');
  await slowdown.fill('0.5');
  await trials.getByRole('button', { name: 'Start tuning' }).click();
  await expect(trials).toContainText('from 1 to 10');
  await slowdown.fill('1.4');
  await trials.getByRole('button', { name: 'Start tuning' }).click();
  await expect(page.getByRole('region', { name: 'Try the next size' })).toBeVisible();
  await trials.getByRole('button', { name: 'Stop tuning' }).click();
  await expect(trials.getByRole('button', { name: 'Start tuning' })).toBeVisible();
});
