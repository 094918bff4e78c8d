import { Dashboard } from './pages/dashboard';
import { expect, expectAccessible, signIn, test, watchConsole } from './test';
import { walkEveryPage } from './walk';

const SETTINGS = [
  { name: 'a light desktop', colorScheme: 'light', size: { width: 1280, height: 800 } },
  { name: 'a dark phone', colorScheme: 'dark', size: { width: 375, height: 740 } },
] as const;

test('every page of the demo is labelled, accessible and fits, in each setting', async ({ demoPage: page, demo }) => {
  test.slow();
  const hosts = new Set<string>();
  page.on('request', (request) => hosts.add(new URL(request.url()).origin));
  const settings = [...SETTINGS];
  const unreached = await walkEveryPage(page, demo.url, async () => {
    await expect(new Dashboard(page).dataStatus).toContainText(/List prices.*Demo data/);
    // Each page starts in the setting in which the last one ended, which saves laying it out once more.
    for (const { name, colorScheme, size } of settings.reverse()) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize(size);
      await expect
        .poll(() => page.evaluate(() => document.documentElement.scrollWidth), `${page.url()} fits ${name}`)
        .toBeLessThanOrEqual(size.width);
      await expectAccessible(page);
    }
  });
  expect(unreached).toEqual([]);
  expect([...hosts]).toEqual([demo.url]);
});

test('a phone shows the flags of pipelines and warehouses', async ({ demoPage: page }) => {
  await page.setViewportSize({ width: 375, height: 740 });
  await page.goto('/pipelines');
  await expect(
    page.getByRole('row', { name: 'inventory-feed' }).getByRole('link', { name: 'autoscaling' }),
  ).toBeVisible();
  await page.goto('/warehouses?q=finance-sql');
  await expect(page.getByRole('table', { name: '1 SQL warehouse' }).getByRole('link', { name: 'idle' })).toBeVisible();
});

test('an icon stays in the head from page to page, so the browser never guesses one', async ({ demoPage: page }) => {
  await page.goto('/findings', { waitUntil: 'networkidle' });
  const icons = await page.evaluateHandle(() => [...document.head.querySelectorAll<HTMLLinkElement>('link[rel=icon]')]);
  await new Dashboard(page).goTo('Workloads');
  await expect(page).toHaveTitle(/^Workloads/);
  // The very same element: one that is put back was missing for a moment.
  const kept = await icons.evaluate((links) => links.filter((link) => link.isConnected).map((link) => link.href));
  // Next.js's own link, which has a hash, stays or goes with the speed of the page.
  const own = kept.filter((href) => href.endsWith('/icon.svg'));
  expect(own).toHaveLength(1);
  expect((await page.request.get(own[0]!)).headers()['content-type']).toBe('image/svg+xml');
});

test('every page makes sense on an empty store', async ({ page, brickwatch }) => {
  const { url } = await brickwatch.serve();
  await signIn(page, { url, brickwatch });
  const complaints = watchConsole(page);
  await expectAccessible(page);
  await walkEveryPage(page, url, () => expect(new Dashboard(page).dataStatus).toHaveText('No usage loaded yet'));
  expect(complaints).toEqual([]);
});

test('the keyboard skips the navigation, and opens the menu on a phone', async ({ demoPage: page }) => {
  await page.goto('/', { waitUntil: 'networkidle' });
  for (const key of ['Tab', 'Enter', 'Tab']) await page.keyboard.press(key);
  await expect(page.getByRole('link', { name: '30 days' })).toBeFocused();

  await page.setViewportSize({ width: 375, height: 740 });
  await page.getByRole('button', { name: 'Menu' }).press('Enter');
  await new Dashboard(page).goTo('Findings');
  await expect(new Dashboard(page).title).toHaveText('Findings');
  await expect(page.getByRole('navigation', { name: 'Main' })).toBeHidden();
});
