import { describe, expect, it } from 'vitest';
import { actOnFinding } from '@/db/findings/act-on-finding';
import { listFixes } from '@/db/findings/fixes';
import { listFindings } from '@/db/findings/list-findings';
import { readFinding, readFindingHistory } from '@/db/findings/read-finding';
import { saveSetting } from '@/db/settings';
import { storeRows, testContext } from '@/e2e/fixtures/store';
import { daysIn } from '@/lib/base/time';
import { RULE_THRESHOLDS } from '@/lib/rules/engine/thresholds';
import { analysisAsOf, analyze } from './analyze';

const ALWAYS_ON = 'always-on.cluster.1.a';
const LOW_CPU = 'low-cpu.cluster.1.a';
// One m5d.2xlarge node: 1.37 DBU at $0.55, and $0.452 for the VM.
const HOURLY = 1.37 * 0.55 + 0.452;

const hourOf = (day: string, hour: number, minute = 0) =>
  new Date(Date.parse(day) + (hour * 60 + minute) * 60_000).toISOString();
const config = (day: string, timeout: number, fields = {}) => ({
  ...{ workspace_id: '1', cluster_id: 'a', cluster_name: 'adhoc', cluster_source: 'UI', change_time: hourOf(day, 12) },
  ...{ driver_node_type: 'm5d.2xlarge', worker_node_type: 'm5d.2xlarge', worker_count: 0 },
  ...{ auto_termination_minutes: timeout, ...fields },
});

/** The cluster is up for the last so many hours of each day. */
const usage = (from: string, to: string, hours: number) =>
  daysIn({ from, to }).flatMap((day) =>
    Array.from({ length: hours }, (_, index) => ({
      ...{ workspace_id: '1', record_id: `${day}/${index}`, usage_quantity: '1.37', cloud: 'AWS' },
      ...{ usage_start_time: hourOf(day, 23 - index), usage_end_time: hourOf(day, 24 - index) },
      ...{ sku_name: 'PREMIUM_ALL_PURPOSE_COMPUTE', billing_origin_product: 'ALL_PURPOSE' },
      usage_metadata: { cluster_id: 'a', node_type: 'm5d.2xlarge' },
    })),
  );

/** A cluster without a timeout, up for all of January. */
function january(now = '2026-04-01T08:00:00Z') {
  const context = testContext(now);
  const load = (rows: Parameters<typeof storeRows>[1]) => {
    storeRows(context.store, rows);
    analyze(context);
  };
  load({ 'billing.usage': usage('2026-01-01', '2026-01-31', 24), 'compute.clusters': [config('2025-12-01', 0)] });
  const history = (key = ALWAYS_ON) =>
    readFindingHistory(context.store, key)
      .map(({ kind }) => kind)
      .reverse();
  const listed = () => listFindings(context.store, {}, { limit: 99, offset: 0 }).rows.map(({ key }) => key);
  return {
    ...context,
    context,
    load,
    history,
    listed,
    life: (key = ALWAYS_ON) => readFinding(context.store, key)!.life,
  };
}

describe('a finding', () => {
  it('keeps its identity, its assignee and its first day across analyses', () => {
    const { store, load, life, history } = january();
    actOnFinding(
      store,
      ALWAYS_ON,
      { kind: 'assign', assignee: 'Ops@example.com' },
      { actor: 'finops@example.com', at: 1 },
    );
    load({ 'billing.usage': usage('2026-02-01', '2026-02-03', 24) });
    expect(life()).toMatchObject({ assignee: 'ops@example.com', openedOn: '2026-01-31', lastSeenOn: '2026-02-03' });
    expect(history()).toEqual(['found', 'assigned']);
  });

  it('resolves when it is fixed, is proved by the bill, and reopens when the waste returns', () => {
    const { store, load, life, history } = january();
    load({ 'compute.clusters': [config('2026-02-01', 20)], 'billing.usage': usage('2026-02-01', '2026-02-04', 9) });
    expect(life().state).toBe('resolved');
    expect(listFixes(store)).toMatchObject([{ fixedOn: '2026-02-01', proof: { outcome: 'too-early' } }]);

    load({ 'billing.usage': usage('2026-02-05', '2026-02-15', 9) });
    const [fix] = listFixes(store);
    // Promised: 21 weekday nights of 12 hours and 9 weekend days. Realised: 15 hours every day.
    expect(fix!.promised).toBeCloseTo((21 * 12 + 9 * 24) * HOURLY, 1);
    expect(fix!.realised).toBeCloseTo(30 * 15 * HOURLY, 1);

    load({ 'compute.clusters': [config('2026-02-16', 0)], 'billing.usage': usage('2026-02-16', '2026-02-26', 24) });
    expect(history()).toEqual(['found', 'resolved', 'reopened']);
  });

  it('is not resolved by days that were never loaded', () => {
    const { load, life, listed, store } = january();
    load({ 'billing.usage': usage('2026-03-09', '2026-03-10', 24) });
    expect(life()).toMatchObject({ state: 'open', unconfirmed: true });
    expect(listed()).toContain(ALWAYS_ON);
    expect(readFinding(store, ALWAYS_ON)!.monthlySaving).toBe(0);
  });

  it('is not resolved when its metrics stop coming', () => {
    const { load, life } = january();
    const metrics = Array.from({ length: 180 }, (_, minute) => ({
      ...{
        workspace_id: '1',
        cluster_id: 'a',
        instance_id: 'i',
        start_time: hourOf('2026-01-30', 9, minute),
        driver: true,
      },
      ...{ cpu_user_percent: 20, cpu_system_percent: 0, mem_used_percent: 20, node_type: 'm5d.2xlarge' },
    }));
    load({ 'compute.node_timeline': metrics });
    expect(life(LOW_CPU)).toMatchObject({ state: 'open', unconfirmed: false });
    load({ 'billing.usage': usage('2026-02-01', '2026-03-10', 24) });
    expect(life(LOW_CPU)).toMatchObject({ state: 'open', unconfirmed: true });
  });

  it('is withdrawn, not fixed, when metrics show that an estimate was wrong', () => {
    const { store, load, life } = january();
    const stream = Array.from({ length: 3 * 1440 }, (_, minute) => ({
      ...{ workspace_id: '1', cluster_id: 'a', instance_id: 'i', start_time: hourOf('2026-02-01', 0, minute) },
      ...{ driver: true, cpu_user_percent: 60, cpu_system_percent: 0, mem_used_percent: 60, node_type: 'm5d.2xlarge' },
    }));
    load({ 'compute.node_timeline': stream, 'billing.usage': usage('2026-02-01', '2026-02-03', 24) });
    expect(life('idle-gap.cluster.1.a').state).toBe('withdrawn');
    expect(listFixes(store)).toEqual([]);
  });

  it('closes with its cluster, without a saving to claim', () => {
    const { store, load, listed } = january();
    const deleted = config('2026-02-01', 0, { delete_time: hourOf('2026-02-01', 12) });
    load({ 'compute.clusters': [deleted], 'billing.usage': usage('2026-02-01', '2026-02-01', 24) });
    expect(listed().filter((key) => key.includes('cluster'))).toEqual([]);
    expect(listFixes(store)).toEqual([]);
  });

  it('is withdrawn, not fixed, when a threshold changes', () => {
    const { store, load, life } = january();
    saveSetting(store, RULE_THRESHOLDS, { 'job-share': { target: 0 } });
    load({});
    expect(life('job-share.workspace.1').state).toBe('withdrawn');
  });

  it('leaves the list while snoozed or dismissed, and comes back when the snooze ends', () => {
    const { store, context, listed, history } = january('2026-02-10T00:00:00Z');
    const by = { actor: 'owner@example.com', at: Date.parse('2026-02-01') };
    actOnFinding(store, ALWAYS_ON, { kind: 'snooze', until: '2026-02-10' }, by);
    expect(listed().filter((key) => /^(always-on|idle-gap)/.test(key))).toEqual([]);
    const rules = analysisAsOf(context).findings.map(({ rule }) => rule);
    expect([rules.includes('always-on'), rules.includes('idle-gap')]).toEqual([true, true]);
    expect(history()).toEqual(['found', 'snoozed', 'restored']);
    actOnFinding(store, 'idle-gap.cluster.1.a', { kind: 'dismiss', reason: 'Needed at night' }, by);
    expect(listed().filter((key) => /^(always-on|idle-gap)/.test(key))).toEqual([]);
  });

  it.each([
    [{ kind: 'dismiss', reason: ' ' }, /reason/],
    [{ kind: 'snooze', until: '2026-02-01' }, /tomorrow/],
    [{ kind: 'assign', assignee: 'a@example.com\nBcc: b@example.com' }, /one email address/],
  ] as const)('refuses %j and records nothing', (action, message) => {
    const { store, history } = january();
    expect(() => actOnFinding(store, ALWAYS_ON, action, { actor: null, at: Date.parse('2026-02-01') })).toThrow(
      message,
    );
    expect(history()).toEqual(['found']);
  });
});
