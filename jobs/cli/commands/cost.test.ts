import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterEach, expect, test, vi } from 'vitest';
import { saveSetting } from '@/db/settings';
import { folderOf, type Store } from '@/db/store';
import { billedStore, importRows, usageRow } from '@/e2e/fixtures/bill';
import { scratchFolder } from '@/e2e/fixtures/store';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { FISCAL_YEAR } from '@/lib/cost/fiscal-year';
import { costCommand } from './cost';
import { exportCommand } from './export';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

async function run(store: Store, ...args: string[]) {
  vi.stubEnv('BRICKWATCH_DATA_DIR', folderOf(store));
  const [out, errors] = (['log', 'error'] as const).map((name) =>
    vi.spyOn(console, name).mockClear().mockReturnValue(),
  );
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  costCommand(program);
  exportCommand(program);
  await program.parseAsync(args, { from: 'user' });
  return { stdout: out!.mock.calls.join('\n'), stderr: errors!.mock.calls.join('\n') };
}

const estate = () =>
  billedStore([usageRow(10, { custom_tags: { Team: 'analytics' } }), usageRow(100, { sku_name: 'FREE' })]);

test('an empty store gives zeros', async () => {
  const { stdout } = await run(billedStore([]), 'cost', '--json');
  expect(JSON.parse(stdout)).toEqual({ currency: 'USD', total: { dbus: 0, cost: 0, unpricedDbus: 0 }, rows: [] });
});

test('a range outside the store names the days that it has, and one that touches them does not', async () => {
  const store = billedStore([usageRow(1, {}, '2026-03-02T10:00:00Z'), usageRow(1, {}, '2026-03-04T10:00:00Z')]);
  const notices = async (...args) => (await run(store, 'cost', ...args)).stderr;
  expect(await notices('--to', '2026-03-01')).toContain('The store has 2 Mar 2026 to 4 Mar 2026.');
  expect(await notices('--from', '2026-03-05')).toContain('No usage is stored for those days');
  expect(await notices('--to', '2026-03-02')).not.toContain('No usage');
  expect(await notices('--from', '2026-03-04')).not.toContain('No usage');
  expect((await run(billedStore([]), 'cost')).stderr).toContain('No usage is stored yet');
});

test('JSON has the fields of the contract, and notices go elsewhere', async () => {
  const { stdout, stderr } = await run(estate(), 'cost', '--by', 'tag:team', '--json');
  expect(JSON.parse(stdout)).toEqual({
    currency: 'USD',
    total: { dbus: 110, cost: 5.5, unpricedDbus: 100 },
    rows: [
      { key: 'analytics', dbus: 10, cost: 5.5 },
      { key: null, dbus: 100, cost: 0 },
    ],
  });
  expect(stderr).toContain('100 unpriced DBU');
});

test('the table labels list and net, and includes rows that a killed job did not roll up', async () => {
  const store = estate();
  importRows(store, { 'billing.usage': [usageRow(90, { custom_tags: { team: 'analytics' } })] });
  saveSetting(store, DISCOUNTS, [{ on: 'everything', match: '', percent: 10, from: null, to: null }]);
  const { stdout } = await run(store, 'cost', '--by', 'team', '--filter', 'team=analytics');
  expect(stdout).toMatch(/List cost +Net cost\nanalytics +100 +\$55\.00 +\$49\.50\nTotal/);
});

test.each([
  ['--by', 'colour'],
  ['--by', 'tag:'],
  ['--by', 'constructor'],
  ['--from', '2026-02-30'],
  ['--from', '2026-02-02', '--to', '2026-02-01'],
  ['--filter', 'team'],
])('%s %s is wrong usage', async (...args) => {
  await expect(run(billedStore([]), 'cost', ...args)).rejects.toMatchObject({
    code: expect.stringMatching(/^commander\.(error|invalidArgument)$/),
  });
});

test('export writes a whole file or none', async () => {
  const [store, folder] = [estate(), scratchFolder()];
  await run(store, 'export', '--by', 'team', '--out', join(folder, 'teams.csv'));
  expect(readFileSync(join(folder, 'teams.csv'), 'utf8')).toContain('analytics,analytics,10,5.5,0,USD');
  await expect(run(store, 'export', '--out', join(folder, 'absent', 'teams.csv'))).rejects.toThrow('Cannot write');
  expect(readdirSync(folder)).toEqual(['teams.csv']);
});

test('a FOCUS export, and no other, takes a choice of columns', async () => {
  const [store, out] = [billedStore([usageRow(10)]), join(scratchFolder(), 'focus.csv')];
  await run(store, 'export', '--format', 'focus', '--columns', 'PricingUnit, ListCost', '--out', out);
  expect(readFileSync(out, 'utf8')).toBe('PricingUnit,ListCost\r\nDBU,5.5\r\n');
  await expect(run(store, 'export', '--columns', 'ListCost')).rejects.toThrow('only a FOCUS export');
});

const twoQuarters = () =>
  billedStore([
    usageRow(10, { custom_tags: { team: 'a' } }, '2026-01-31T10:00:00Z'),
    usageRow(20, { custom_tags: { team: 'a' } }, '2026-02-01T10:00:00Z'),
    usageRow(40, { custom_tags: { team: 'b' } }, '2026-03-31T23:00:00Z'),
    usageRow(80, {}, '2026-04-01T00:00:00Z'),
  ]);
const dbusOf = (rows) => rows.map(({ key, dbus, rows: inner }) => (inner ? [key, dbus, dbusOf(inner)] : [key, dbus]));
const rowsOf = async (store, ...args) => dbusOf(JSON.parse((await run(store, 'cost', '--json', ...args)).stdout).rows);

test('quarters follow the fiscal year, which is named after its end', async () => {
  const store = twoQuarters();
  expect(await rowsOf(store, '--by', 'quarter')).toEqual([
    ['2026-Q1', 70],
    ['2026-Q2', 80],
  ]);
  saveSetting(store, FISCAL_YEAR, { firstMonth: 2 });
  expect(await rowsOf(store, '--by', 'quarter')).toEqual([
    ['FY2026-Q4', 10],
    ['FY2027-Q1', 140],
  ]);
});

test('--then-by divides each row, by a key or by a period', async () => {
  const store = twoQuarters();
  expect(await rowsOf(store, '--by', 'quarter', '--then-by', 'team')).toEqual([
    [
      '2026-Q1',
      70,
      [
        ['b', 40],
        ['a', 30],
      ],
    ],
    ['2026-Q2', 80, [[null, 80]]],
  ]);
  expect((await rowsOf(store, '--by', 'team', '--then-by', 'month'))[2]).toEqual([
    'a',
    30,
    [
      ['2026-01', 10],
      ['2026-02', 20],
    ],
  ]);
  expect((await rowsOf(store, '--by', 'month', '--then-by', 'quarter'))[3]).toEqual(['2026-04', 80, [['2026-Q2', 80]]]);
  expect((await run(store, 'cost', '--by', 'quarter', '--then-by', 'team')).stdout).toMatch(
    /2026-Q1 +70 +\$38.50\n {2}b +40 +\$22.00\n/,
  );
  const out = join(scratchFolder(), 'cost.csv');
  await run(store, 'export', '--by', 'quarter', '--then-by', 'team', '--out', out);
  expect(readFileSync(out, 'utf8')).toMatch(
    /Quarter,Key,Team,Second key,DBUs,List cost.*\r?\n2026-Q1,2026-Q1,b,b,40,22,/,
  );
  await expect(run(store, 'cost', '--by', 'team', '--then-by', 'team')).rejects.toThrow('are both team');
});

test('of a repeated --by the last counts, with a notice', async () => {
  const store = twoQuarters();
  const { stdout, stderr } = await run(store, 'cost', '--json', '--by', 'team', '--by', 'quarter');
  expect(dbusOf(JSON.parse(stdout).rows)).toEqual([
    ['2026-Q1', 70],
    ['2026-Q2', 80],
  ]);
  expect(stderr).toContain('Only the last --by counts: quarter. For two groupings, use --by and --then-by.');
  expect((await run(store, 'cost', '--by', 'team')).stderr).not.toContain('last --by');
});
