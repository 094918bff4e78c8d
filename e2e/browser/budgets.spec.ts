import { expect, expectAccessible, test } from './test';

test('a budget is edited, and keeps its scope and recipients', async ({ demoPage: page }) => {
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const row = page.getByRole('row', { name: /Launch/ });
  await page.goto('/budgets');
  await page.getByLabel('Name', { exact: true }).fill('Launch');
  await page.getByLabel('Covers').selectOption('team=analytics');
  await page.getByLabel('Only with this tag').fill('evn=prod');
  await page.getByLabel('Amount').fill('$12k');
  await page.getByLabel('Period').selectOption('quarter');
  await page.getByLabel('Alert these addresses').fill('launch@example.com');
  await press('Save budget');
  await expect(page.getByText('Write it out in full')).toBeVisible();
  await page.getByLabel('Amount').fill('12,000');
  await press('Save budget');
  await expect(row).toContainText('Matches no usage');

  await page.getByLabel('Name', { exact: true }).fill('Launch');
  await page.getByLabel('Amount').fill('1');
  await press('Save budget');
  await expect(page.getByText('There is a budget named “Launch”')).toBeVisible();

  await row.getByRole('link', { name: 'Edit' }).click();
  await expect(page.getByLabel('Amount')).toHaveValue('12,000');
  await page.getByLabel('Amount').fill('15,000');
  await press('Save changes');
  await expect(row).toContainText('of $15,000');
  await expect(row).toContainText(/Team analytics and tag evn=prod, \d+ Q\d.*Alerts go to launch@example\.com/);

  await page.getByLabel('Only with this tag').fill('');
  await press('Save changes');
  await expect(row).not.toContainText('Matches no usage');
  await expectAccessible(page);
  await row.getByRole('button', { name: 'Remove' }).click();
  await expect(row).toHaveCount(0);
});

test('a commitment older than the bill needs a balance, and then burns down', async ({ demoPage: page }) => {
  const dayIn = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
  const card = page.getByRole('region', { name: 'Old deal', exact: true });
  await page.goto('/commitments');
  await expect(page.getByRole('region', { name: 'Annual commitment' })).toContainText('The open savings would take');
  await page.getByLabel('Name', { exact: true }).fill('Old deal');
  await page.getByLabel('Amount').fill('2,000,000');
  await page.getByLabel('First day').fill(dayIn(-300));
  await page.getByLabel('Last day').fill(dayIn(60));
  await page.getByRole('button', { name: 'Save commitment' }).click();
  await expect(card).toContainText('Balance unknown');

  await card.getByRole('link', { name: 'Edit' }).click();
  await expect(page.getByLabel('Amount')).toHaveValue('2,000,000');
  await page.getByLabel('Known balance').fill('900,000');
  await page.getByLabel('At the end of').fill(dayIn(0));
  await page.getByRole('button', { name: 'Save changes' }).click();
  await expect(card).toContainText(/\$900,000 left.*Heading for a shortfall/);
  await expect(card.getByRole('img', { name: /What is left of Old deal/ })).toBeVisible();
  await expectAccessible(page);
  const download = await page.request.get('/download/commitments.csv');
  expect(await download.text()).toMatch(/Old deal,.*,2000000,900000,Heading for a shortfall/);

  page.once('dialog', (dialog) => void dialog.accept());
  await card.getByRole('button', { name: 'Remove' }).click();
  await expect(card).toHaveCount(0);
});
