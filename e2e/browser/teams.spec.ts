import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { addDays, dayOf, daysIn } from '@/lib/base/time';
import { startMailServer } from '../fixtures/mail-server';
import type { Installation } from './installation';
import { CostPage, SettingsPage } from './pages/cost-pages';
import { expect, expectAccessible, signIn, test } from './test';

const LAST_DAY = addDays(dayOf(Date.now()), -1);

/** 80 days at $0.55 a DBU. Over the last 30, alpha has $330 (twice its earlier rate), beta $330 and gamma $660. */
async function importUsage(brickwatch: Installation): Promise<void> {
  const rows = daysIn({ from: addDays(LAST_DAY, -79), to: LAST_DAY }).flatMap((day, index) =>
    Object.entries({ alpha: index < 50 ? 10 : 20, beta: 20, gamma: 40 }).map(([team, dbus]) => ({
      ...{ record_id: `${team}/${day}`, workspace_id: '1', cloud: 'AWS', usage_unit: 'DBU', usage_quantity: dbus },
      ...{ sku_name: 'PREMIUM_ALL_PURPOSE_COMPUTE', billing_origin_product: 'ALL_PURPOSE' },
      ...{ usage_start_time: `${day}T23:00:00Z`, usage_end_time: `${addDays(day, 1)}T00:00:00Z` },
      ...{ custom_tags: { team }, usage_metadata: { cluster_id: team } },
    })),
  );
  const file = join(brickwatch.folder, '..', 'usage.json');
  writeFileSync(file, JSON.stringify(rows));
  await brickwatch.output(['import', file]);
}

async function teamsSeenOn(page: Page, names: string[]): Promise<number[]> {
  await page.goto('/teams');
  return Promise.all([...names, 'Total'].map((name) => new CostPage(page).cost(name)));
}

test('a lead, a filter and old links follow a rename, a merge and its undoing', async ({ browser, brickwatch }) => {
  const mail = await startMailServer();
  await importUsage(brickwatch);
  const { url } = await brickwatch.serve(['serve'], mail.env);
  const [page, lead] = [await browser.newPage({ baseURL: url }), await browser.newPage({ baseURL: url })];
  const settings = new SettingsPage(page);
  await signIn(page, { url, brickwatch });

  await page.goto('/settings/users');
  const user = { Address: 'lead@example.com', Role: 'team-lead', Teams: 'alpha' };
  await settings.submit('Add a user', user, 'Save user');
  await expect(page.getByText('An invitation is on its way')).toBeVisible();
  await lead.goto(/http\S+\/sign-in\/link\S+/.exec(mail.received.at(-1)!.text!)![0]);
  await lead.getByRole('button', { name: 'Sign in' }).click();
  await expect(lead.getByRole('link', { name: 'Teams' })).toBeVisible();

  await page.goto('/settings/teams');
  await page.getByRole('link', { name: 'Change alpha' }).click();
  await settings.submit('Teams', { Name: 'beta' }, 'Save team');
  await expect(page.getByText('“beta” is another team')).toBeVisible();
  await settings.submit('Teams', { Name: 'Research', 'Cost centre': '4100' }, 'Save team');
  await expect(settings.entry('Teams', '4100')).toContainText('Research');
  await expect(page.getByRole('button', { name: 'Save team' })).toHaveAttribute('aria-busy', 'false');
  await expectAccessible(page);
  expect(await teamsSeenOn(lead, ['Research'])).toEqual([330, 330]);

  // One change on Teams, on the team's page and in the explorer.
  await expect(new CostPage(lead).row('Research')).toContainText('Up 100.0%');
  await new CostPage(lead).drillInto('Research', 'What moved');
  await expect(lead.getByRole('main')).toContainText(/Against the period before\D*100(\.0)?%/);
  await lead.goto('/cost?by=team&team=alpha');
  await expect(new CostPage(lead).row('Research')).toContainText('Up 100.0%');

  await lead.goto('/teams/team?name=alpha');
  await expect(lead.getByRole('heading', { level: 1 })).toHaveText('Research');
  await expect(lead.getByText('“alpha” now counts as “Research”')).toBeVisible();
  const filtered = await brickwatch.output(['cost', '--by', 'team', '--filter', 'team=alpha', '--json']);
  expect(JSON.parse(filtered).rows).toMatchObject([{ key: 'Research', cost: 605 }]);

  await settings.submit('Merged teams', { Merge: 'Research', Into: 'beta' }, 'Merge teams');
  await expect(page.getByText('also for the lead lead@example.com')).toBeVisible();
  expect(await teamsSeenOn(lead, ['beta'])).toEqual([660, 660]);
  await settings.entry('Merged teams', 'Research').getByRole('button', { name: 'Undo' }).click();
  await expect(settings.entry('Teams', '4100')).toContainText('Research');
  await expect(settings.entry('Merged teams', 'Research')).toHaveCount(0);
  expect(await teamsSeenOn(lead, ['Research'])).toEqual([330, 330]);

  await page.goto('/teams/team?name=nobody');
  await expect(page.getByText('There is no team “nobody”')).toBeVisible();
  await mail.stop();
});

test('a rule is saved as its fields stand, whatever was previewed', async ({ browser, brickwatch }) => {
  await importUsage(brickwatch);
  const { url } = await brickwatch.serve();
  const page = await browser.newPage({ baseURL: url });
  const settings = new SettingsPage(page);
  await signIn(page, { url, brickwatch });

  await page.goto('/settings/teams');
  await settings.submit('Add a rule', { Team: 'Ops', 'Workload name': 'beta' }, 'Save this rule');
  await settings.entry('Team rules', 'Ops').getByRole('link', { name: 'Edit' }).click();
  await expect(page.getByRole('group', { name: 'Preview' })).toContainText('$330');
  await settings.submit('Edit the rule', { 'Workload name': '*a' }, 'Save this rule');
  await expect(settings.entry('Team rules', 'name is *a')).toContainText('$1,320');
});

test('the alerts page says when mail goes out, and a preview’s links open', async ({ demoPage: page, demo }) => {
  await page.goto('/settings/alerts');
  await expect(page.getByText('Nothing goes out until there is a mail server')).toBeVisible();
  await expect(page.getByRole('main')).not.toContainText('admin@localhost');
  await page.getByRole('button', { name: 'Send now' }).click();
  await expect(page.getByRole('status').getByText('The demo never sends.')).toBeVisible();

  await page
    .getByRole('table', { name: 'What would go out' })
    .getByRole('link', { name: /to fix/ })
    .first()
    .click();
  const follow = async (link: string) => {
    const opened = page.context().waitForEvent('page');
    await page.frameLocator('iframe').locator(link).first().click();
    return opened;
  };
  const finding = await follow('a[href*="/findings/"], a[href*="/actions/"]');
  await expect(finding.getByRole('navigation').first()).toBeVisible();
  await expect((await follow('a[href*="/mail?"]')).getByText('This is a preview')).toBeVisible();

  const demoStore = { BRICKWATCH_DATA_DIR: join(demo.brickwatch.folder, 'demo-store') };
  const refused = await demo.brickwatch.run(['login-link', 'admin@example.com'], demoStore);
  expect(refused.stderr).toContain(`Run it again with BRICKWATCH_DATA_DIR=${demo.brickwatch.folder}`);
});
