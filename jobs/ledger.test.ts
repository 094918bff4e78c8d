import { describe, expect, test } from 'vitest';
import { readBook, readTeamStatement } from '@/db/cost/close/book';
import { refreshRollups } from '@/db/cost/refresh-rollups';
import { countedAs } from '@/db/scope';
import { setTeams } from '@/e2e/fixtures/bill';
import {
  atADollar,
  close,
  DAY,
  discount,
  FEBRUARY,
  load,
  MARCH,
  onCluster,
  reportIn,
  totals,
  used,
} from '@/e2e/fixtures/closed-months';
import { storeCloudBill } from '@/e2e/fixtures/cloud-bills';
import { ledgerOf } from '@/lib/cost/close/ledger';
import { newRecord } from '@/lib/cost/teams/team-directory';
import { statementTable } from '@/lib/reports/export/statement-table';

describe('the ledger', () => {
  test('has Databricks, cloud and shared cost, with overhead and spend without a team, and never the cloud’s DBUs', () => {
    const store = atADollar([
      used(100, 'a', onCluster('c1')),
      used(50, 'b'),
      used(10, 'platform', onCluster('c2')),
      used(7, null),
    ]);
    storeCloudBill(store, [
      { day: DAY, cost: 40, clusterId: 'c1' },
      { day: DAY, cost: 5, clusterId: 'c2' },
      { day: DAY, cost: 3, category: 'network' },
      { day: DAY, cost: 150.3, part: 'databricksCharge' },
    ]);
    refreshRollups(store);
    discount(store, 10);
    setTeams(store, {
      splits: [{ from: 'platform', method: 'even', among: [] }],
      records: [{ ...newRecord('a'), costCentre: '0042' }],
    });
    expect(ledgerOf(readBook(store, FEBRUARY))).toMatchObject({
      rows: [
        { team: 'a', costCentre: '0042', databricks: 90, cloud: 40, shared: 7, total: 137, cloudInShared: 2.5 },
        { team: 'b', costCentre: null, databricks: 45, cloud: 0, shared: 7, total: 52 },
        { team: null, databricks: 6.3, cloud: 3, overheadInCloud: 3, total: 9.3 },
      ],
      total: { total: 198.3, estimatedInCloud: 0 },
    });
    const statement = (cloud: boolean, net: boolean) =>
      [...statementTable(readTeamStatement(countedAs(store, { cloud, net }), { team: 'a', month: FEBRUARY })).rows].map(
        (row) => row.slice(2),
      );
    const prices = 'List prices, USD';
    expect(statement(true, true)[0]).toEqual([
      'ALL_PURPOSE',
      100,
      100,
      90,
      0,
      prices,
      90,
      40,
      0,
      130,
      'USD',
      'net',
      '0042',
      undefined,
      'open',
    ]);
    expect(statement(false, false)[1]).toEqual([
      'Share of platform',
      5,
      5,
      4.5,
      0,
      prices,
      5,
      5,
      'USD',
      'list',
      '0042',
      undefined,
      'open',
    ]);
    close(store);
    expect(statement(false, false)).toEqual(statement(true, true));
  });

  test('loses no cent of a third, and a change to one team moves none between the others', () => {
    const store = atADollar([...['a', 'b', 'c', 'd'].map((team) => used(1, team)), used(1, 'platform')]);
    const among = ['a', 'b', 'c'].map((team) => ({ team, share: 1 }));
    setTeams(store, { splits: [{ from: 'platform', method: 'even', among }] });
    expect(
      ledgerOf(close(store))
        .rows.map(({ total }) => total)
        .sort(),
    ).toEqual([1, 1.33, 1.33, 1.34]);
    load(store, used(2.004, 'd'));
    expect(totals(store, MARCH)).toEqual([['d', FEBRUARY, 2]]);
  });

  test('is in whole yen, and has no figures without a rate', () => {
    const store = atADollar([used(1.01, 'a'), used(1.01, 'b')]);
    reportIn(store, 'JPY');
    expect(readBook(store, FEBRUARY)).toMatchObject({
      entries: [],
      missingRates: [{ month: FEBRUARY, from: 'USD', to: 'JPY' }],
    });
    expect(() => close(store)).toThrow('no rate from USD to JPY for February 2026');
    reportIn(store, 'JPY', 150);
    expect(
      ledgerOf(close(store))
        .rows.map(({ total }) => total)
        .sort(),
    ).toEqual([151, 152]);
  });
});
