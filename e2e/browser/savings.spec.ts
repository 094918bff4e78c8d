import { expect, expectAccessible, test } from './test';

test("a fix of one's own is recorded, held against the bill, and removed", async ({ demoPage: page }) => {
  const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);
  const row = page.getByRole('row', { name: /Cached <b>the<\/b> dashboards/ });
  await page.goto('/savings');
  await page.getByLabel('Workload', { exact: true }).selectOption({ index: 1 });
  await page.getByLabel('What was changed').fill('Cached <b>the</b> dashboards');
  await page.getByLabel('Day of the change').fill('2001-01-01');
  await page.getByRole('button', { name: 'Record the fix' }).click();
  await expect(page.getByText('Choose a later day')).toBeVisible();

  await page.getByLabel('Day of the change').fill(daysAgo(15));
  await page.getByRole('button', { name: 'Record the fix' }).click();
  await expect(row).toContainText(/over \d weeks? before/);
  await expectAccessible(page);
  page.once('dialog', (dialog) => void dialog.accept());
  await row.getByRole('button', { name: 'Remove' }).click();
  await expect(row).toHaveCount(0);
});
