import { stringify } from 'csv-stringify/sync';
import { CostPage, SettingsPage } from './pages/cost-pages';
import { DataPage } from './pages/data-page';
import { expect, expectAccessible, signIn, test, watchConsole } from './test';

const AN_IMPORT = { timeout: 90_000 };
const SKU = 'PREMIUM_ALL_PURPOSE_COMPUTE';
const PRICE = 0.55;
const DAYS = Array.from({ length: 28 }, (_, day) => `2026-02-${String(day + 1).padStart(2, '0')}`);

/** Each day's DBUs, and what AWS charges each day for the VMs. Those of `ml` are reserved. */
const CLUSTERS = [
  { id: '0201-000000-aaaa1111', team: 'analytics', dbus: 100, vms: 21.37 },
  { id: '0201-000000-bbbb2222', team: 'ml', dbus: 40, vms: 9.11 },
  { id: '0201-000000-cccc3333', team: 'platform', dbus: 10, vms: 2.5 },
];
const [DAILY_OVERHEAD, DAILY_OTHER] = [1.08, 500];

type Cluster = (typeof CLUSTERS)[number];

const usageRow = ({ id, team }: Cluster, day: string, dbus: number, type = 'ORIGINAL') => ({
  ...{ account_id: 'account', workspace_id: '1', record_id: `${id}-${day}-${type}`, record_type: type },
  ...{ sku_name: SKU, cloud: 'AWS', billing_origin_product: 'ALL_PURPOSE', usage_unit: 'DBU', usage_quantity: dbus },
  usage_start_time: `${day}T23:00:00Z`,
  usage_end_time: new Date(Date.parse(`${day}T23:00:00Z`) + 3_600_000).toISOString(),
  custom_tags: { team },
  usage_metadata: { cluster_id: id, node_type: 'm5d.xlarge' },
});

const curRow = (day: string, cost: number, tags: object, cells = {}) => ({
  bill_payer_account_id: '111122223333',
  bill_billing_period_start_date: '2026-02-01T00:00:00Z',
  line_item_usage_account_id: '111122223333',
  line_item_line_item_type: 'Usage',
  line_item_usage_start_date: `${day}T00:00:00Z`,
  line_item_usage_end_date: new Date(Date.parse(day) + 86_400_000).toISOString(),
  line_item_product_code: 'AmazonEC2',
  line_item_usage_type: 'BoxUsage:m5d.xlarge',
  line_item_usage_amount: 24,
  line_item_currency_code: 'USD',
  line_item_unblended_cost: cost,
  reservation_effective_cost: 0,
  product_product_family: 'Compute Instance',
  product_instance_type: 'm5d.xlarge',
  resource_tags: tags,
  ...cells,
});

const reserved = (cost: number) => ({
  line_item_line_item_type: 'DiscountedUsage',
  line_item_unblended_cost: 0,
  reservation_effective_cost: cost,
});
const GATEWAY = {
  line_item_usage_type: 'NatGateway-Hours',
  product_product_family: 'NAT Gateway',
  product_instance_type: '',
};
const DATABRICKS = { user_vendor: 'Databricks' };

const FILES = {
  'prices.csv': [
    {
      sku_name: SKU,
      cloud: 'AWS',
      currency_code: 'USD',
      usage_unit: 'DBU',
      price_start_time: '2020-01-01T00:00:00Z',
      pricing: { default: PRICE },
    },
  ],
  'usage.csv': DAYS.flatMap((day) => CLUSTERS.map((cluster) => usageRow(cluster, day, cluster.dbus))),
  'cur.csv': DAYS.flatMap((day) => [
    ...CLUSTERS.map(({ id, team, vms }) =>
      curRow(day, vms, { ...DATABRICKS, user_cluster_id: id }, team === 'ml' ? reserved(vms) : {}),
    ),
    curRow(day, DAILY_OVERHEAD, DATABRICKS, GATEWAY),
    curRow(day, DAILY_OTHER, { user_app: 'shop' }),
  ]),
  'correction.csv': [
    usageRow(CLUSTERS[0]!, DAYS[9]!, -100, 'RETRACTION'),
    usageRow(CLUSTERS[0]!, DAYS[9]!, 60, 'RESTATEMENT'),
  ],
};

// By hand, with 10% off and 0.9 euros to the dollar. Platform is shared evenly: 28 × (10 × 0.495 + 2.50) × 0.9 / 2.
const FEBRUARY = [
  ['analytics', '0042', 1247.4, 538.52, 93.87, 1879.79], // 28 × 100 × 0.495 × 0.9, and 28 × 21.37 × 0.9
  ['ml', '', 498.96, 229.57, 93.87, 822.4], // 28 × 40 × 0.495 × 0.9, and 28 × 9.11 × 0.9
  ['No team', '', 0, 27.22, 0, 27.22], // 28 × 1.08 × 0.9
];

test('two bills become a closed ledger, and a late correction an adjustment', async ({ page, brickwatch, browser }) => {
  test.slow();
  const [data, costs, settings] = [new DataPage(page), new CostPage(page), new SettingsPage(page)];
  const { url } = await brickwatch.serve();
  await signIn(page, { url, brickwatch });
  const complaints = watchConsole(page);
  const open = (path: string) => page.goto(url + path, { waitUntil: 'networkidle' });
  const upload = async (name: keyof typeof FILES) => {
    await data.open(url);
    await data.upload({ name, text: stringify(FILES[name], { header: true }) });
    await expect(data.runs.first()).toContainText(RegExp(`Done.*${name}`), AN_IMPORT);
  };
  const ledger = async () =>
    (await costs.downloadCsv('Download ledger as CSV')).map((row) => [
      ...[row.Team, row['Cost centre']],
      ...[row.Databricks, row.Cloud, row.Shared, row.Total].map(Number),
    ]);
  const close = async (month: string) => {
    await page.getByRole('checkbox', { name: /^Accept/ }).check();
    await page.getByRole('button', { name: `Close ${month}` }).click();
    await expect(page.getByRole('region', { name: 'Ledger' })).toContainText(`${month} was closed`);
  };

  for (const name of ['prices.csv', 'usage.csv', 'cur.csv'] as const) await upload(name);
  await open('/settings/discounts');
  await settings.submit('Add a discount', { 'Percent off': '10' }, 'Add discount');
  await expect(settings.entry('Contract discounts', 'Everything')).toBeVisible();
  await open('/settings/teams?change=analytics');
  await settings.submit('Teams', { 'Cost centre': '0042' }, 'Save team');
  await expect(settings.entry('Teams', 'analytics')).toContainText('0042');
  await settings.submit('Shared cost', { 'Cost of': 'platform', Split: 'even' }, 'Share cost');
  await expect(settings.entry('Shared cost', 'platform')).toBeVisible();
  await open('/settings/currencies');
  await settings.submit('Reporting currency', { Currency: 'eur' }, 'Save');
  await expect(page.getByRole('region', { name: 'Missing rates' })).toContainText('February 2026, USD to EUR');

  await open('/close');
  await expect(page.getByRole('list', { name: 'Checklist' })).toContainText(/Blocks.*no rate from USD to EUR/);
  await expect(page.getByRole('button', { name: /^Close/ })).toBeHidden();
  expect((await page.request.get(`${url}/download/ledger.csv`)).status()).toBe(400);
  await open('/settings/currencies');
  await settings.submit('Missing rates', { 'EUR for 1 USD': '0.9' }, 'Save');
  await expect(settings.entry('Rates', 'February 2026')).toContainText('$1,000.00 counts as €900.00');

  await open('/invoice');
  await settings.submit('Invoice amount', { 'Amount in USD': '2,079.00' }, 'Save'); // 28 × 150 × 0.495
  await expect(settings.entry('Invoices', 'Databricks')).toContainText('$2,079.00$2,079.00$0.00');
  await expect(settings.entry('Invoices', 'AWS bill')).toContainText('$14,953.68'); // 28 × 534.06

  await open('/close');
  await expect(page.getByRole('listitem').filter({ hasText: /^Warning/ })).toHaveText([/set for ml/]);
  await expectAccessible(page);
  await close('February 2026');
  expect(await ledger()).toEqual(FEBRUARY);

  await upload('correction.csv');
  await open('/close');
  expect(await ledger()).toEqual(FEBRUARY);
  await page.getByRole('link', { name: 'March 2026' }).click();
  await expect(page.getByRole('table', { name: 'Ledger' })).toContainText('Adjustment of February 2026');
  await close('March 2026');
  expect(await ledger()).toEqual([['analytics', '0042', -17.82, 0, 0, -17.82]]); // 40 × 0.495 × 0.9
  await open('/close?month=2026-04');
  await expect(page.getByText('Nothing to book in April 2026')).toBeVisible();

  const lead = await browser.newPage();
  const link = ['login-link', 'lead@example.com', '--role', 'team-lead', '--team', 'analytics'];
  await lead.goto(await brickwatch.output(link, { PORT: new URL(url).port }));
  await lead.getByRole('button', { name: 'Sign in' }).click();
  await lead.getByRole('navigation', { name: 'Main' }).waitFor();
  await lead.goto(`${url}/teams/team?name=analytics&month=2026-02`);
  await expect(lead.getByRole('table', { name: 'Showback statement' }).getByRole('row').last()).toContainText(
    '€1,879.79',
  );
  expect((await lead.request.get(`${url}/download/statement.csv?name=ml&month=2026-02`)).status()).toBe(404);
  await lead.close();

  await open('/close?month=2026-02');
  await expect(page.getByRole('region', { name: 'Reopen February 2026' })).toContainText('Reopen March 2026 first');
  await open('/close?month=2026-03');
  await settings.submit('Reopen March 2026', { Reason: 'Closed too early' }, 'Reopen');
  await expect(page.getByRole('button', { name: 'Close March 2026' })).toBeVisible();
  await open('/settings/audit');
  await expect(page.getByRole('row', { name: 'Reopened a month' })).toContainText('Closed too early');
  expect(complaints).toEqual([]);
});

test('an invoice is saved under the month that was picked, without Show', async ({ demoPage: page }) => {
  const month = page.getByLabel('Month', { exact: true });
  const amount = page.getByLabel('Amount in USD');
  const save = async (text: string, outcome: RegExp) => {
    await amount.fill(text);
    await page.getByRole('button', { name: 'Save' }).click();
    await expect(page.getByRole('region', { name: 'Invoice amount' })).toContainText(outcome);
  };
  await page.goto('/invoice', { waitUntil: 'networkidle' });
  const [picked] = await month.selectOption({ index: 1 });
  await save('123.45', /Saved for/);

  await page.goto('/invoice');
  await expect(amount).toHaveValue('');
  await page.goto(`/invoice?month=${picked}`, { waitUntil: 'networkidle' });
  await expect(amount).toHaveValue('123.45');
  await save('', /Cleared for/);
});
