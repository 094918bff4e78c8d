import { expect, it } from 'vitest';
import { saveSetting } from '@/db/settings';
import { folderOf } from '@/db/store';
import { billedStore, usageRow } from '@/e2e/fixtures/bill';
import { useCommandLine } from '@/e2e/fixtures/command-line';
import { scratchFolder } from '@/e2e/fixtures/store';
import { daysIn } from '@/lib/base/time';
import { COMMITMENTS } from '@/lib/cost/commitments/commitment';
import { FISCAL_YEAR } from '@/lib/cost/fiscal-year';

const run = useCommandLine();

/** $55 a day, for 43 days. */
const steady = () =>
  billedStore(daysIn({ from: '2026-02-01', to: '2026-03-15' }).map((day) => usageRow(100, {}, `${day}T23:00:00Z`)));

it('forecast gives the fiscal month, quarter and year, and says what they lack', async () => {
  const store = steady();
  const { out, errors } = await run(folderOf(store), ['forecast', '--json']);
  expect(JSON.parse(out).periods).toMatchObject([
    { length: 'month', key: '2026-03', actual: 15 * 55, forecast: { expected: 31 * 55 }, complete: true },
    { length: 'quarter', key: '2026-Q1', actual: 43 * 55, forecast: { expected: 59 * 55 }, complete: false },
    { length: 'year', key: '2026', forecast: { expected: 334 * 55 }, complete: false },
  ]);
  expect(errors).toMatch(/These figures end on 15 Mar 2026[^]*31 days from 1 Jan 2026/);

  saveSetting(store, FISCAL_YEAR, { firstMonth: 2 });
  const earlier = await run(folderOf(store), ['forecast', '--as-of', '2026-02-20']);
  expect(earlier.out).toMatch(/FY2027 +\$1,100\.00 +\$20,075/);
  expect(await run(folderOf(store), ['forecast', '--as-of', '2026-04-01'])).toMatchObject({ status: 1, out: '' });
});

it('commitments gives the balance and the day on which it runs out', async () => {
  const store = steady();
  const term = { from: '2026-02-01', to: '2026-12-31', basis: 'list', covers: 'all', knownBalance: null };
  saveSetting(store, COMMITMENTS, [{ id: '1', name: 'Deal', amount: 3000, currency: 'USD', ...term }]);
  const [status] = JSON.parse((await run(folderOf(store), ['commitments', '--json'])).out).commitments;
  // 3000 / 55 is 54.5 days.
  expect(status).toMatchObject({ state: 'runs-out', left: 635, outlook: { expected: { runsOutOn: '2026-03-27' } } });
  expect((await run(folderOf(store), ['commitments'])).out).toContain('It is expected to run out on 27 Mar 2026.');
});

it.each(['forecast', 'commitments'])('%s says that an empty store has no usage', async (command) => {
  const { status, out, errors } = await run(scratchFolder(), [command, '--json']);
  expect([status, JSON.parse(out).asOf, errors]).toEqual([0, null, expect.stringContaining('No usage is stored yet')]);
});
