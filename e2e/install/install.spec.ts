// Installs Brickwatch as a user would, outside the checkout, and uses it. Reused to save time: npm's cache, the
// checkout's compiled SQLite, and for the tarball the checkout's build. The install from git builds the last commit.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from '@playwright/test';
import { demoEstate } from '@/lib/demo/estate';
import { Dashboard } from '../browser/pages/dashboard';
import { expect, signIn, test, watchConsole } from '../browser/test';
import { startWarehouse } from '../warehouse';
import { CHECKOUT, install, pack } from './npm';

/** Long enough to compile SQLite twice, and build. */
const AN_INSTALL_MS = 30 * 60_000;
const NOT_FOR_USERS = /(^|\/)(cache|dev|e2e|\.env)(\/|$)|\.(map|tsx?|db|nft\.json)$/;
/** Where Next.js writes the folder that it was built in, unless the build has put /brickwatch there. */
const BUILD_FOLDER =
  /"\/(?!brickwatch\/)[^"]*\/node_modules\/next\/dist\/|"(entryCSSFiles":\{|appDir": ?)"\/(?!brickwatch)/;
const USAGE_FILE = [
  'workspaceId,timestamp,clusterId,clusterName,clusterNodeType,clusterOwnerUserId,clusterCustomTags,sku,dbus,machineHours',
  '1,2026-03-02T09:59:59.999Z,0301-000000-abcd1234,adhoc,m4.xlarge,7,{},PREMIUM_ALL_PURPOSE_COMPUTE,10,4',
].join('\n');

const SOURCES = {
  'the tarball': pack,
  'a git URL': () => `git+${pathToFileURL(CHECKOUT).href.replace(/\/$/, '')}`,
};

let scratch: string;
test.beforeEach(() => void (scratch = mkdtempSync(join(tmpdir(), 'brickwatch-install-'))));
test.afterEach(() => rmSync(scratch, { recursive: true, force: true }));

for (const [name, makeSource] of Object.entries(SOURCES)) {
  test(`installed from ${name}, demo, import, sync and serve work`, async ({ page, brickwatch }) => {
    test.setTimeout(AN_INSTALL_MS);
    const [dashboard, complaints] = [new Dashboard(page), watchConsole(page)];
    const project = await install(await makeSource(scratch), scratch);
    const installed = join(project, 'node_modules', 'brickwatch');
    const shipped = filesIn(installed);
    brickwatch.useInstalled(installed);
    brickwatch.settings = { BRICKWATCH_DATA_DIR: '' };

    await test.step('the package holds the product alone', () => {
      const version = execFileSync(join(project, 'node_modules', '.bin', 'brickwatch'), ['--version']);
      expect(String(version).trim()).toBe(JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8')).version);
      expect(shipped).toEqual(expect.arrayContaining(['LICENSE', 'CREDITS.md', 'dist/bundled-licences.txt']));
      expect(shipped.filter((file) => NOT_FOR_USERS.test(file))).toEqual([]);
      const namesBuildFolder = (file: string) => BUILD_FOLDER.test(readFileSync(join(installed, file), 'utf8'));
      expect(shipped.filter(namesBuildFolder)).toEqual([]);
    });

    await test.step('demo', async () => {
      const { url, stop } = await brickwatch.serve(['demo']);
      await signIn(page, { url, brickwatch });
      await expect(dashboard.dataStatus).toContainText('Demo data');
      await expectDrawnOverview(page);
      await page.goto('about:blank');
      await stop();
    });

    await test.step('import', async () => {
      writeFileSync(join(scratch, 'usage.csv'), USAGE_FILE);
      await brickwatch.output(['import', join(scratch, 'usage.csv')]);
      expect(JSON.parse(await brickwatch.output(['cost', '--json'])).total).toMatchObject({ dbus: 10, cost: 5.5 });
    });

    await test.step('sync', async () => {
      const estate = demoEstate({ now: Date.now(), days: 10, metricDays: 8, scenarios: ['adhoc-analytics'] });
      const warehouse = await startWarehouse(estate.tables);
      await brickwatch.output(['sync'], warehouse.env).finally(() => warehouse.stop());
      const { findings } = JSON.parse(await brickwatch.output(['findings', '--json']));
      expect(findings).toContainEqual(expect.objectContaining({ rule: 'always-on' }));
    });

    await test.step('patch finds its parsers', async () => {
      const code = mkdtempSync(join(scratch, 'code-'));
      writeFileSync(
        join(code, 'main.tf'),
        'resource "databricks_cluster" "a" {\n  cluster_name = "adhoc-analytics"\n}\n',
      );
      expect(JSON.parse(await brickwatch.output(['patch', code, '--json'])).diff).toContain('autotermination_minutes');
    });

    await test.step('serve', async () => {
      const { url, greeting } = await brickwatch.serve(['serve']);
      await page.goto(url);
      await expect(dashboard.dataStatus).toContainText('Synced');
      await expectDrawnOverview(page);
      const store = /the store in (.*)\.\n/.exec(greeting)![1]!;
      expect(store).not.toContain('node_modules');
      expect(existsSync(join(store, 'brickwatch.db'))).toBe(true);
    });

    expect(filesIn(installed), 'nothing is written into the package').toEqual(shipped);
    expect(complaints).toEqual([]);
  });
}

/** Styles, the font and the charts' scripts have all arrived. */
async function expectDrawnOverview(page: Page): Promise<void> {
  await expect(new Dashboard(page).title).toHaveText('Overview');
  await expect(new Dashboard(page).title).toHaveCSS('font-weight', '600');
  await expect(page.locator('.recharts-bar-rectangle:visible').first()).toBeVisible();
  const loadedFonts = () => [...document.fonts].filter(({ status }) => status === 'loaded').map(({ family }) => family);
  await expect.poll(() => page.evaluate(loadedFonts)).toContainEqual(expect.stringContaining('Inter'));
}

function filesIn(folder: string): string[] {
  return (readdirSync(folder, { recursive: true }) as string[])
    .filter((file) => !file.startsWith('node_modules') && statSync(join(folder, file)).isFile())
    .sort();
}
