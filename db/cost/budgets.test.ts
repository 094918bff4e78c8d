import { describe, expect, it } from 'vitest';
import { billedStore, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { daysIn } from '@/lib/base/time';
import { BUDGETS } from '@/lib/cost/budgets/budget';
import { describeBudget, scopeInWords } from '@/lib/cost/budgets/budget-words';
import { CURRENCIES } from '@/lib/cost/currencies';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { FISCAL_YEAR } from '@/lib/cost/fiscal-year';
import { newRecord } from '@/lib/cost/teams/team-directory';
import { settings } from '../schema/settings';
import { countedAs, scopedStore } from '../scope';
import { saveSetting } from '../settings';
import type { Store } from '../store';
import { readBudgetStatuses, readLateOverruns } from './budgets';
import { readTeamNotices } from './teams';

const AS_OF = '2026-03-15';
const FIFTH_OFF = [{ on: 'everything' as const, match: '', percent: 20, from: null, to: null }];
const TEAM_A = { by: 'team', key: 'a' };

const daily = (dbus: number, custom_tags: object, from = '2026-01-01', to = AS_OF) =>
  daysIn({ from, to }).map((day) => usageRow(dbus, { custom_tags }, `${day}T23:00:00Z`));

/** A day costs $55 for team a in prod, $11 for team a in dev, and $22 for team b in prod. */
const estate = () =>
  billedStore([
    ...daily(100, { team: 'a', env: 'prod' }),
    ...daily(20, { team: 'a', env: 'dev' }),
    ...daily(40, { team: 'b', env: 'prod' }),
  ]);

function statusOf(store: Store, fields: object) {
  saveSetting(store, BUDGETS, [{ name: 'Plan', covers: null, amount: 100_000, recipients: [], ...fields }]);
  return readBudgetStatuses(store, AS_OF)[0];
}

describe('what a budget counts', () => {
  it('is a month, net and without VMs, for one that an earlier release stored, whoever looks', () => {
    const store = estate();
    saveSetting(store, DISCOUNTS, FIFTH_OFF);
    const value = [{ name: 'Old', covers: TEAM_A, amount: 5000, recipients: [] }];
    store.insert(settings).values({ key: 'budgets', value }).run();
    const [status] = readBudgetStatuses(store, AS_OF);
    expect(status).toMatchObject({ month: '2026-03', actual: 15 * 66 * 0.8, state: 'within', caveats: [] });
    expect(readBudgetStatuses(countedAs(store, { cloud: true, net: false, currency: 'EUR' }), AS_OF)).toEqual([status]);
    expect(statusOf(store, { covers: TEAM_A, counting: { cloud: false, net: false } }).actual).toBe(15 * 66);
  });

  it('is all that a team runs up, where its cost is shared out', () => {
    const store = estate();
    setTeams(store, { splits: [{ from: 'a', method: 'even', among: [] }] });
    const status = statusOf(store, { covers: TEAM_A, amount: 900 });
    expect(status).toMatchObject({ actual: 15 * 66, state: 'over', caveats: [expect.stringContaining('before that')] });
    expect(readBudgetStatuses(scopedStore(store, { teams: ['a'] }), AS_OF)).toEqual([status]);
    expect(statusOf(store, { covers: { by: 'team', key: 'b' } })).toMatchObject({ actual: 15 * 88, caveats: [] });
    expect(readTeamNotices(store, { filters: [{ by: 'team', keys: ['a', 'b'] }] })).toEqual([
      'The cost of “a” is shared out, and counts under the teams that bear it.',
    ]);
  });

  it('takes in the VMs when it says so', () => {
    const row = (day: string) =>
      usageRow(6.9, { usage_metadata: { cluster_id: 'c', node_type: 'm5d.xlarge' } }, `${day}T23:00:00Z`);
    const store = billedStore(daysIn({ from: '2026-03-01', to: AS_OF }).map(row));
    const [alone, both] = [false, true].map((cloud) => statusOf(store, { counting: { cloud, net: true } }).actual);
    // Ten hours a day of a node that bills 0.69 DBU and costs $0.226.
    expect(both - alone).toBeCloseTo(150 * 0.226, 1);
  });

  it('is a quarter or a year of the fiscal year', () => {
    const store = estate();
    saveSetting(store, FISCAL_YEAR, { firstMonth: 2 });
    const [quarter, year] = ['quarter', 'year'].map((every) => statusOf(store, { every, amount: 8000 }));
    expect(quarter).toMatchObject({ period: { key: 'FY2027-Q1', to: '2026-04-30' }, actual: 43 * 88, state: 'within' });
    expect(quarter.forecast.expected).toBeCloseTo(89 * 88, 4);
    expect(year).toMatchObject({ period: { key: 'FY2027' }, state: 'heading-over' });
    expect(year.forecast.expected).toBeCloseTo(365 * 88, 4);
  });

  it('is the usage of its team that has its tag', () => {
    const status = statusOf(estate(), { covers: TEAM_A, andTag: { by: 'tag:env', key: 'prod' } });
    expect([status.actual, scopeInWords(status)]).toEqual([15 * 55, 'Team a and tag env=prod']);
  });
});

describe('a budget follows', () => {
  it('a renamed team, to its lead too', () => {
    const store = estate();
    setTeams(store, { records: [{ ...newRecord('a'), names: ['a', 'alpha'], name: 'alpha' }] });
    expect(statusOf(store, { covers: TEAM_A })).toMatchObject({ covers: { key: 'alpha' }, actual: 15 * 66 });
    const seenBy = (team: string) => readBudgetStatuses(scopedStore(store, { teams: [team] }), AS_OF);
    expect([seenBy('alpha').map(({ actual }) => actual), seenBy('b')]).toEqual([[15 * 66], []]);
  });

  it('a merged team, and says so', () => {
    const store = estate();
    setTeams(store, { valueMerges: [{ key: 'team', from: 'a', into: 'b' }] });
    expect(statusOf(store, { covers: TEAM_A })).toMatchObject({ actual: 15 * 88, caveats: ['“a” now counts as “b”.'] });
  });

  it('a merged value of a tag', () => {
    const store = estate();
    setTeams(store, { valueMerges: [{ key: 'env', from: 'dev', into: 'test' }] });
    expect(statusOf(store, { covers: { by: 'tag:Env', key: 'dev' } }).actual).toBe(15 * 11);
  });
});

describe('a budget gives no all-clear', () => {
  it('on a misspelt tag, or a team that is gone', () => {
    const store = estate();
    const misspelt = statusOf(store, { covers: { by: 'tag:evn', key: 'prod' } });
    expect(describeBudget(misspelt, 'USD')).toMatch(/^Plan \(\$100,000 a month\): matches no usage\. Nothing has/);
    setTeams(store, { fallbackTag: null });
    const gone = statusOf(store, { covers: TEAM_A });
    expect([gone.state, gone.caveats[0]]).toEqual(['no-usage', 'There is no team “a”.']);
  });

  it('without a word when its usage has stopped', () => {
    const store = billedStore([...daily(1, {}), ...daily(100, { team: 'a' }, '2026-01-01', '2026-02-25')]);
    expect(statusOf(store, { covers: TEAM_A }).caveats).toEqual(['Nothing has matched it since 25 Feb 2026.']);
  });

  it('on usage without a price, though a trace of it goes unsaid', () => {
    const unpriced = (team: string) => daily(0.5, { team }).map((row) => ({ ...row, sku_name: 'UNHEARD_OF' }));
    const store = billedStore([...daily(100, { team: 'b' }), ...unpriced('a')]);
    expect(statusOf(store, { covers: TEAM_A })).toMatchObject({
      state: 'incomplete',
      caveats: [expect.stringContaining('7.5 unpriced DBU')],
    });
    expect(statusOf(store, {})).toMatchObject({ state: 'within', caveats: [] });
  });

  it('for a period that began before the data, though it still warns', () => {
    const store = billedStore(daily(100, {}, '2026-02-01'));
    expect(statusOf(store, { every: 'quarter' })).toMatchObject({
      state: 'incomplete',
      caveats: [expect.stringContaining('31 days from 1 Jan 2026 to 31 Jan 2026')],
    });
    expect(statusOf(store, { every: 'quarter', amount: 2000 }).state).toBe('over');
    expect(statusOf(store, { every: 'month' }).state).toBe('within');
  });

  it('over a gap, in an account that rests at weekends too', () => {
    const bill = [...daily(100, {}, '2026-01-01', '2026-01-20'), ...daily(100, {}, '2026-02-05')];
    const onWeekdays = (rows: typeof bill) => rows.filter((row) => new Date(row.usage_start_time).getUTCDay() % 6 > 0);
    const stateWith = (rows: typeof bill) => statusOf(billedStore(rows), { every: 'quarter' }).state;
    expect([bill, onWeekdays(bill), onWeekdays(daily(100, {}))].map(stateWith)).toEqual([
      'incomplete',
      'incomplete',
      'within',
    ]);
  });

  it('while a rate is missing, and forecasts only from months that have one', () => {
    const store = estate();
    const rate = (month: string) => ({ month, from: 'USD', to: 'EUR', rate: 0.5 });
    const inEuros = (every: string, ...months: string[]) => {
      saveSetting(store, CURRENCIES, { reporting: 'EUR', rates: months.map(rate) });
      return statusOf(store, { every, counting: { cloud: false, net: true, currency: 'EUR' } });
    };
    expect(inEuros('month', '2026-01', '2026-02')).toMatchObject({
      ...{ state: 'incomplete', forecast: null },
      caveats: [expect.stringContaining('$1,320.00 is left out, since there is no rate')],
    });
    expect(inEuros('quarter', '2026-01', '2026-03').state).toBe('incomplete');
    const rated = inEuros('month', '2026-01', '2026-03');
    expect(rated).toMatchObject({ state: 'within', currency: 'EUR', actual: 15 * 44, forecast: { expected: 31 * 44 } });
  });
});

it('a period that ended over budget is still told in the next one’s first days, unless the budget is newer', () => {
  const store = estate();
  const late = (asOf: string) => readLateOverruns(store, asOf).map(({ period, actual }) => [period.key, actual]);
  statusOf(store, { amount: 2400 });
  expect([late('2026-03-03'), late('2026-03-15')]).toEqual([[['2026-02', 28 * 88]], []]);
  statusOf(store, { amount: 2400, definedAt: Date.parse('2026-03-02') });
  expect(late('2026-03-03')).toEqual([]);
});

it('a budget in a review of an earlier release is described as it was', () => {
  const issued = {
    name: 'Old',
    covers: null,
    amount: 500,
    recipients: [],
    month: '2026-02',
    actual: 600,
    forecast: null,
  };
  expect(describeBudget({ ...issued, state: 'over' }, 'EUR')).toBe(
    'Old (€500 a month): over budget. €600 so far in February 2026. A forecast needs two weeks of history.',
  );
});
