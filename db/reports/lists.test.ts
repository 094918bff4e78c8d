import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { liveIn, PERSON } from '@/e2e/fixtures/lived-in-store';
import { analysisAsOf } from '@/jobs/analyze';
import { scopeOf } from '@/lib/model/viewer';
import { openStore } from '../access/open-store';
import { actOnFinding } from '../findings/act-on-finding';
import { LISTS, readListState } from '../findings/chosen-findings';
import { readCostCoverage, readShownCoverage } from '../findings/cost-coverage';
import { listFixes } from '../findings/fixes';
import { isOpen } from '../findings/is-open';
import { listActions } from '../findings/list-actions';
import { listFindings, readFindingChoices } from '../findings/list-findings';
import { listSavings } from '../findings/list-savings';
import { recordFix, recordOwnFix } from '../findings/record-fixes';
import { readTeamFindings } from '../findings/team-findings';
import { listPolicySubjects, readPolicies, readPolicy } from '../fixes/policies';
import { scopedStore } from '../scope';
import { listWorkloads } from '../workloads/list-workloads';
import { readLeverSavings } from './lever-savings';
import { readReviewWork } from './review/work';
import { search } from './search/search';

const folder = mkdtempSync(join(tmpdir(), 'brickwatch-'));
const NOW = Date.parse('2026-03-16T08:00:00Z');
const context = { store: openStore(folder), clock: () => NOW, report: { progress() {}, notice() {} } };
const { store } = context;
const PAGE = { limit: 5, offset: 0 };
const BY = { actor: PERSON, at: NOW };

beforeAll(() => liveIn(context));
afterAll(() => {
  store.$client.close();
  rmSync(folder, { recursive: true });
});

test.each([
  ['everything', () => store],
  ['a team', () => scopedStore(store, { teams: ['pipelines'] })],
])('no list of %s goes through the JSON of every finding or workload', (_, storeOf) => {
  const seen = storeOf();
  const prepare = vi.spyOn(seen.$client, 'prepare');
  listFindings(seen, { search: 'campaign' }, PAGE);
  listActions(seen, { minor: false }, PAGE);
  listWorkloads(seen, { ordering: { by: 'name', descending: false } }, PAGE);
  for (const list of LISTS) readListState(seen, list, {});
  for (const subject of listPolicySubjects(seen)) readPolicy(seen, subject);
  readFindingChoices(seen);
  readTeamFindings(seen, 'pipelines');
  readLeverSavings(seen);
  readReviewWork(seen, '2026-03-15', '2026-03-09', '2026-03-15');
  search(seen, 'campaign');
  const statements = new Set(prepare.mock.calls.map(([source]) => source));
  const scans = [...statements].flatMap((source) => {
    const blanks = source.match(/\?/g)?.map(() => null) ?? [];
    const steps = seen.$client.prepare(`explain query plan ${source}`).all(...blanks) as { detail: string }[];
    return steps
      .filter(({ detail }) => /^SCAN (main\.)?(findings|workloads)\b/.test(detail))
      .map(({ detail }) => `${detail}: ${source}`);
  });
  expect(scans.length).toBeGreaterThan(10);
  expect(scans.filter((scan) => !scan.includes('COVERING INDEX'))).toEqual([]);
});

test('the savings in the index are those of the findings', () => {
  const { findings } = analysisAsOf(context);
  const savings = listSavings(store, isOpen);
  expect(savings.length).toBe(findings.length);
  expect(findings.some(({ monthlySaving }) => monthlySaving > 0)).toBe(true);
  for (const { key, rule, minor, lever, monthlySaving, saving, buys = null, standaloneSaving, subject } of findings) {
    const expected = { rule, minor, lever, monthlySaving, saving, buys, standaloneSaving, subjectKey: subject.key };
    expect(savings.find((its) => its.key === key)).toMatchObject(expected);
  }
});

test('the stored coverage is the one that the rollups give', () => {
  expect(readShownCoverage(store)?.cost).toBeGreaterThan(0);
  expect(readShownCoverage(store)).toEqual(readCostCoverage(store, 2));
  expect(readShownCoverage(scopedStore(store, { teams: ['pipelines'] }))).toBeNull();
});

test('each policy, made from its own clusters, is the one made from the whole analysis', () => {
  const all = readPolicies(store, analysisAsOf(context));
  expect(all.map(({ kind }) => kind)).toEqual(['all-purpose', 'job']);
  expect(listPolicySubjects(store).map((subject) => readPolicy(store, subject))).toEqual(all);
});

test.each(LISTS)('the state of the list of %s follows the work on a finding, and not a comment', (list) => {
  const [before, { key }] = [readListState(store, list, {}), analysisAsOf(context).findings[0]!];
  actOnFinding(store, key, { kind: 'comment', text: 'Looking.' }, BY);
  expect(readListState(store, list, {})).toBe(before);
  actOnFinding(store, key, { kind: 'link', link: `https://example.com/${list}` }, BY);
  expect(readListState(store, list, {})).not.toBe(before);
});

test.each(['owner', 'team-lead'] as const)(
  'an %s of another team sees the fix that was assigned to them, and no more',
  (role) => {
    const email = `${role}@example.com`;
    const finding = analysisAsOf(context).findings.find(({ monthlySaving, minor }) => monthlySaving > 0 && !minor)!;
    recordFix(store, finding, '2026-03-10');
    recordOwnFix(store, { workloadKey: finding.workloadKey, on: '2026-03-10', note: 'Not for others' }, '2026-03-16');
    const seen = scopedStore(store, scopeOf({ email, role, teams: ['another'] }));
    expect(listFixes(seen, { assignee: email })).toEqual([]);
    actOnFinding(store, finding.key, { kind: 'assign', assignee: email }, BY);
    expect(listFixes(seen, { assignee: email })).toMatchObject([{ findings: [{ key: finding.key }], changes: [] }]);
    expect([listFixes(seen).length, listFixes(store, { assignee: email }).length]).toEqual([0, 1]);
  },
);
