import { join } from 'node:path';
import { z } from 'zod';
import { writeDemoFiles } from '@/jobs/demo/demo-files';
import { OURS, THEIRS, TWO_TEAMS } from '../fixtures/two-teams';
import { ACTION_ACCESS, DOWNLOAD_ACCESS, ROUTE_ACCESS, type Entry } from './access-table';
import { Installation } from './installation';
import { DOWNLOAD_NAMES, methodsOf, ROUTES, serverActions, withKeys } from './routes';
import { expect, test } from './test';
import { Visitor, type Answer } from './visitor';

const PEOPLE = {
  admin: { may: ['owner', 'team-lead', 'finops', 'admin'], args: ['admin@example.com'] },
  finops: { may: ['owner', 'team-lead', 'finops'], args: ['finops@example.com', '--role', 'FinOps'] },
  lead: { may: ['owner', 'team-lead'], args: ['lead@example.com', '--role', 'team_lead', '--team', OURS.team] },
  owner: { may: ['owner'], args: [OURS.owner.toUpperCase(), '--role', 'owner'] },
  teamless: { may: ['owner', 'team-lead'], args: ['new-lead@example.com', '--role', 'lead'] },
  stranger: { may: [], args: null },
};
type Name = keyof typeof PEOPLE;

const NAMES = Object.keys(PEOPLE) as Name[];
const THEIR_NAMES = RegExp(`${THEIRS.prefix}|${THEIRS.team}`);
const OUR_NAMES = RegExp(`\\b${OURS.prefix}[-.]|${OURS.team}`);

let brickwatch: Installation;
const people = {} as Record<Name, Visitor>;
const scripts = {} as Record<Name, Visitor>;
/** From the command line, which knows no scope. */
let findings: { key: string; rule: string; team: string; monthlySaving: number; workload: { name: string } }[];
let workloads: { key: string; label: string }[];
let costs: { ours: number; theirs: number; all: number };

const command = async (...args: string[]) => JSON.parse(await brickwatch.output([...args, '--json']));
const findingsOf = (side: { team: string }) => findings.filter(({ team }) => team === side.team);
const workloadsOf = (side: { prefix: string }) => workloads.filter(({ label }) => label.startsWith(side.prefix));
const keysIn = (rows: { key: string }[]) => rows.map(({ key }) => key).sort();

test.beforeAll(async () => {
  brickwatch = new Installation();
  const files = await writeDemoFiles(join(brickwatch.folder, '..', 'files'), { now: Date.now(), ...TWO_TEAMS });
  await brickwatch.output(['import', ...files]);
  const { url } = await brickwatch.serve();
  for (const name of NAMES) {
    const { args } = PEOPLE[name];
    people[name] = args ? await Visitor.signedIn({ url, brickwatch }, ...args) : new Visitor(url);
    scripts[name] = args ? people[name].withToken(await people[name].newToken()) : people[name];
  }
  for (const { team } of [OURS, THEIRS]) {
    await people.finops.act('saveBudget', { name: `${team} budget`, covers: `team=${team}`, amount: '900' });
  }
  findings = (await command('findings')).findings;
  workloads = (await command('cost', '--by', 'workload')).rows.map(({ key, name }) => ({ key, label: name }));
  const { rows, total } = await command('cost', '--by', 'team');
  const costOf = (team: string) => rows.find(({ key }) => key === team).cost;
  costs = { ours: costOf(OURS.team), theirs: costOf(THEIRS.team), all: total.cost };
});

test.afterAll(() => brickwatch.remove());

test('the table lists every route, download and server action', () => {
  expect(ROUTES.map(({ path }) => path).sort()).toEqual(Object.keys(ROUTE_ACCESS).sort());
  expect([...DOWNLOAD_NAMES].sort()).toEqual(Object.keys(DOWNLOAD_ACCESS).sort());
  const actions = serverActions().map(({ name }) => name);
  expect(actions.sort()).toEqual(Object.keys(ACTION_ACCESS).sort());
});

/** The requests that try one route, with the keys of one team's findings and workloads. */
function requestsFor(path: string, side: typeof OURS | typeof THEIRS): [path: string, entry: Entry][] {
  const oneOfEachRule = [...new Map(findingsOf(side).map((finding) => [finding.rule, finding])).values()];
  const keys = { findings: keysIn(oneOfEachRule), workloads: keysIn(workloadsOf(side)) };
  const keyed = (list: string[]) => list.map((key) => withKeys(path, encodeURIComponent(key)));
  if (path === '/download/[name]') {
    return Object.entries(DOWNLOAD_ACCESS).flatMap(([name, entry]) => {
      const ofFindings = ['evidence', 'saving'].includes(name);
      const list = ofFindings
        ? keys.findings
        : ['queries', 'resizes', 'shapes', 'warehouse-spenders'].includes(name)
          ? keys.workloads
          : [''];
      const queries = list.map((key) => new URLSearchParams({ key, name: side.team, by: 'workload', q: 'example' }));
      return queries.map((query): [string, Entry] => [`/download/${name}.csv?${query}`, entry]);
    });
  }
  const paths = {
    '/actions': ['/actions?minor=show', '/actions?mine=1'],
    '/actions/[key]': keyed(keys.workloads),
    '/findings/[key]': keyed(keys.findings),
    '/workloads/[key]': keyed(keys.workloads),
    '/findings': ['/findings?minor=show'],
    '/search': ['/search?q=example.com'],
    '/cost': ['team', 'owner', 'job', 'tag:team'].map((by) => `/cost?by=${by}`),
    '/api/v1/cost': ['team', 'workload'].map((by) => `${path}?by=${by}`),
    '/teams/team': [`${path}?name=${side.team}`],
  }[path] ?? [withKeys(path)];
  return paths.map((its) => [its, ROUTE_ACCESS[path]!]);
}

function expectAdmission(name: Name, entry: Entry, answer: Answer, what: string): void {
  if (entry === 'anyone') return expect.soft(answer.status, what).toBeLessThan(500);
  if (entry === 'token') return expect.soft(answer.status, what).toBe(name === 'stranger' ? 401 : 200);
  const allowed = (PEOPLE[name].may as string[]).includes(entry);
  const turnedAway = ['/sign-in', '/not-allowed'].find((path) => answer.location === path);
  expect.soft(turnedAway, what).toBe(allowed ? undefined : name === 'stranger' ? '/sign-in' : '/not-allowed');
  expect.soft(answer.status, what).toBeLessThan(500);
}

/** As a page prints it, or as a file does. The last digit is left to rounding. */
function shows(text: string, amount: number): boolean {
  const start = amount.toFixed(2).slice(0, -1).replace('.', '\\.');
  return RegExp(`(?<!\\d)${start}`).test(text.replace(/(?<=\$\d+),(?=\d{3})/g, ''));
}

for (const name of NAMES) {
  test(`every route and download, as ${name}`, async () => {
    let seen = '';
    for (const route of ROUTES) {
      for (const [path, entry] of requestsFor(route.path, OURS)) {
        for (const method of methodsOf(route)) {
          const answer = await (entry === 'token' ? scripts : people)[name].open(path, { method });
          expectAdmission(name, entry, answer, `${method} ${path}`);
          if (name !== 'admin' && name !== 'finops') {
            expect.soft(THEIR_NAMES.exec(answer.text)?.[0], path).toBeUndefined();
            expect
              .soft(
                [costs.theirs, costs.all].filter((cost) => shows(answer.text, cost)),
                path,
              )
              .toEqual([]);
          }
          // A page repeats what its own address holds.
          if (!OUR_NAMES.test(path)) seen += answer.text;
        }
      }
    }
    const seesAll = name === 'admin' || name === 'finops';
    const seesOurs = name !== 'teamless' && name !== 'stranger';
    expect([THEIR_NAMES.test(seen), shows(seen, costs.theirs), shows(seen, costs.all)]).toEqual(Array(3).fill(seesAll));
    expect([OUR_NAMES.test(seen), shows(seen, costs.ours)]).toEqual([seesOurs, seesOurs]);
  });
}

for (const name of ['lead', 'owner'] as const) {
  test(`to the ${name}, another team's pages and files are as if they did not exist`, async () => {
    const keyed = ['/actions/[key]', '/findings/[key]', '/workloads/[key]'].flatMap((path) =>
      requestsFor(path, THEIRS),
    );
    expect(keyed.length).toBeGreaterThan(8);
    for (const [path] of keyed) expect.soft((await people[name].open(path)).status, path).toBe(404);
    for (const [path] of requestsFor('/download/[name]', THEIRS)) {
      expect.soft((await people[name].open(path)).text, path).not.toMatch(THEIR_NAMES);
    }
    for (const path of ['/findings?q=job', '/clusters?q=-', '/jobs?q=guest', '/cost?by=workload']) {
      const { text } = await people[name].open(path);
      expect.soft([OUR_NAMES.test(text), THEIR_NAMES.test(text)], path).toEqual([true, false]);
    }
    expect((await scripts[name].json(`/api/v1/cost?filter=team=${THEIRS.team}`)).rows).toEqual([]);
    expect((await scripts[name].json('/api/v1/cost')).total.cost).toBeCloseTo(costs.ours, 5);
    expect(keysIn((await scripts[name].json('/api/v1/findings')).findings)).toEqual(keysIn(findingsOf(OURS)));
  });
}

test('the findings of one team do name the other’s workloads, for those who see both', () => {
  const naming = findingsOf(OURS).filter((finding) => JSON.stringify(finding).includes(THEIRS.prefix));
  expect([...new Set(naming.map(({ rule }) => rule))].sort()).toEqual([
    'always-on',
    'job-on-all-purpose',
    'schedule-pileup',
  ]);
});

test('a team lead sees their budgets, and one without teams is told why they see nothing', async () => {
  expect((await people.lead.open('/budgets')).text).toContain(`${OURS.team} budget`);
  expect((await people.teamless.open('/')).text).toContain('You have no teams yet');
});

test('the API gives the JSON of the commands, and takes no session', async () => {
  expect(await scripts.finops.json('/api/v1/cost?by=tag:team')).toEqual(await command('cost', '--by', 'tag:team'));
  for (const report of ['findings', 'sizing', 'review']) {
    expect(await scripts.finops.json(`/api/v1/${report}`), report).toEqual(await command(report));
  }
  expect((await people.admin.open('/api/v1/cost')).status).toBe(401);
  expect((await scripts.admin.open('/findings')).location).toBe('/sign-in');
  expect((await scripts.admin.open('/api/v1/cost', { method: 'POST' })).status).toBe(405);
  expect((await scripts.admin.json('/api/v1/cost?from=2026-02-30')).error).toBe('from: Write a day as YYYY-MM-DD.');
  expect(await people.stranger.json('/api/health')).toEqual({ status: 'ok' });
});

test('each answer fits the OpenAPI description', async () => {
  const { paths } = await people.stranger.json('/api/v1/openapi.json');
  expect(Object.keys(paths)).toEqual(['/cost', '/actions', '/findings', '/patch', '/sizing', '/review']);
  expect(paths['/cost'].get.parameters.map(({ name }) => name)).toEqual([
    'from',
    'to',
    'by',
    'thenBy',
    'withCloud',
    'filter',
  ]);
  for (const path of Object.keys(paths)) {
    const schema = z.fromJSONSchema(paths[path].get.responses[200].content['application/json'].schema);
    expect(schema.safeParse(await scripts.finops.json(`/api/v1${path}`)).error, path).toBeUndefined();
  }
});

test('another team’s finding cannot be worked on until it is assigned', async () => {
  const { key, workload } = findingsOf(THEIRS).find(({ rule }) => rule === 'warehouse-idle')!;
  for (const name of ['lead', 'owner'] as const) {
    const { text } = await people[name].act('workOnFinding', { key, kind: 'assign', assignee: OURS.owner });
    expect(text).toContain('no longer open');
  }
  await people.finops.act('workOnFinding', { key, kind: 'assign', assignee: OURS.owner });
  expect((await people.owner.open(`/findings/${encodeURIComponent(key)}`)).text).toContain(workload.name);
  expect((await people.owner.act('workOnFinding', { key, kind: 'acknowledge' })).text).toContain('"ok":true');
  await people.finops.act('workOnFinding', { key, kind: 'assign', assignee: '' });
  expect((await people.owner.open(`/findings/${encodeURIComponent(key)}`)).status).toBe(404);
});

// Last, and from the fewest rights to the most, since an empty form can clear a setting.
test('every server action, as everyone', async () => {
  for (const name of [...NAMES].reverse()) {
    for (const [action, entry] of Object.entries(ACTION_ACCESS)) {
      expectAdmission(name, entry, await people[name].act(action), `${action} as ${name}`);
    }
  }
});
