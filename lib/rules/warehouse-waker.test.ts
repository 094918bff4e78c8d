import { describe, expect, it } from 'vitest';
import { foldStatements, queryActivity, statementRow, testActivity } from '@/e2e/fixtures/activity';
import { AWKWARD } from '@/e2e/fixtures/fixes';
import { judge } from '@/e2e/fixtures/rules';
import { dayRange, everyFew, sqlPriceOf, warehouseFor } from '@/e2e/fixtures/warehouses';
import { at } from '@/e2e/fixtures/workloads';
import { sum } from '@/lib/base/collections';
import { randomStream } from '@/lib/demo/simulation/random';
import { warehouseIdle } from './warehouse-idle';
import { warehouseType } from './warehouse-type';
import { warehouseWaker } from './warehouse-waker';

/** An hour of a serverless Small. */
const RATE = 8.4;
const MONTH = dayRange(0, 30);
const ALERT = { statement_text: 'SELECT 1', query_source: { alert_id: 'a1' }, executed_by: 'ops@example.com' };
const alerts = (days = MONTH, minutes = 15, cells: object = ALERT, hours?) => everyFew(minutes, days, 60, cells, hours);
/** 08:00 to 17:50, so up until 18:00. */
const PEOPLE = everyFew(600, MONTH, 590 * 60, { client_application: 'Editor' }, [8, 18]);
const check = (rows, fields = {}, rules = [warehouseWaker], activity = queryActivity(rows)) =>
  judge(rules, warehouseFor(rows, { type: 'SERVERLESS', ...fields }), { activity, priceOf: sqlPriceOf });

describe('warehouse-waker', () => {
  it('names an alert, and prices only the hours in which nobody else works', () => {
    const { findings } = check([...alerts(), ...PEOPLE]);
    // 14 hours a day at 44 minutes, against 11 if it ran hourly.
    expect(findings).toMatchObject([
      {
        title: 'Kept awake by alert a1',
        action: expect.stringContaining('once an hour'),
        confidence: 'measured',
        evidence: { everyMinutes: 15, user: 'ops@example.com', aloneHours: expect.closeTo((30 * 14 * 44) / 60) },
        monthlySaving: expect.closeTo(((30 * 14 * 33) / 60) * RATE, 1),
      },
    ]);
  });

  it('passes one that runs only while people work, and two that would each keep it up', () => {
    expect(check([...alerts(MONTH, 15, ALERT, [8, 18]), ...PEOPLE])).toMatchObject({ findings: [], checked: 1 });
    const twin = { statement_text: 'SELECT 2', query_source: { dashboard_id: 'd1' } };
    expect(check([...alerts(), ...alerts(MONTH, 15, twin)]).findings).toEqual([]);
  });

  it('does not take people behind one client, or real work, for a waker', () => {
    const random = randomStream('clicks');
    const clicks = alerts(MONTH, 15, {}, [8, 18]).map(({ start_time }) =>
      statementRow(Date.parse(start_time) + Math.round(7 * random.wobble(1)) * 60_000, 60, {
        client_application: 'Power BI',
      }),
    );
    expect(check(clicks).findings).toEqual([]);
    expect(check(everyFew(30, MONTH, 15 * 60, ALERT)).findings).toEqual([]);
  });

  it('sees through late and missed runs, and keeps an odd name as text', () => {
    const random = randomStream('jitter');
    const rows = alerts().flatMap(({ start_time }) =>
      random.chance(0.05)
        ? []
        : statementRow(Date.parse(start_time) + 10_000 * random.wobble(1), 60, { client_application: AWKWARD }),
    );
    const { finding } = check(rows);
    expect(finding.title).toBe(`Kept awake by the client ${AWKWARD}`);
    expect(finding.monthlySaving / (720 * ((0.95 * 44 - 11) / 60) * RATE)).toBeCloseTo(1, 1);
  });

  it('finds a screen that refreshes every minute', () => {
    const rows = everyFew(1, dayRange(26, 30), 2, { query_source: { dashboard_id: 'wall' } });
    expect(check(rows).finding).toMatchObject({ evidence: { everyMinutes: 1 }, confidence: 'estimated' });
  });

  it('owns up to Brickwatch’s sync, which its usual schedule never is', () => {
    const own = { query_tags: { application: 'brickwatch' }, client_application: 'Node.js' };
    expect(check(alerts(MONTH, 360, own)).findings).toEqual([]);
    expect(check(alerts(MONTH, 15, own)).finding).toMatchObject({
      title: 'Kept awake by Brickwatch’s own sync',
      action: 'Have Brickwatch’s own sync send its queries only once an hour. Set BRICKWATCH_SYNC_CRON.',
    });
  });

  it('forgets one that was slowed or stopped, but not one that rests at weekends', () => {
    expect(check([...alerts(dayRange(0, 28)), ...alerts([28, 29], 60)]).findings).toEqual([]);
    expect(check([...alerts(dayRange(0, 28)), ...PEOPLE]).findings).toEqual([]);
    expect(check(alerts(MONTH.filter((day) => day % 7 > 1))).findings).toHaveLength(1);
  });

  it('scales a young one from its own days', () => {
    const { finding } = check([...alerts(dayRange(21, 30)), ...PEOPLE]);
    expect(finding.summary).toContain('9 days');
    expect(finding.monthlySaving).toBeCloseTo(((30 * 14 * 33) / 60) * RATE, 1);
    expect(check([...alerts([29]), ...PEOPLE]).findings).toEqual([]);
  });

  it('counts the starts that a Pro warehouse would make, and its VMs', () => {
    // Never stopped today. Hourly, it is up 11 minutes and starts for 5.
    const { finding } = check(alerts(MONTH, 10), { type: 'PRO' });
    expect(finding.monthlySaving).toBeCloseTo(((720 * 49 - 719 * 5) / 60) * (6.6 + 3.744), 0);
  });

  it('adds up with idle time and a change of type to what all three would save', () => {
    const rules = [warehouseIdle, warehouseType, warehouseWaker];
    const { findings } = check(alerts(MONTH, 30), { type: 'PRO', autoStopMinutes: 20 }, rules);
    expect(findings).toHaveLength(3);
    // From 42 minutes an hour as Pro to 6 as serverless.
    expect(sum(findings, (one) => one.monthlySaving)).toBeCloseTo(504 * (6.6 + 3.744) - 72 * RATE, 0);
  });

  it('says what it lacks', () => {
    const rows = alerts();
    expect(check(rows, {}, undefined, testActivity()).needs).toBe('queries');
    expect(check(rows, { autoStopMinutes: null }).needs).toBe('warehouse-settings');
    const stored = foldStatements(rows).hours.map((hour) => ({ ...hour, callers: null }));
    expect(check(rows, {}, undefined, { ...queryActivity(rows), queryHours: () => stored }).needs).toBe(
      'query-details',
    );
    expect(check([statementRow(at(29), 60, ALERT)]).needs).toBe('history');
  });
});
