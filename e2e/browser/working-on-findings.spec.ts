import { expect, test } from './test';

test('a finding is acknowledged, snoozed and dismissed, and its history says by whom', async ({ demoPage: page }) => {
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const history = page.getByRole('region', { name: 'History' }).getByRole('listitem').first();
  await page.goto('/findings?rule=always-on');
  await page.locator('main a[href^="/findings/always-on"]').first().click();

  await press('Acknowledge');
  await expect(history).toContainText(/^Acknowledged.*by admin@example\.com/);

  await page.getByText('Snooze for a while').click();
  await press('Snooze');
  await expect(page.getByText(/^Snoozed until/)).toBeVisible();
  await press('Put it back on the list');

  await page.getByText('Dismiss for good').click();
  await page.getByLabel('Reason').fill('It <b>has</b> to stay up.');
  await press('Dismiss');
  await expect(history).toContainText('Dismissed. It <b>has</b> to stay up.');
  await press('Put it back on the list');
  await expect(history).toContainText('Back on the list');
});

test('a budget is added, and its alert can be previewed', async ({ demoPage: page }) => {
  await page.goto('/budgets');
  await page.getByLabel('Name').fill('Far too small');
  await page.getByLabel('Amount').fill('1');
  await page.getByLabel('Alert these addresses').fill('small@example.com');
  await page.getByRole('button', { name: 'Save budget' }).click();
  const row = page.getByRole('row', { name: /Far too small/ });
  await expect(row).toContainText('Over budget');

  await page.goto('/settings/alerts?to=small@');
  await page.getByRole('link', { name: /Over budget: Far too small/ }).click();
  const message = page.getByTitle('The message').contentFrame();
  await expect(message.getByRole('heading', { level: 1 })).toHaveText('Over budget: Far too small');

  await page.goto('/budgets');
  await row.getByRole('button', { name: 'Remove' }).click();
  await expect(row).toHaveCount(0);
});

test('an admin turns digests on, and says who gets them', async ({ demoPage: page }) => {
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  await page.goto('/settings/alerts');
  await press('Turn on');
  await press('Turn off');
  await expect(page.getByRole('button', { name: 'Turn on' })).toBeVisible();

  await page.goto('/settings/recipients');
  await page.getByLabel('Leavers, one on each line').fill('not-an-address');
  await press('Save leavers');
  await expect(page.getByText('"not-an-address" is not an email address.')).toBeVisible();
  await page.getByLabel('Contact', { exact: true }).fill('Contact@example.com');
  await press('Save contact');
  const contact = page.getByRole('listitem').filter({ hasText: 'contact@example.com' });
  await contact.getByRole('button', { name: 'Remove' }).click();
  await expect(contact).toHaveCount(0);
});
