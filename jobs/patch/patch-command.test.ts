import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, renameSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { openStore } from '@/db/access/open-store';
import { listFixes } from '@/db/findings/fixes';
import { readStoredAnalysis } from '@/db/findings/stored-analysis';
import { readPatchRequest } from '@/db/fixes/patch-request';
import { scopedStore } from '@/db/scope';
import { clusterRow, HOURLY_COST, uptimeRows } from '@/e2e/fixtures/always-on';
import { PRICES } from '@/e2e/fixtures/bill';
import { STACK, useCommandLine } from '@/e2e/fixtures/command-line';
import {
  gitApply,
  patched,
  requestOf,
  skippedFor,
  STOP_SOONER,
  wanted,
  writeRepository,
} from '@/e2e/fixtures/repository';
import { scratchFolder, storeRows, testContext } from '@/e2e/fixtures/store';
import { HASTY, testWarehouse } from '@/e2e/warehouse/testing';
import { addDays, dayOf, HOUR, startOfDay } from '@/lib/base/time';
import { analyze } from '../analyze';
import { sync } from '../sync';
import { writeFiles } from './write-files';

const run = useCommandLine();

const TERRAFORM = 'platform/terraform/clusters.tf';
const BUNDLE = 'platform/bundle/resources/lab.yml';
const filesWith = (minutes) => ({
  [TERRAFORM]: `resource "databricks_cluster" "adhoc" {
  cluster_name            = "adhoc"
  node_type_id            = "m5d.2xlarge"
  autotermination_minutes = ${minutes} # for the analysts
}
`,
  'platform/bundle/databricks.yml':
    'bundle:\n  name: lab\ninclude: [resources/*.yml]\ntargets:\n  prod:\n    presets: { name_prefix: prod-}\n',
  [BUNDLE]: `resources:\n  clusters:\n    lab:\n      cluster_name: lab\n      autotermination_minutes: ${minutes}\n`,
});
const filesIn = (top) =>
  Object.fromEntries(Object.keys(filesWith(0)).map((path) => [path, readFileSync(join(top, path), 'utf8')]));

it('patches Terraform and a bundle, and once that is deployed the actions close with their savings proved', async () => {
  const today = dayOf(Date.now());
  const day = (offset) => addDays(today, offset);
  const ids = ['adhoc', 'prod-lab'];
  const settings = { tags: { team: 'data' }, policy_id: 'P1' };
  const warehouse = await testWarehouse({
    'billing.usage': ids.flatMap((id) => uptimeRows(id, day(-15), day(-1))),
    'compute.clusters': ids.map((id) => clusterRow(id, day(-40), settings)),
  });
  const data = scratchFolder();
  const json = async (...args) => JSON.parse((await run(data, [...args, '--json'])).out);
  const savingOnes = async () => (await json('actions')).actions.filter(({ monthlySaving }) => monthlySaving > 0);
  expect((await run(data, ['sync'], { env: warehouse.env })).status).toBe(0);
  const actions = await savingOnes();
  expect(actions.map(({ workload }) => workload.id).sort()).toEqual(ids);

  const top = writeRepository(filesWith(0));
  const folder = join(top, 'platform');
  chmodSync(join(top, TERRAFORM), 0o640);
  const preview = await json('patch', folder);
  expect(filesIn(top)).toEqual(filesWith(0));
  expect([...new Set(preview.patched.flatMap(({ files }) => files))].sort()).toEqual([BUNDLE, TERRAFORM]);
  expect(preview.monthlySaving).toBeCloseTo(actions[0].monthlySaving + actions[1].monthlySaving, 1);
  const keysOf = (list) => list.map(({ key }) => key).sort();
  expect(keysOf([...preview.patched, ...preview.skipped])).toEqual(keysOf((await json('findings')).findings));
  expect((await json('patch', folder, preview.patched[0].key)).patched).toHaveLength(1);

  const printed = await run(data, ['patch', folder, '--write']);
  expect(printed.out).toMatch(/^# Save about \$[\d,.]+ a month on 2 Databricks workloads\n[^]*Never stops/);
  expect(printed.errors).toContain('Wrote 2 files.');
  const minutes = Number(/minutes: (\d+)/.exec(filesIn(top)[BUNDLE])[1]);
  expect(minutes).toBeGreaterThanOrEqual(10);
  expect(filesIn(top)).toEqual(filesWith(minutes));
  expect(statSync(join(top, TERRAFORM)).mode & 0o777).toBe(0o640);
  const clone = writeRepository(filesWith(0));
  gitApply(clone, printed.out);
  expect(filesIn(clone)).toEqual(filesWith(minutes));
  expect(await json('patch', folder, '--write')).toMatchObject({ diff: '', patched: [], written: false });

  // Deployed, each is up for nine hours a day.
  await warehouse.addRows({
    'compute.clusters': ids.map((id) => clusterRow(id, today, { ...settings, auto_termination_minutes: minutes })),
    'billing.usage': ids.flatMap((id) => uptimeRows(id, today, day(14), 9)),
  });
  const store = openStore(data);
  onTestFinished(() => store.$client.close());
  const later = { store, clock: () => startOfDay(day(15)) + 8 * HOUR, report: { progress() {}, notice() {} } };
  await sync(later, { env: warehouse.env, patience: HASTY });
  expect(await savingOnes()).toEqual([]);
  const proved = listFixes(store).map(({ proof }) => proof.realised.dbu + proof.realised.vm);
  expect(proved).toEqual(ids.map(() => expect.closeTo(30 * (24 - 9) * HOURLY_COST, 0)));
});

it('tells a patch of the deployment that Databricks records, and of namesakes, within a scope', () => {
  const context = testContext();
  const path = '/Workspace/Users/ann@example.com/.bundle/shop/prod/state/metadata.json';
  const ofJob = (row) => ({
    ...row,
    sku_name: 'PREMIUM_JOBS_COMPUTE',
    billing_origin_product: 'JOBS',
    usage_metadata: { job_id: '7' },
  });
  storeRows(context.store, {
    'billing.list_prices': PRICES,
    'billing.usage': [
      ...['a', 'b'].flatMap((id) => uptimeRows(id, '2026-03-01', '2026-03-15')),
      ...uptimeRows('job', '2026-03-01', '2026-03-15').map(ofJob),
    ],
    'compute.clusters': ['a', 'b'].map((id) => clusterRow(id, '2026-01-01', { cluster_name: 'shared' })),
    'lakeflow.jobs': [
      {
        workspace_id: '1',
        job_id: '7',
        name: 'etl',
        change_time: '2026-01-01',
        deployment: { kind: 'BUNDLE', metadata_file_path: path },
      },
    ],
  });
  analyze(context);
  const { resources } = readPatchRequest(context.store, readStoredAnalysis(context.store));
  const told = Object.fromEntries(
    resources.map(({ workload, bundlePath, namesakes }) => [workload.id, [bundlePath, namesakes]]),
  );
  expect(told).toMatchObject({ a: [null, 'in-its-workspace'], b: [null, 'in-its-workspace'], 7: [path, 'none'] });

  const owner = scopedStore(context.store, { owner: 'a@example.com' });
  const ofOwner = (keys) => readPatchRequest(owner, readStoredAnalysis(owner), keys).resources;
  expect(ofOwner([])).toMatchObject([{ workload: { id: 'a' }, namesakes: 'in-its-workspace' }]);
  const [theirs] = resources.find(({ workload }) => workload.id === 'b').changes[0].findings;
  expect(() => ofOwner([theirs.key])).toThrow(`No open finding or action has the key "${theirs.key}"`);
});

it('takes its findings from a server, and sends the token nowhere else', async () => {
  const request = requestOf([wanted('cluster', STOP_SOONER, { name: 'adhoc' })]);
  const asked = [];
  const server = createServer(({ url, headers }, response) => {
    asked.push(url);
    if (url.startsWith('/moved')) response.writeHead(302, { location: '/elsewhere' });
    else if (headers.authorization !== 'Bearer right') response.writeHead(401);
    response.end(JSON.stringify(request));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const [address, data, top] = [
    `http://127.0.0.1:${server.address().port}`,
    scratchFolder(),
    writeRepository(filesWith(120)),
  ];
  const patch = (token, ...args) => run(data, ['patch', top, ...args], { env: { BRICKWATCH_TOKEN: token } });

  expect((await patch('right', 'key-0', '--server', address, '--only', 'diff')).out).toMatch(
    /^diff --git a\/platform\/terraform\/clusters\.tf /,
  );
  expect(readdirSync(data)).toEqual([]);
  for (const [token, to, message] of [
    ['wrong', address, /refused BRICKWATCH_TOKEN/],
    ['', address, /Set BRICKWATCH_TOKEN/],
    ['right', `${address}/moved`, /HTTP 302/],
    ['right', address.replace('http', 'ftp'), /an https address/],
  ]) {
    const { status, errors } = await patch(token, '--server', to);
    expect([status, errors]).toEqual([1, expect.stringMatching(message)]);
    expect(errors).not.toMatch(STACK);
  }
  expect(asked).toEqual(['/api/v1/patch?keys=key-0', '/api/v1/patch', '/moved/api/v1/patch']);
});

it('names the remedy for a folder that is none', async () => {
  const { status, errors } = await run(scratchFolder(), ['patch', 'nowhere']);
  expect([status, errors]).toEqual([1, expect.stringContaining('"nowhere" is not a folder. Name the folder')]);
});

it('writes every file or none', () => {
  const top = writeRepository(filesWith(0));
  const changes = [TERRAFORM, BUNDLE].map((path) => ({ path, before: filesWith(0)[path], after: filesWith(30)[path] }));
  const listing = () => readdirSync(join(top, 'platform'), { recursive: true }).sort();
  const before = listing();
  const failsOnSecond = (from, to) => {
    if (to.endsWith(BUNDLE)) throw new Error('the disk is full');
    renameSync(from, to);
  };
  expect(() => writeFiles(top, changes, failsOnSecond)).toThrow('Nothing was written: the disk is full');
  expect([filesIn(top), listing()]).toEqual([filesWith(0), before]);

  writeFileSync(join(top, BUNDLE), '# edited meanwhile');
  expect(() => writeFiles(top, changes)).toThrow(/has changed since it was read/);
  expect([filesIn(top)[TERRAFORM], listing()]).toEqual([filesWith(0)[TERRAFORM], before]);
});

it('leaves a file that a link shares, and one that is not UTF-8', () => {
  const stop = wanted('cluster', STOP_SOONER, { name: 'adhoc' });
  const top = writeRepository(filesWith(120));
  symlinkSync('terraform/clusters.tf', join(top, 'platform/linked.tf'));
  expect(patched(top, stop)).toEqual(skippedFor(/the link platform\/linked\.tf leads to this file/));
  expect(patched({ 'a.tf': Buffer.from(`# é\n${filesWith(120)[TERRAFORM]}`, 'latin1') }, stop)).toEqual(
    skippedFor(/^No cluster/),
  );
});
