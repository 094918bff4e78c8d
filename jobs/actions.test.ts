import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eraseAddresses } from '@/db/access/erase-addresses';
import { openStore } from '@/db/access/open-store';
import { actOnFinding, actOnFindings, wakeSnoozedUnlessBusy } from '@/db/findings/act-on-finding';
import { chooseAll } from '@/db/findings/chosen-findings';
import { listFindings } from '@/db/findings/list-findings';
import { readFinding, readHistoryOfFindings } from '@/db/findings/read-finding';
import { readStoredAnalysis } from '@/db/findings/stored-analysis';
import { readAction, readActions } from '@/db/fixes/read-actions';
import { actionsJson } from '@/db/reports/actions-json';
import { findingsJson } from '@/db/reports/json';
import { scopedStore } from '@/db/scope';
import { saveSetting } from '@/db/settings';
import { folderOf } from '@/db/store';
import { testContext } from '@/e2e/fixtures/store';
import { addDays, DAY, dayOf } from '@/lib/base/time';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { demoEstate } from '@/lib/demo/estate';
import { chosenAs } from '@/lib/findings/life';
import { erasureOf } from '@/lib/model/stand-in';
import { scopeOf } from '@/lib/model/viewer';
import { analyze } from './analyze';
import { loadRows } from './import/load-rows';

const ALL = { limit: 999, offset: 0 };
const DISMISS = { kind: 'dismiss', reason: 'It has to stay up.' };
const cents = (amount) => Math.round(amount * 100);

async function estate() {
  const context = testContext();
  const { store, clock } = context;
  const scenarios = ['adhoc-analytics', 'campaign-analysis'];
  await loadRows(context, 'demo', demoEstate({ now: clock(), days: 9, metricDays: 8, scenarios }).tables);
  const by = { actor: 'finops@example.com', at: clock() };
  const named = (name) => readActions(store).rows.find(({ subject }) => subject.ref.name === name);
  const [adhoc, campaign] = scenarios.map(named);
  const of = (rule) => readFinding(store, `${rule}.${adhoc.key}`);
  return {
    context,
    store,
    by,
    today: dayOf(by.at),
    adhoc,
    campaign,
    of,
    saving: () => readAction(store, adhoc.key).monthlySaving,
  };
}

describe('actions', { timeout: 120_000 }, () => {
  it('share the money again when a fix is dismissed or snoozed, and when it comes back', async () => {
    const { context, store, by, today, adhoc, of, saving } = await estate();
    // Alone, a resize saves what its own lines add up to: all but the last, which takes off the overlap.
    const alone =
      of('low-cpu')
        .arithmetic.slice(0, -1)
        .reduce((total, { amount }) => total + cents(amount), 0) / 100;
    expect(of('low-cpu').monthlySaving).toBeLessThan(alone / 2);

    actOnFinding(store, of('always-on').key, DISMISS, by);
    expect(of('idle-gap').life.decision).toBe('dismissed');
    expect([saving(), of('low-cpu').monthlySaving]).toEqual([alone, alone]);
    expect(readAction(store, adhoc.key).fix.terraform).not.toContain('autotermination');
    analyze(context);
    expect(saving()).toBe(alone);
    expect(
      store.$client.prepare('select monthly_saving from workloads where key = ?').pluck().get(adhoc.key) / 1e9,
    ).toBe(alone);

    actOnFinding(store, of('idle-gap').key, { kind: 'snooze', until: addDays(today, 2) }, by);
    wakeSnoozedUnlessBusy(store, by.at + DAY);
    expect(saving()).toBe(alone);
    const job = openStore(folderOf(store)).$client.exec('begin immediate');
    wakeSnoozedUnlessBusy(store, by.at + 2 * DAY);
    job.close();
    expect(saving()).toBe(alone);
    wakeSnoozedUnlessBusy(store, by.at + 2 * DAY);
    expect(saving()).toBe(adhoc.monthlySaving);
    expect(of('low-cpu').arithmetic).toEqual(adhoc.findings.find(({ rule }) => rule === 'low-cpu').arithmetic);

    // A finding that is new takes over what was decided about its fix.
    actOnFinding(store, of('always-on').key, DISMISS, by);
    store.$client.exec(`delete from findings where rule = 'idle-gap'`);
    analyze(context);
    expect([of('idle-gap').life.decision, saving()]).toEqual(['dismissed', alone]);

    // An earlier release dismissed one finding alone. The other stays open, and does not bring the money back.
    store.$client.exec(`update findings set decision = null where rule = 'idle-gap'`);
    analyze(context);
    expect([of('idle-gap').life.decision, saving()]).toEqual([null, alone]);
  });

  it('add up to the findings, at list price and net, whatever is decided', async () => {
    const { store, by, adhoc, campaign } = await estate();
    saveSetting(store, DISCOUNTS, [{ on: 'everything', match: '', percent: 20, from: null, to: null }]);
    const keys = [...adhoc.findings, ...campaign.findings].map(({ key }) => key);
    const step = fc.tuple(fc.constantFrom(...keys), fc.constantFrom(DISMISS, { kind: 'restore' }));
    const property = fc.property(step, ([key, change]) => {
      actOnFinding(store, key, change, by);
      const analysis = readStoredAnalysis(store);
      const [{ actions, ...total }, findings] = [actionsJson(store, analysis), findingsJson(store, analysis)];
      expect(actions.flatMap((action) => action.findings).sort()).toEqual(
        findings.findings.map((its) => its.key).sort(),
      );
      expect(actions.reduce((all, action) => all + cents(action.monthlySaving), 0)).toBe(
        cents(findings.totalMonthlySaving),
      );
      expect(total.totalMonthlySaving).toBe(readActions(store).monthlySaving);
      expect(total.totalMonthlySaving).toBeLessThanOrEqual(adhoc.monthlySaving + campaign.monthlySaving + 0.001);
      for (const { saving, netMonthlySaving } of actions)
        expect(netMonthlySaving).toBeCloseTo(saving.dbu * 0.8 + saving.vm, 1);
    });
    fc.assert(property, { seed: 17, numRuns: 30 });
  });

  it('are worked on whole or not at all, within the viewer’s scope', async () => {
    const { store, by, today, adhoc, campaign, of } = await estate();
    const shown = [...campaign.findings, ...adhoc.findings].map(chosenAs);
    const assign = { kind: 'assign', assignee: 'lead@example.com' };
    const names = (viewed, query) => readActions(viewed, query).rows.map(({ subject }) => subject.ref.name);
    const owner = scopedStore(store, scopeOf({ email: campaign.subject.owner, role: 'owner', teams: [] }));
    expect(() => actOnFindings(owner, shown, assign, by)).toThrow('nothing was changed');
    expect(chooseAll(owner, 'actions', {})).toEqual(campaign.findings.map(chosenAs));
    expect(readAction(owner, adhoc.key)).toBeNull();

    actOnFinding(store, of('runtime-version').key, { kind: 'comment', text: 'Ask lead@example.com.' }, by);
    actOnFinding(store, of('no-policy').key, { kind: 'due', on: addDays(today, 5) }, by);
    expect(() => actOnFindings(store, shown, assign, by)).toThrow(
      /adhoc-analytics has changed meanwhile.*finops@example/,
    );
    expect(listFindings(store, { assignee: 'lead@example.com' }, ALL).total).toBe(0);

    actOnFindings(store, chooseAll(store, 'actions', { dueBy: addDays(today, 7) }), assign, by);
    const lead = scopedStore(store, scopeOf({ email: 'lead@example.com', role: 'team-lead', teams: ['none'] }));
    expect([names(lead, {}), names(lead, { mine: 'lead@example.com' })]).toEqual([[], ['adhoc-analytics']]);
    expect([readAction(lead, adhoc.key).findings.length, readAction(lead, campaign.key)]).toEqual([
      adhoc.findings.length,
      null,
    ]);
    expect(names(store, { mine: adhoc.subject.owner })).not.toContain('adhoc-analytics');
    expect(names(store, { dueBy: addDays(today, 4) })).toEqual([]);
    expect(names(store, { opened: { from: addDays(today, 1) } })).toEqual([]);

    for (const link of ['javascript:alert(1)', 'example.com/1', 'https://me:secret@example.com/']) {
      expect(() => actOnFinding(store, shown[0].key, { kind: 'link', link }, by)).toThrow(/address/);
    }
    actOnFinding(lead, of('low-cpu').key, { kind: 'link', link: 'https://example.com/?for=lead@example.com' }, by);
    const history = () => readHistoryOfFindings(store, adhoc.findings);
    expect(history().map(({ kind }) => kind)).toEqual(['linked', 'assigned', 'due', 'commented', 'found']);
    eraseAddresses(store, [erasureOf('lead@example.com', 'salt')]);
    expect(JSON.stringify([history(), readActions(store)])).not.toContain('lead@example.com');
  });
});
