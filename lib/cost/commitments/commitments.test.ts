import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sum } from '@/lib/base/collections';
import { addDays, daysIn } from '@/lib/base/time';
import { burn } from './burn';
import { COVERAGE_NAMES, type BurnableCharge, type Commitment } from './commitment';
import { draftOfCommitment, withCommitment } from './commitment-draft';
import { commitmentStatuses, type BurnSources } from './commitment-status';
import { outlookInWords } from './commitment-words';

const commitment = (fields: Partial<Commitment> = {}): Commitment => ({
  ...{ id: fields.name ?? 'a', name: 'a', amount: 10_000, currency: 'USD', from: '2026-01-01', to: '2026-03-31' },
  ...{ basis: 'list', covers: 'all', knownBalance: null, ...fields },
});
const charge = (list: number, fields = {}): BurnableCharge => ({
  cloud: 'AWS',
  isDbu: true,
  list,
  net: list * 0.8,
  ...fields,
});

/** The same charges on each day up to 28 February, the 59th of the year and 31 before the end of March. */
function sources(charges = [charge(100)], from = '2026-01-01'): BurnSources {
  const days = daysIn({ from, to: '2026-02-28' });
  const past = new Map(days.map((day) => [day, charges]));
  return { asOf: '2026-02-28', currency: 'USD', past, storedDays: days, history: days, savings: [] };
}
const statusOf = (fields: Partial<Commitment>, from = sources()) => commitmentStatuses([commitment(fields)], from)[0];
const leftOf = (all: Commitment[], from = sources()) =>
  Object.fromEntries(commitmentStatuses(all, from).map(({ name, left }) => [name, left]));

describe('one commitment', () => {
  it('burns at list or at net, and has a shortfall', () => {
    expect(statusOf({})).toMatchObject({
      state: 'shortfall',
      left: 4100,
      outlook: { expected: { runsOutOn: null, shortfall: 1000 } },
    });
    expect(statusOf({ basis: 'net' })).toMatchObject({
      left: 10_000 - 59 * 80,
      outlook: { expected: { shortfall: 2800 } },
    });
  });

  it.each([
    [6450, 'runs-out', '2026-03-06'],
    [8900, 'on-track', '2026-03-30'],
    [9100, 'on-track', null],
    [3000, 'used-up', '2026-01-30'],
  ])('of %d is %s', (amount, state, runsOutOn) =>
    expect(statusOf({ amount })).toMatchObject({ state, outlook: { expected: { runsOutOn } } }),
  );

  it('ends with its term, and starts with it', () => {
    expect(outlookInWords(statusOf({ to: '2026-01-31' }))).toEqual(['It ended with $6,900 unused.']);
    expect(statusOf({ from: '2026-03-22' })).toMatchObject({
      left: 10_000,
      outlook: { expected: { shortfall: 9000 } },
    });
  });

  it('has a range, further ahead', () => {
    const { expected, low, high } = statusOf({ amount: 30_050, to: '2026-12-31' }).outlook;
    expect(expected.runsOutOn).toBe(addDays('2026-01-01', 300));
    expect(high.runsOutOn < expected.runsOutOn && expected.runsOutOn < low.runsOutOn).toBe(true);
  });

  it('pays for its own cloud, and as DBCUs for DBUs alone', () => {
    const from = sources([charge(1), charge(10, { cloud: 'AZURE' }), charge(100, { cloud: 'AZURE', isDbu: false })]);
    const burned = (covers: Commitment['covers']) => (10_000 - statusOf({ covers }, from).left) / 59;
    expect(COVERAGE_NAMES.map(burned)).toEqual([111, 1, 110, 10, 0]);
    expect(statusOf({ covers: 'gcp' }, from).caveats).toEqual([expect.stringContaining('None of the stored usage')]);
  });

  it('shows what the savings on its cloud would do, on its own basis', () => {
    const from = { ...sources(), savings: [charge(25), charge(40, { cloud: 'GCP' })] };
    const status = statusOf({ basis: 'net', covers: 'aws' }, from);
    expect(status.withSavings).toMatchObject({
      monthlySaving: 600,
      outlook: { expected: { shortfall: 2800 + 31 * 20 } },
    });
    expect(outlookInWords(status).at(-1)).toContain('saves no money in this term');
  });

  it('is not forecast from under two weeks', () => {
    const status = statusOf({ from: '2026-02-20' }, sources(undefined, '2026-02-20'));
    expect(status).toMatchObject({ state: 'too-early', left: 9100, outlook: null });
  });

  it('is not counted against prices in another currency', () => {
    expect(statusOf({ currency: 'EUR' })).toMatchObject({ state: 'unknown', left: null });
  });
});

describe('a term that began before the stored usage', () => {
  const late = sources(undefined, '2026-02-01');

  it('has no balance, and neither has one that drains after it', () => {
    const [first, second] = commitmentStatuses(
      [commitment(), commitment({ name: 'b', from: '2026-02-01', to: '2026-12-31' })],
      late,
    );
    expect(first).toMatchObject({ state: 'unknown', left: null, outlook: null, burnDown: [] });
    expect(first.caveats).toEqual([expect.stringContaining('31 days from 1 Jan 2026 to 31 Jan 2026')]);
    expect(second.state).toBe('unknown');
  });

  it('goes on from a known balance, and is counted back from it', () => {
    const { left, caveats, burnDown } = statusOf({ knownBalance: { day: '2026-02-10', amount: 5000 } }, late);
    expect([left, caveats]).toEqual([5000 - 18 * 100, []]);
    const on = (day: string) => burnDown.find((point) => point.day === day).left;
    expect(['2026-01-31', '2026-02-01', '2026-02-10', '2026-03-01'].map(on)).toEqual([null, 5900, 5000, null]);
  });

  it('takes a balance that is newer than the usage', () => {
    const status = statusOf({ knownBalance: { day: '2026-03-02', amount: 5000 } }, late);
    expect(status).toMatchObject({ left: 5000, outlook: { expected: { shortfall: 5000 - 29 * 100 } } });
  });
});

describe('several commitments', () => {
  it('drain in the order in which they expire, across two bases', () => {
    const all = [
      commitment({ name: 'late', to: '2026-12-31', basis: 'net' }),
      commitment({ name: 'soon', amount: 1050 }),
    ];
    expect(leftOf(all)).toEqual({ soon: 0, late: 10_000 - (5900 - 1050) * 0.8 });
  });

  it('leave the later one untouched while the first is known to have had money', () => {
    const soon = commitment({ name: 'soon', amount: 1000, knownBalance: { day: '2026-02-20', amount: 300 } });
    expect(leftOf([soon, commitment({ name: 'late', to: '2026-12-31' })])).toEqual({ soon: 0, late: 10_000 - 500 });
  });

  it('give money back for a day of corrections', () => {
    const from = sources();
    const past = new Map([...from.past, ['2026-02-01', [charge(-300)]]]);
    expect(leftOf([commitment()], { ...from, past })).toEqual({ a: 10_000 - 5800 + 300 });
  });

  it('burn each dollar once, in any order of entry', () => {
    const days = daysIn({ from: '2026-01-01', to: '2026-01-20' });
    const terms = fc.record({
      amount: fc.integer({ min: 1, max: 900 }),
      start: fc.nat(9),
      end: fc.integer({ min: 10, max: 19 }),
      covers: fc.constantFrom(...COVERAGE_NAMES),
    });
    const charges = fc.array(
      fc.record({ list: fc.nat(100), cloud: fc.constantFrom('AWS', 'AZURE', null), isDbu: fc.boolean() }),
      { maxLength: 3 },
    );
    fc.assert(
      fc.property(
        fc.array(terms, { maxLength: 4 }),
        fc.array(charges, { minLength: 20, maxLength: 20 }),
        (some, daily) => {
          const all = [
            ...some.map(({ start, end, ...its }, index) =>
              commitment({ ...its, name: `c${index}`, from: days[start], to: days[end] }),
            ),
            // It takes all that the others leave.
            commitment({ name: 'last', amount: 1e6 }),
          ];
          const byDay = new Map(days.map((day, index) => [day, daily[index].map((its) => charge(its.list, its))]));
          const balances = burn(all, byDay);
          const burned = sum(all, ({ id, amount }) => amount - balances.get(id).at(-1).left);
          expect(burned).toBeCloseTo(
            sum(daily.flat(), ({ list }) => list),
            6,
          );
          expect([...balances.values()].flat().every(({ left }) => left >= 0)).toBe(true);
          expect(burn(all.toReversed(), byDay)).toEqual(balances);
        },
      ),
    );
  });
});

describe('its form', () => {
  const stored = commitment({ knownBalance: { day: '2026-02-10', amount: 5000.5 }, covers: 'azure-dbcu' });
  const save =
    (fields: object, id = 'a') =>
    () =>
      withCommitment(
        [stored],
        id,
        { ...draftOfCommitment(stored), ...fields },
        { today: '2026-03-01', currency: 'USD' },
      );

  it('keeps what an edit leaves alone', () =>
    expect(save({ amount: '$12,000' })()).toEqual([{ ...stored, amount: 12_000 }]));

  it('refuses a second one of the same name', () => expect(save({}, 'new')).toThrow('There is a commitment named'));

  it.each([
    [{ to: '2025-01-01' }, 'after the last'],
    [{ to: '2206-01-01' }, 'Check its years'],
    [{ from: '2026-02-30' }, 'first day as YYYY-MM-DD'],
    [{ basis: 'net' }, 'DBCUs burn at list'],
    [{ balance: '' }, 'both the known balance and its day'],
    [{ balance: '10,001' }, 'more than the amount'],
    [{ balanceDay: '2025-12-01' }, 'within the term'],
    [{ balanceDay: '2026-03-02' }, 'has not come yet'],
  ])('refuses %o', (fields, message) => expect(save(fields)).toThrow(message));
});
