import { openStore } from '@/db/access/open-store';
import { issueDueReviews } from '@/jobs/review';
import { sync } from '@/jobs/sync';
import { formatRoughMoney } from '@/lib/base/format';
import { addDays, dayOf, HOUR, startOfDay } from '@/lib/base/time';
import { clusterRow, HOURLY_COST, uptimeRows } from '../fixtures/always-on';
import { linkIn, startMailServer } from '../fixtures/mail-server';
import { startWarehouse, type Warehouse } from '../warehouse';
import { expect, expectAccessible, signIn, test, watchConsole } from './test';

const OWNER = 'adhoc@example.com';
const today = dayOf(Date.now());
const day = (offset: number) => addDays(today, offset);
const NO_SCHEDULES = { BRICKWATCH_SYNC_CRON: 'off', BRICKWATCH_REVIEW_CRON: 'off', BRICKWATCH_ALERTS_CRON: 'off' };

let warehouse: Warehouse;
let mail: Awaited<ReturnType<typeof startMailServer>>;
test.beforeAll(async () => {
  mail = await startMailServer({ password: 'a password' });
  warehouse = await startWarehouse({
    'billing.usage': ['adhoc', 'other'].flatMap((id) => uptimeRows(id, day(-15), day(-1))),
    'compute.clusters': ['adhoc', 'other'].map((id) => clusterRow(id, day(-40))),
  });
});
test.afterAll(() => Promise.all([warehouse.stop(), mail.stop()]));

const mailTo = (address: string) => mail.received.findLast(({ recipients }) => recipients.includes(address))!;

test('an email leads its owner to a fix, and the next review shows the saving', async ({ page, brickwatch }) => {
  test.slow();
  const complaints = watchConsole(page);
  const env = { ...warehouse.env, ...mail.env, ...NO_SCHEDULES, BRICKWATCH_ADMIN_EMAIL: 'admin@example.com' };
  brickwatch.settings = env;
  await brickwatch.output(['sync']);
  const { url } = await brickwatch.serve();
  const heading = page.getByRole('heading', { level: 1 });

  await test.step('each owner gets one email, however often the command runs', async () => {
    await brickwatch.output(['alerts']);
    expect(JSON.parse(await brickwatch.output(['alerts', '--json'])).messages).toEqual([]);
    expect(mailTo(OWNER).text).toMatch(/Cluster adhoc[^]*auto-termination/);
  });

  await test.step('the other owner, signed out, snoozes and unsubscribes', async () => {
    const email = mailTo('other@example.com');
    const snoozed = async () =>
      JSON.parse(await brickwatch.output(['findings', '--status', 'snoozed', '--json'])).findings;
    await page.goto(linkIn(email, 'Snooze'));
    await expect(heading).toHaveText('Snooze this finding?');
    await expectAccessible(page);
    expect(await snoozed()).toEqual([]);
    await page.getByRole('button', { name: 'Snooze for 30 days' }).click();
    await expect(heading).toHaveText('Done');
    expect(await snoozed()).toContainEqual(expect.objectContaining({ rule: 'always-on', owner: 'other@example.com' }));

    await page.goto(linkIn(email, 'Unsubscribe'));
    await expect(heading).toHaveText('Unsubscribe?');
    const oneClick = { form: { 'List-Unsubscribe': 'One-Click' }, maxRedirects: 0 };
    expect((await page.request.post(`${linkIn(email, 'Unsubscribe')}x`, oneClick)).status()).toBe(403);
    expect((await page.request.post(linkIn(email, 'Unsubscribe'), oneClick)).status()).toBe(200);
    await page.reload();
    await expect(heading).toHaveText('Unsubscribed');
  });

  await test.step('the link opens the finding', async () => {
    await signIn(page, { url, brickwatch }, 'owner', OWNER);
    await page.goto(linkIn(mailTo(OWNER), 'See the finding'));
    await expect(heading).toContainText('Never stops');
  });

  await test.step('the timeout is set, and two weeks pass with nine hours of use a day', async () => {
    await warehouse.addRows({
      'compute.clusters': [clusterRow('adhoc', today, { auto_termination_minutes: 30 })],
      'billing.usage': [...uptimeRows('adhoc', today, day(14), 9), ...uptimeRows('other', today, day(14))],
    });
    const store = openStore(brickwatch.folder);
    const later = { store, clock: () => startOfDay(day(15)) + 8 * HOUR, report: { progress() {}, notice() {} } };
    await sync(later, { env });
    await issueDueReviews(later, env);
    store.$client.close();
  });

  await test.step('the finding is resolved, and the review has its saving', async () => {
    await page.reload();
    await expect(page.getByText('Resolved', { exact: true }).first()).toBeVisible();
    const saving = formatRoughMoney(30 * (24 - 9) * HOURLY_COST);
    const review = mailTo('admin@example.com');
    expect(review.text).toContain(`Savings realised: ${saving} a month`);
    await page.context().clearCookies();
    await signIn(page, { url, brickwatch });
    await page.goto(linkIn(review, 'Open the review'));
    await expect(page.getByRole('region', { name: 'Savings realised' })).toContainText(/adhoc[^]*Saved/);
  });

  await test.step('the outbox shows the admin what the owner was sent', async () => {
    await page.goto(`${url}/settings/alerts`);
    const row = page.getByRole('region', { name: 'Outbox' }).getByRole('row', { name: OWNER });
    await expect(row).toContainText('Sent');
    await row.getByRole('link').click();
    await expect(page.getByTitle('The message').contentFrame().locator('body')).toContainText('Never stops');
  });
  expect(complaints).toEqual([]);
});
