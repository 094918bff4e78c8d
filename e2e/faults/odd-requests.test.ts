// Every form, page and download, found from the sources, with odd values. Only the guard and Next.js are stood in for.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { createElement } from 'react';
import { prerenderToNodeStream } from 'react-dom/static';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { View } from '@/app/components/view';
import { DOWNLOADS } from '@/app/download/downloads';
import { openStore } from '@/db/access/open-store';
import { readUser } from '@/db/access/users';
import { scopedStore } from '@/db/scope';
import { analysisAsOf, analyze } from '@/jobs/analyze';
import { UserError } from '@/lib/base/errors';
import { hasRole, scopeOf, type Role } from '@/lib/model/viewer';
import { APP_FILES, GUARDED_ROUTES, sourceOf } from '../browser/routes';
import { liveIn, PERSON } from '../fixtures/lived-in-store';
import { fuzzRuns, sensibleOrOdd } from '../fixtures/odd-input';

const { access, LedAway } = vi.hoisted(() => ({ access: {}, LedAway: class extends Error {} }));
vi.mock('@/app/access/viewer', () => ({
  async requireViewer(least: Role = 'owner') {
    if (!hasRole(access.viewer, least)) throw new LedAway();
    return access;
  },
}));
vi.mock('@/jobs/start-job', () => ({
  startJob: async () => ({ ok: false, output: '', errors: 'No job runs here.' }),
  exitWithin: (job) => job,
  closeAbandonedRuns() {},
}));
vi.mock('next/cache', () => ({ revalidatePath() {} }));
vi.mock('next/dynamic', () => ({ default: () => () => null }));
vi.mock('next/link', () => ({ default: ({ href, children }) => createElement('a', { href }, children) }));
vi.mock('next/navigation', () => {
  const leave = () => {
    throw new LedAway();
  };
  return {
    redirect: leave,
    notFound: leave,
    useRouter: () => ({}),
    usePathname: () => '/',
    useSearchParams: () => new URLSearchParams(),
  };
});

const DAYS = ['2026-03-02', '2026-03-08', '2026-03-20'];
const ADDRESSES = ['finops@example.com', ''];
const SENSIBLE: Record<string, string[]> = {
  ...Object.fromEntries(['from', 'to', 'week', 'until'].map((name) => [name, DAYS])),
  ...Object.fromEntries(
    ['email', 'address', 'assignee', 'owner', 'recipients', 'leavers'].map((name) => [name, ADDRESSES]),
  ),
  ...Object.fromEntries(['amount', 'percent', 'days', 'metricDays', 'usageDays'].map((name) => [name, ['90', '60']])),
  by: ['day', 'month', 'team', 'cluster', 'tag:env'],
  month: ['2026-03', '2026-02'],
  team: ['pipelines'],
  name: ['pipelines', 'Everything'],
  target: ['product:JOBS', 'all:'],
  covers: ['team=pipelines', ''],
  method: ['even', 'fixed', 'proportional'],
  among: ['a = 60\nb = 40', 'a\nb'],
  prices: ['m5d.xlarge 0.2', 'm5d.xlarge = 0.2'],
  schemas: ['main.sales'],
  risk: ['lean', 'cautious'],
  role: ['finops', 'team-lead'],
  kind: ['assign', 'snooze', 'restore'],
  rule: ['low-cpu', 'idle-gap'],
};
const valueOf = (name: string) => sensibleOrOdd(SENSIBLE[name] ?? ['', '1', '8', 'env', 'on', 'm5d.xlarge']);

const folder = mkdtempSync(join(tmpdir(), 'brickwatch-'));
const NOW = Date.parse('2026-03-16T08:00:00Z');
const context = { store: openStore(folder), clock: () => NOW, report: { progress() {}, notice() {} } };
const { store } = context;

/** A team lead and an owner read through a connection that refuses writes and some tables. */
function signIn(role: Role): void {
  const user = readUser(store, { email: role === 'admin' ? 'admin@example.com' : PERSON })!;
  const viewer = { ...user, role, teams: ['pipelines'] };
  const scoped = scopedStore(store, scopeOf(viewer));
  Object.assign(access, { viewer, store: scoped, ownStore: scoped, demo: false });
}

beforeAll(async () => {
  await liveIn(context);
  for (const name of Object.keys(process.env))
    if (/^(BRICKWATCH|DATABRICKS|SMTP)_/.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv('BRICKWATCH_DATA_DIR', folder);
  vi.useFakeTimers({ now: NOW, toFake: ['Date'] });
  SENSIBLE.key = analysisAsOf(context).findings.flatMap(({ key, workloadKey }) => [key, workloadKey]);
  SENSIBLE.workload = SENSIBLE.key;
});

afterAll(() => {
  store.$client.close();
  rmSync(folder, { recursive: true });
});

const load = (file: string) => import(/* @vite-ignore */ resolve('app', file));

async function unlessLedAway<Result>(work: () => Promise<Result>): Promise<Result | null> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof LedAway) return null;
    throw error;
  }
}

describe.each(['owner', 'admin'] as const)(
  'a form of an %s is saved, or refused in words with nothing written',
  (role) => {
    beforeAll(() => signIn(role));
    const files = APP_FILES.filter((file) => file.startsWith('(dashboard)') && /^'use server'/.test(sourceOf(file)));
    test.each(files)('%s', async (file) => {
      const written = () => store.$client.prepare('select total_changes()').pluck().get();
      for (const action of Object.values<(...values: unknown[]) => Promise<{ ok: boolean; message: string }>>(
        await load(file),
      )) {
        const submit = async (draw: fc.GeneratorValue) => {
          const form = new FormData();
          // Each field is filled when the action first asks for it.
          form.get = (name) => {
            if (!form.has(name)) form.set(name, draw(valueOf, name));
            return form.getAll(name)[0]!;
          };
          const before = written();
          const result = await unlessLedAway(() => action(null, form));
          if (result?.ok === false) expect([result.message.length > 0, written()], action.name).toEqual([true, before]);
        };
        await fc.assert(fc.asyncProperty(fc.gen(), submit), { ...fuzzRuns(30), endOnFailure: true });
      }
    });

    test('and the analysis copes with whatever was saved', () => {
      expect(analyze(context)).toMatch(/as of/);
    });
  },
);

describe.each(['admin', 'team-lead', 'owner'] as const)('with any parameters, for the role %s', (role) => {
  beforeAll(() => signIn(role));
  const asked = APP_FILES.flatMap((file) => sourceOf(file).match(/(?<=view\.\w+\('|name=")\w+/g) ?? []);
  const names = [...new Set([...asked, 'from', 'to', 'sort', 'page', 'tag:env'])].sort();
  const queries = () => {
    const sometimes = (name: string) =>
      fc.noBias(fc.oneof({ weight: 2, arbitrary: fc.constant(undefined) }, valueOf(name)));
    const few = fc.subarray(names, { maxLength: 30 });
    return few.chain((chosen) =>
      fc.record(
        Object.fromEntries([...chosen, 'from', 'to', 'week', 'month', 'by'].map((name) => [name, sometimes(name)])),
      ),
    );
  };

  test.each(GUARDED_ROUTES.filter(({ isPage }) => isPage))('the page $path is drawn', async ({ file }) => {
    const { default: Page } = await load(file);
    const draw = (query: object, key: string) =>
      unlessLedAway(async () => {
        const props = { params: Promise.resolve({ key }), searchParams: Promise.resolve(query) };
        const errors: unknown[] = [];
        const { prelude } = await prerenderToNodeStream(await Page(props), {
          onError: (error) => void errors.push(error),
        });
        expect(errors).toEqual([]);
        expect(await text(prelude)).toContain('<h1');
      }).then(() => {});
    await fc.assert(fc.asyncProperty(queries(), valueOf('key'), draw), { ...fuzzRuns(8), endOnFailure: true });
  });

  const downloads = Object.entries(DOWNLOADS).filter(([, download]) => hasRole({ role }, download.role ?? 'owner'));
  test.each(downloads)('the download %s is a table or a plain refusal', (_, download) => {
    const read = (query, key: string) => {
      try {
        expect([...download.read(access, new View('/', { ...query, key })).rows]).toBeInstanceOf(Array);
      } catch (error) {
        if (!(error instanceof UserError || error instanceof LedAway)) throw error;
      }
    };
    fc.assert(fc.property(queries(), valueOf('key'), read), { ...fuzzRuns(15), endOnFailure: true });
  });
});
