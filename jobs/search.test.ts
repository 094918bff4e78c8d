import { expect, test } from 'vitest';
import { actOnFinding, actOnFindings } from '@/db/findings/act-on-finding';
import { listActions } from '@/db/findings/list-actions';
import { listFindings } from '@/db/findings/list-findings';
import { listJobs } from '@/db/findings/list-jobs';
import { search } from '@/db/reports/search/search';
import { scopedStore } from '@/db/scope';
import { listWorkloads } from '@/db/workloads/list-workloads';
import { testContext } from '@/e2e/fixtures/store';
import { TWO_TEAMS } from '@/e2e/fixtures/two-teams';
import { demoEstate } from '@/lib/demo/estate';
import { loadRows } from './import/load-rows';

const PAGE = { limit: 50, offset: 0 };
const PRINCIPAL = '827aca35-0000-4000-8000-0123456789ab';
/** Gives each workload a second finding. */
const PAST_SUPPORT = '11.3.x-scala2.12';

test('every list finds what it shows by name, within the viewer’s scope', async () => {
  const context = testContext();
  const { store, clock } = context;
  const { tables } = demoEstate({ now: clock(), ...TWO_TEAMS, days: 9, metricDays: 2 });
  const rows = Object.entries(tables).map(([name, its]) => [
    name,
    JSON.parse(
      JSON.stringify([...its])
        .replaceAll('marketing@example.com', PRINCIPAL)
        .replace(/(?<="dbr_version":")[^"]*/g, PAST_SUPPORT),
    ),
  ]);
  await loadRows(context, 'estate', Object.fromEntries(rows));
  const ordering = { by: 'name', descending: false } as const;
  const workloads = (text, on = store) =>
    listWorkloads(on, { search: text, ordering }, PAGE).rows.map(({ ref }) => ref.name);

  expect(workloads('OURS early')).toEqual(['ours-early-job']);
  expect(workloads('Service principal 827aca35 late')).toEqual(['theirs-late-job']);
  expect(listJobs(store, { search: 'theirs late', ordering }, PAGE).total).toBe(1);

  // This job runs on the other team's all-purpose cluster.
  expect(workloads('theirs-guest')).toEqual(['ours-cluster']);
  expect(search(store, 'theirs-guest').others).toEqual([{ kind: 'job', key: 'theirs-guest', name: 'theirs-guest' }]);
  const lead = scopedStore(store, { teams: ['data-science'] });
  expect([workloads('theirs-guest', lead), search(lead, 'theirs').others, workloads('ours early', lead)]).toEqual([
    [],
    [],
    ['ours-early-job'],
  ]);

  const guestLead = scopedStore(store, { teams: ['marketing'] });
  const onCluster = (on) => listFindings(on, { search: 'ours-cluster', rule: 'job-on-all-purpose' }, PAGE).total;
  expect(listFindings(guestLead, { search: 'theirs-guest' }, PAGE).total).toBeGreaterThan(0);
  expect([onCluster(store) > 0, onCluster(guestLead)]).toEqual([true, 0]);

  const action = listActions(store, {}, PAGE).rows.find(({ findings }) => findings.length > 1)!;
  const { name } = action.subject.ref;
  actOnFindings(store, action.findings, { kind: 'assign', assignee: 'ana@example.com' }, { actor: null, at: clock() });
  expect(search(scopedStore(store, { owner: 'ana@example.com' }), name).others).toMatchObject([{ name }]);

  const [{ key }] = listFindings(store, { rule: 'job-on-all-purpose' }, PAGE).rows;
  actOnFinding(store, key, { kind: 'assign', assignee: 'platform@example.com' }, { actor: null, at: clock() });
  expect(listFindings(store, { search: 'Platform@' }, PAGE).rows.map((its) => its.key)).toContain(key);
  expect(search(store, 'platform@').others).toMatchObject([{ kind: 'assignee', name: 'platform@example.com' }]);
  expect(search(store, 'team=marketing').others).toMatchObject([{ kind: 'tag' }]);
});
