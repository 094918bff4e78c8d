import { CostPage, SettingsPage } from './pages/cost-pages';
import { expect, test } from './test';

/** Rows are rounded together, so each may be a cent from its own rounding. */
const expectNear = (actual: number, expected: number) => expect(Math.abs(actual - expected)).toBeLessThan(0.025);

test('a tag value drills down to one workload, and its downloads add up to the same', async ({ demoPage: page }) => {
  const costs = new CostPage(page);
  await page.goto('/tags?key=TEAM&range=7');
  await expect(costs.row('Untagged')).toBeVisible();
  const marketing = await costs.cost('marketing');
  expect(marketing).toBeGreaterThan(0);

  await costs.drillInto('marketing', 'Cost by workload');
  expectNear(await costs.cost('Total'), marketing);
  const add = (rows: Record<string, string>[], column: string) =>
    rows.reduce((sum, row) => sum + Number(row[column]), 0);
  expectNear(add(await costs.downloadCsv(), 'List cost'), marketing);
  expectNear(add(await costs.downloadCsv('Every row, as FOCUS'), 'ListCost'), marketing);

  const workload = await costs.cost('campaign-analysis');
  await costs.drillInto('campaign-analysis', 'Cost by sku');
  expectNear(await costs.cost('Total'), workload);
  await page.getByRole('link', { name: 'Findings and sizing for campaign-analysis' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toContainText('campaign-analysis');
});

test('a product goes by a plain name, and keeps its code in links and files', async ({ demoPage: page }) => {
  const costs = new CostPage(page);
  await page.goto('/cost?by=product');
  await expect(page.getByRole('main')).not.toContainText('ALL_PURPOSE');
  expect((await costs.downloadCsv()).map((row) => row.Product)).toContain('ALL_PURPOSE');
  await costs.drillInto('All-purpose clusters', 'Cost by workload');
  await expect(page).toHaveURL(/product=ALL_PURPOSE/);
  await expect(page.getByRole('link', { name: 'Remove filter Product: All-purpose clusters' })).toBeVisible();
});

test('a rule is previewed and applies to the past, and a split keeps the total', async ({ demoPage: page }) => {
  const [costs, settings] = [new CostPage(page), new SettingsPage(page)];
  await page.goto('/teams');
  const [marketing, platform, total] = [
    await costs.cost('marketing'),
    await costs.cost('platform'),
    await costs.cost('Total'),
  ];

  await page.goto('/settings/teams');
  await settings.submit('Add a rule', { Team: '=growth', 'Tag key': 'Team', 'Tag value': 'mark*' }, 'Preview');
  await expect(page.getByRole('group', { name: 'Preview' })).toContainText('campaign-analysis');
  await settings.submit('Add a rule', {}, 'Save this rule');
  await expect(settings.entry('Team rules', '=growth')).toBeVisible();
  await settings.submit('Shared cost', { 'Cost of': 'platform', Split: 'fixed', Among: '=growth = 25' }, 'Share cost');
  await expect(page.getByText('The shares add up to 25%')).toBeVisible();
  await settings.submit('Shared cost', { Among: '=growth = 25\nanalytics = 75' }, 'Share cost');
  await expect(settings.entry('Shared cost', 'analytics 75%')).toBeVisible();

  await page.goto('/teams');
  expectNear(await costs.cost('=growth'), marketing + platform / 4);
  expect(await costs.cost('Total')).toBe(total);
  expect((await costs.downloadCsv()).map((row) => row.Team)).toContain("'=growth");
  await costs.drillInto('=growth', 'Showback statement');
  await expect(page.getByRole('table', { name: 'Showback statement' })).toContainText('Share of platform');

  await page.goto('/settings/teams');
  await settings.remove('Shared cost', 'platform');
  await settings.remove('Team rules', '=growth');
});

test('a discount gives a net cost, and the invoice its gap', async ({ demoPage: page }) => {
  const [costs, settings] = [new CostPage(page), new SettingsPage(page)];
  await page.goto('/settings/discounts');
  await settings.submit('Add a discount', { 'Percent off': '10' }, 'Add discount');
  await expect(settings.entry('Contract discounts', 'Everything')).toBeVisible();

  await page.goto('/invoice');
  const net = await costs.cost('Total', 'Net cost');
  expectNear(net, (await costs.cost('Total')) * 0.9);
  await settings.submit('Invoice amount', { 'Amount in USD': (net + 12.34).toFixed(2) }, 'Save');
  await expect(costs.step('Gap')).toContainText('$12.34');

  await settings.submit('Invoice amount', { 'Amount in USD': '' }, 'Save');
  await expect(costs.step('Gap')).toBeHidden();
  await page.goto('/settings/discounts');
  await settings.remove('Contract discounts', 'Everything');
});

test('the links on a page lead to files with its rows', async ({ demoPage: page }) => {
  const costs = new CostPage(page);
  await page.goto('/teams/team?name=analytics');
  expect((await costs.downloadCsv('Download statement as CSV')).map((row) => row.Item)).toContain('ALL_PURPOSE');
  const workbook = await page.request.get('/download/statement.xlsx?name=analytics');
  expect((await workbook.body()).subarray(0, 2).toString()).toBe('PK');
  expect((await page.request.get('/download/statement.pdf')).status()).toBe(404);

  await page.getByRole('table', { name: 'Open findings' }).getByRole('link').first().click();
  expect(await costs.downloadCsv('Download saving as CSV')).not.toEqual([]);
  expect(await costs.downloadCsv('Download evidence as CSV')).not.toEqual([]);
});
