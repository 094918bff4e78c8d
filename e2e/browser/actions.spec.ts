import type { Page } from '@playwright/test';
import { expect, expectAccessible, test } from './test';

const THREE = ['adhoc-analytics', 'finance-sql', 'orders-nightly'];

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const box = (page: Page, name: string) => page.getByRole('checkbox', { name: `Select ${name}`, exact: true });
const rows = (page: Page) => page.getByRole('table', { name: 'Actions' }).locator('tbody tr');

async function workOnSelection(page: Page, what: string, submit: string, field?: [string, string]): Promise<void> {
  const bar = page.getByRole('group', { name: 'Work on the selection' });
  await bar.getByLabel('What to do').selectOption({ label: what });
  if (field) await bar.getByLabel(field[0], { exact: true }).fill(field[1]);
  await press(page, submit);
  await expect(bar).toBeHidden();
}

async function open(page: Page, name: string): Promise<void> {
  await page.goto(`/actions?q=${name}`);
  await page.getByRole('link', { name: RegExp(`^${name}:`) }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(name);
}

test('several actions are assigned at once, and are then their assignee’s', async ({ demoPage: page }) => {
  await page.goto('/actions');
  for (const name of THREE) await box(page, name).check();
  await expect(page.getByText('3 actions selected')).toBeVisible();
  await expectAccessible(page);
  await workOnSelection(page, 'Assign to someone', 'Assign', ['Assignee', 'Admin@example.com']);
  await expect(page.getByText('Assigned to admin@example.com')).toHaveCount(3);

  await page.getByRole('link', { name: 'Mine' }).click();
  await expect(rows(page)).toContainText(THREE);
  await expect(rows(page)).toHaveCount(3);
  const csv = await (await page.request.get('/download/actions.csv?mine=1')).text();
  expect(csv.match(/https?:\/\/[^,]+\/actions\//g)).toHaveLength(3);

  // By keyboard alone. An empty assignee hands them back.
  await page.getByRole('checkbox', { name: 'Select all' }).focus();
  for (const key of ['Space', 'Enter', 'Tab', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByText('Nothing is waiting for you')).toBeVisible();
});

test('every page of findings is given a due date, on a phone', async ({ demoPage: page }) => {
  await page.setViewportSize({ width: 375, height: 740 });
  const dateAll = async (day: string) => {
    await page.goto('/findings?minor=show');
    await page.getByRole('checkbox', { name: 'Select all on this page' }).check();
    await page.getByRole('button', { name: /^Select all \d+$/ }).click();
    await workOnSelection(page, 'Set a due date', 'Save due date', ['Due on', day]);
  };
  await dateAll(new Date(Date.now() + 3 * 86_400_000).toISOString().slice(0, 10));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  await page.goto('/findings?minor=show&due=none');
  await expect(page.getByText('No finding matches')).toBeVisible();
  await dateAll('');
  await page.goto('/findings?due=week');
  await expect(page.getByText('No finding matches')).toBeVisible();
});

test('the second of two people is told of a dismissal, and the workload shows it', async ({ demoPage: page }) => {
  await open(page, 'campaign-analysis');
  const other = await page.context().newPage();
  await other.goto(page.url());
  await page.getByText('Dismiss for good').click();
  await page.getByLabel('Reason').fill('People leave long runs going.');
  await press(page, 'Dismiss');
  await expect(page.getByText('It is left out of lists')).toBeVisible();

  await press(other, 'Acknowledge');
  await expect(other.getByText(/changed meanwhile: dismissed by admin@example\.com/)).toBeVisible();
  await other.getByRole('link', { name: 'Open campaign-analysis' }).click();
  await expect(other.getByText('1 finding dismissed')).toBeVisible();
  await expect(other.getByRole('table', { name: 'Its findings' })).toContainText('Dismissed');
  await press(page, 'Put it back on the list');
  await expect(page.getByRole('button', { name: 'Acknowledge' })).toBeVisible();
});

test('an action takes a comment and a link, and opens a ticket', async ({ demoPage: page }) => {
  const saveTemplate = async (template: string) => {
    await page.goto('/settings/tickets');
    await page.getByLabel('Address template').fill(template);
    await press(page, 'Save');
    await expect(page.getByText(/^Saved\./)).toBeVisible();
  };
  await saveTemplate('https://tracker.example.com/new?title={title}&body={body}');
  await open(page, 'sales-reporting');
  const ticket = new URL((await page.getByRole('link', { name: 'Open a ticket' }).getAttribute('href'))!);
  expect(ticket.searchParams.get('title')).toMatch(/^sales-reporting: /);
  expect(ticket.searchParams.get('body')).toContain(new URL(page.url()).pathname);

  await page.getByLabel('Comment', { exact: true }).fill('After <b>month end</b>.');
  await press(page, 'Add comment');
  await expect(page.getByRole('region', { name: 'History' })).toContainText('Comment. After <b>month end</b>.');
  await page.getByText('Link a ticket or pull request').click();
  for (const [address, links] of [
    ['https://tracker.example.com/DATA-7', 1],
    ['', 0],
  ] as const) {
    await page.getByLabel('Address', { exact: true }).fill(address);
    await press(page, 'Save link');
    await expect(page.getByRole('link', { name: 'DATA-7 on tracker.example.com' })).toHaveCount(links);
  }
  await expectAccessible(page);
  await saveTemplate('');
});
