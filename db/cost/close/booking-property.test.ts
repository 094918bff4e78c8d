import fc from 'fast-check';
import { expect, test } from 'vitest';
import { billedStore, importRows, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { storeCloudBill } from '@/e2e/fixtures/cloud-bills';
import { sum } from '@/lib/base/collections';
import { UserError } from '@/lib/base/errors';
import type { Book } from '@/lib/cost/close/book';
import { cloudOfParts, sumOfParts, totalOfParts, type BookingTerms } from '@/lib/cost/close/entry';
import { ledgerOf } from '@/lib/cost/close/ledger';
import { CURRENCIES } from '@/lib/cost/currencies';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { newRecord } from '@/lib/cost/teams/team-directory';
import { removeImport } from '../../ingest/remove-import';
import { countedAs } from '../../scope';
import { saveSetting } from '../../settings';
import { readTeamDirectory } from '../../team-directory';
import { refreshRollups } from '../refresh-rollups';
import { readBook, readTeamStatement } from './book';
import { closeMonth, reopenMonth } from './close-month';

const MONTHS = ['2025-11', '2025-12', '2026-01'];
const PERIODS = [...MONTHS, '2026-02'];
const BEARERS = ['a', 'b', 'c'];
const TEAMS = [...BEARERS, 'platform', null];
const ACT = { at: Date.parse('2026-06-01'), by: null };
const MINOR_UNITS = { USD: 100, JPY: 1 };

const month = fc.constantFrom(...MONTHS);
const period = fc.constantFrom(...PERIODS);
const kind = <Name extends string>(name: Name) => fc.constant(name);
const usage = fc.record({
  month,
  team: fc.constantFrom(...TEAMS),
  dbus: fc.integer({ min: -2000, max: 99_999 }).map((n) => n / 1000),
});
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ kind: kind('close'), month: period, basis: fc.constantFrom('list', 'net') }) },
  { weight: 2, arbitrary: fc.record({ kind: kind('reopen'), month: period }) },
  { weight: 2, arbitrary: fc.record({ kind: kind('load'), rows: fc.array(usage, { minLength: 1, maxLength: 3 }) }) },
  fc.record({ kind: kind('deliver'), month, cost: fc.integer({ min: 1, max: 9999 }).map((n) => n / 1000) }),
  fc.record({ kind: kind('undo'), which: fc.nat() }),
  fc.record({ kind: kind('discount'), percent: fc.integer({ min: 1, max: 40 }) }),
  fc.record({ kind: kind('rate'), month, yen: fc.integer({ min: 10_000, max: 16_000 }).map((n) => n / 100) }),
  fc.record({ kind: fc.constantFrom('split', 'rule', 'rename', 'currency') }),
);

type Usage = { month: string; team: string | null; dbus: number };

/** A store, and beside it the same facts as plain numbers. */
function company(first: Usage[]) {
  const rowOf = ({ month, team, dbus }: Usage) =>
    usageRow(dbus, { custom_tags: team ? { team } : {} }, `${month}-10T10:00:00Z`);
  const store = billedStore(first.map(rowOf));
  const loads: { id: number; rows?: Usage[]; bill?: { month: string; cost: number } }[] = [];
  const yen = Object.fromEntries(PERIODS.map((month) => [month, 150]));
  const set = { percent: 0, split: false, rule: false, rename: false, currency: false };

  function apply(): void {
    const among = BEARERS.map((team) => ({ team, share: 1 }));
    setTeams(store, {
      splits: set.split ? [{ from: 'platform', method: 'even', among }] : [],
      rules: set.rule ? [{ team: 'b', conditions: [{ field: 'tag', key: 'team', pattern: 'c' }] }] : [],
      records: [{ ...newRecord('a'), names: ['a', 'zebra'], name: set.rename ? 'zebra' : 'a' }],
    });
    const { percent } = set;
    saveSetting(store, DISCOUNTS, percent ? [{ on: 'everything', match: '', percent, from: null, to: null }] : []);
    const rates = PERIODS.map((month) => ({ month, from: 'USD', to: 'JPY', rate: yen[month]! }));
    saveSetting(store, CURRENCIES, { reporting: set.currency ? 'JPY' : null, rates });
    refreshRollups(store);
  }

  /** In minor units, unrounded. All-purpose compute costs $0.55 a DBU, and the bills are all overhead. */
  function truth(month: string, { currency, basis }: BookingTerms) {
    const scale = MINOR_UNITS[currency] * (currency === 'JPY' ? yen[month]! : 1);
    const rows = [...first, ...loads.flatMap(({ rows = [] }) => rows)].filter((row) => row.month === month);
    const own = (team: string | null) =>
      sum(rows, (row) => ((set.rule && row.team === 'c' ? 'b' : row.team) === team ? row.dbus : 0));
    const borne = (team: string | null) =>
      !set.split || team === null ? own(team) : team === 'platform' ? 0 : own(team) + own('platform') / 3;
    return {
      databricks: (team: string | null) => borne(team) * 0.55 * (basis === 'net' ? 1 - set.percent / 100 : 1) * scale,
      cloud: (loads.findLast(({ bill }) => bill?.month === month)?.bill?.cost ?? 0) * scale,
    };
  }

  const load = (rows: Usage[]) => loads.push({ id: importRows(store, { 'billing.usage': rows.map(rowOf) }), rows });
  apply();
  return { store, loads, yen, set, apply, truth, load };
}

function expectTruth({ store, truth }: ReturnType<typeof company>, books: Book[]): void {
  const { nameOf } = readTeamDirectory(store);
  for (const book of books.filter(({ month }) => MONTHS.includes(month))) {
    const entries = books
      .flatMap((its) => its.entries.filter(({ corrects }) => (corrects?.month ?? its.month) === book.month))
      .map(({ team, parts, corrects }) => ({ team: nameOf(team), parts: corrects?.parts ?? parts }));
    const { databricks, cloud } = truth(book.month, book);
    expect(Math.abs(sumOfParts(entries).databricks - sum(TEAMS, databricks))).toBeLessThan(0.500001);
    expect(Math.abs(cloudOfParts(sumOfParts(entries)) - cloud)).toBeLessThan(0.500001);
    for (const team of TEAMS) {
      const booked = sumOfParts(entries.filter((entry) => entry.team === nameOf(team))).databricks;
      expect(Math.abs(booked - databricks(team))).toBeLessThan(1.000001);
    }
  }
}

function expectAddingUp({ store }: ReturnType<typeof company>, book: Book): void {
  const { nameOf } = readTeamDirectory(store);
  const { rows, total } = ledgerOf(book);
  const units = (amount: number) => Math.round(amount * MINOR_UNITS[book.currency]) + 0;
  for (const row of rows) expect(units(row.databricks) + units(row.cloud) + units(row.shared)).toBe(units(row.total));
  for (const column of ['databricks', 'cloud', 'shared', 'total'] as const)
    expect(sum(rows, (row) => units(row[column]))).toBe(units(total[column]));
  const counted = countedAs(store, { cloud: true, net: book.basis === 'net' });
  for (const team of TEAMS) {
    const { entries } = readTeamStatement(counted, { team, month: book.month });
    expect(totalOfParts(sumOfParts(entries))).toBe(
      sum(rows, (row) => (nameOf(row.team) === nameOf(team) ? units(row.total) : 0)),
    );
  }
}

test('whatever changes, and in whatever order months close and reopen, what is booked and due is today’s truth', () => {
  const steps = fc.array(step, { minLength: 8, maxLength: 20 });
  const property = fc.property(fc.array(usage, { minLength: 6, maxLength: 12 }), steps, (first, steps) => {
    const it = company(first);
    const { store, loads, set } = it;
    const frozen = new Map<string, Book>();
    const books = () => PERIODS.map((month) => readBook(store, month));
    const adjustments = () => books().flatMap(({ entries }) => entries.filter(({ corrects }) => corrects)).length;
    const close = (month: string, basis?: Book['basis']) =>
      frozen.set(month, structuredClone(closeMonth(store, { ...ACT, month, basis, acceptWarnings: true })));
    for (const one of steps) {
      const before = adjustments();
      if (one.kind === 'close') {
        if (frozen.has(one.month)) expect(() => close(one.month)).toThrow('closed already');
        // The last period stays open, to show the adjustments of the others.
        else if (MONTHS.includes(one.month)) close(one.month, one.basis);
      } else if (one.kind === 'reopen') {
        const reopen = () => reopenMonth(store, { ...ACT, month: one.month, reason: 'a test' });
        const isAdjusted = [...frozen.values()].some(({ entries }) =>
          entries.some(({ corrects }) => corrects?.month === one.month),
        );
        if (isAdjusted || !frozen.delete(one.month)) expect(reopen).toThrow(UserError);
        else reopen();
      } else if (one.kind === 'load') it.load(one.rows);
      else if (one.kind === 'deliver')
        loads.push({
          id: storeCloudBill(store, [{ day: `${one.month}-10`, cost: one.cost, category: 'network' }]).importId,
          bill: one,
        });
      else if (one.kind === 'undo')
        for (const { id } of loads.splice(one.which % (loads.length || 1), 1)) removeImport(store, id);
      else if (one.kind === 'discount') set.percent = one.percent;
      else if (one.kind === 'rate') it.yen[one.month] = one.yen;
      else set[one.kind] = !set[one.kind];
      it.apply();
      if (one.kind === 'rename' || one.kind === 'currency') expect(adjustments()).toBe(before);
      for (const [month, book] of frozen) expect(readBook(store, month)).toEqual(book);
      expectTruth(it, books());
    }
    for (const book of books()) expectAddingUp(it, book);
    for (const month of PERIODS.filter((its) => !frozen.has(its))) close(month);
    expectTruth(
      it,
      [...frozen.values()].sort((a, b) => a.month.localeCompare(b.month)),
    );
    expect(readBook(store, '2026-03').entries).toEqual([]);
  });
  fc.assert(property, { numRuns: 15 });
}, 120_000);
