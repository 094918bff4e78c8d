import { join } from 'node:path';
import type { Page } from '@playwright/test';
import Database from 'better-sqlite3';
import type { Installation } from './installation';
import { Dashboard } from './pages/dashboard';
import { expect, signIn, test } from './test';

const A_JOB = { timeout: 90_000 };
const HEADER = 'record_id,workspace_id,sku_name,usage_start_time,usage_end_time,usage_quantity,usage_unit';

const row = (id: string, dbus: number | string, day = '2026-03-02') =>
  `${id},1,PREMIUM_ALL_PURPOSE_COMPUTE,${day} 10:00:00,${day} 11:00:00,${dbus},DBU`;
const file = (name: string, rows: string[]) => ({
  name,
  mimeType: 'text/csv',
  buffer: Buffer.from([HEADER, ...rows].join('\n')),
});

async function open(page: Page, brickwatch: Installation, path: string): Promise<string> {
  const { url } = await brickwatch.serve();
  await signIn(page, { url, brickwatch });
  await page.goto(url + path, { waitUntil: 'networkidle' });
  return url;
}

async function upload(page: Page, ...files: ReturnType<typeof file>[]): Promise<void> {
  await page.getByLabel('Files to import').setInputFiles(files);
  await page.getByRole('button', { name: 'Upload and import' }).click();
}

/** Keeps every job waiting, as a long sync would. */
function holdJobs({ folder }: Installation): () => void {
  const lock = new Database(join(folder, 'data.lock')).exec('begin immediate');
  return () => void lock.close();
}

test('an upload follows each file to its outcome, and asks what a date means', async ({ page, brickwatch }) => {
  const url = await open(page, brickwatch, '/');
  // The first-run page turns into the overview, and takes the form with it.
  await upload(page, file('good.csv', [row('a', 10)]), file('damaged.csv', [row('b', '1.2.3')]));
  await expect(new Dashboard(page).title).toHaveText('Overview', A_JOB);
  await expect(page.getByText(/damaged\.csv.*Nothing of damaged\.csv was stored/)).toBeVisible(A_JOB);

  await page.goto(`${url}/data`, { waitUntil: 'networkidle' });
  const form = page.getByRole('region', { name: 'Upload files' });
  const release = holdJobs(brickwatch);
  await upload(page, file('more.csv', [row('c', 20)]), file('dates.csv', [row('d', 40, '03/02/2026')]));
  await expect(form.getByRole('status')).toHaveText('Importing…');
  release();
  await expect(form.getByRole('status')).toContainText(
    /Imported 1 new row from more\.csv.*could have the day or the month first/s,
    A_JOB,
  );
  await expect(form).not.toContainText('--date-order');

  await form.getByLabel('How does it write dates?').selectOption('dmy');
  await form.getByRole('button', { name: 'Import with this answer' }).click();
  await expect(form.getByRole('status')).toContainText('Imported 1 new row from dates.csv', A_JOB);
  const { rows } = JSON.parse(await brickwatch.output(['cost', '--json']));
  expect(rows.map(({ key, dbus }) => [key, dbus])).toEqual([
    ['2026-02-03', 40],
    ['2026-03-02', 30],
  ]);
});

test('a file of exactly 1,000 rows is doubted beside the totals, until the rest has come', async ({
  page,
  brickwatch,
}) => {
  const url = await open(page, brickwatch, '/data');
  const rows = (count: number) => Array.from({ length: count }, (_, id) => row(String(id), 1));
  const status = page.getByRole('region', { name: 'Upload files' }).getByRole('status');
  await upload(page, file('first.csv', rows(1000)));
  await expect(page.getByText(/exactly 1,000 rows/).first()).toBeVisible(A_JOB);
  await page.goto(`${url}/cost`);
  await expect(page.getByText('Totals may be too low.', { exact: true })).toBeVisible();

  await page.goto(`${url}/data`, { waitUntil: 'networkidle' });
  await upload(page, file('all.csv', rows(1200)));
  await expect(status).toContainText('Imported 200 new rows', A_JOB);
  await expect(page.getByText('Totals may be too low.', { exact: true })).toHaveCount(0);
});

test('a form outlasts the network, refuses a stale edit, and follows its analysis', async ({
  page,
  context,
  brickwatch,
}) => {
  const url = await open(page, brickwatch, '/settings/rules');
  const other = await context.newPage();
  await other.goto(`${url}/settings/rules`, { waitUntil: 'networkidle' });
  const save = async (on: Page, tags: string) => {
    await on.getByLabel('Tag keys').fill(tags);
    await on.getByRole('button', { name: 'Save tags' }).click();
  };
  const statusOf = (on: Page) => on.getByRole('region', { name: 'Required tags' }).getByRole('status');

  await context.setOffline(true);
  await save(page, 'team, env');
  await expect(statusOf(page)).toContainText('This did not reach the server');
  await expect(page.getByLabel('Tag keys')).toHaveValue('team, env');
  await context.setOffline(false);

  const release = holdJobs(brickwatch);
  await page.getByRole('button', { name: 'Save tags' }).click();
  await expect(statusOf(page)).toHaveText('Saved. Analysing…');
  await expect(new Dashboard(page).dataStatus).toContainText('Analysing…');
  release();
  await expect(statusOf(page)).toHaveText('Saved. There is no usage to analyse yet.', A_JOB);
  await expect(new Dashboard(page).dataStatus).not.toContainText('Analysing');

  await save(other, 'owner');
  await expect(statusOf(other)).toContainText('Someone has changed this meanwhile. Nothing was saved.');
  await expect(other.getByLabel('Tag keys')).toHaveValue('owner');
  await page.reload();
  await expect(page.getByLabel('Tag keys')).toHaveValue('team, env');
  await other.getByRole('button', { name: 'Save tags' }).click();
  await expect(statusOf(other)).toContainText('Saved.');
});
