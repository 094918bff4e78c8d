import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { saveUser } from '@/db/access/users';
import { readReview } from '@/db/reports/review/read-review';
import { saveSetting } from '@/db/settings';
import { folderOf } from '@/db/store';
import { alertBench } from '@/e2e/fixtures/alerts';
import { HOURLY_DBU_COST } from '@/e2e/fixtures/always-on';
import { BUDGETS } from '@/lib/cost/budgets/budget';
import { FISCAL_YEAR } from '@/lib/cost/fiscal-year';
import { issueDueReviews } from '../review';

it('a budget alerts once for each state and month', async () => {
  const { store, send, mail, pass, load, env } = await alertBench();
  env.BRICKWATCH_ADMIN_EMAIL = 'admin@example.com';
  // The cluster costs $18.08 a day: $271 by 15 March, $307 by the 17th, and $561 in the month.
  saveSetting(store, BUDGETS, [
    { name: 'Tight', covers: null, amount: 300, recipients: ['Finance@example.com'] },
    { name: 'Small', covers: null, amount: 100, recipients: [] },
    { name: 'Roomy', covers: null, amount: 1000, recipients: [] },
  ]);
  for (const days of [0, 1, 1, 1, 30]) {
    pass(days * 24);
    load();
    await send({ scheduled: true });
  }
  expect(mail.received.map(({ recipients, subject }) => `${recipients} ${subject!.split(', ')[1]}`)).toEqual([
    'admin@example.com March 2026. Over budget: Small',
    'finance@example.com March 2026. Heading over: Tight',
    'finance@example.com March 2026. Over budget: Tight',
    'admin@example.com April 2026. Over budget: Small',
    'finance@example.com April 2026. Over budget: Tight',
  ]);
});

it('a quarter’s budget alerts once in the quarter, under any name, and one that cannot warn says so', async () => {
  const { store, send, mail, pass, load, env } = await alertBench();
  env.BRICKWATCH_ADMIN_EMAIL = 'admin@example.com';
  saveSetting(store, FISCAL_YEAR, { firstMonth: 3 });
  for (const [days, name] of [
    [0, 'Spring'],
    [30, 'Renamed'],
    [30, 'Renamed'],
    [35, 'Summer'],
  ] as const) {
    saveSetting(store, BUDGETS, [
      { id: 'one', name, covers: null, amount: 100, every: 'quarter', recipients: [] },
      { name: 'Typo', covers: { by: 'tag:evn', key: 'prod' }, amount: 100, every: 'year', recipients: [] },
    ]);
    pass(days * 24);
    load();
    await send({ scheduled: true });
  }
  expect(mail.received.map(({ subject }) => subject!.split(', ')[1]).sort()).toEqual([
    'FY2027 Q1. Over budget: Spring',
    'FY2027 Q2. Over budget: Summer',
    'FY2027. Matches no usage: Typo',
  ]);
});

describe('the scheduled review', () => {
  it('goes once to admins and FinOps users, even after the server was down', async () => {
    const { store, context, env, mail, reached, send } = await alertBench();
    for (const role of ['admin', 'finops', 'owner'] as const) saveUser(store, `${role}@example.com`, role);
    await mail.stop();
    await expect(issueDueReviews(context, env)).rejects.toThrow('could not be sent');
    await mail.start();
    await send();
    await issueDueReviews(context, env);
    expect(reached()).toEqual(['etl@example.com', 'admin@example.com', 'finops@example.com']);
    expect(mail.received[1]!.text).toContain(`$${(7 * 24 * HOURLY_DBU_COST).toFixed(2)} at list price`);
  });

  it('issues the weeks that it missed, without a mail server, but none that is not complete', async () => {
    const { store, context, pass, load } = await alertBench();
    await issueDueReviews(context, {});
    pass(20 * 24);
    load();
    await issueDueReviews(context, {});
    const issued = ['02', '09', '16', '23', '30'].map(
      (day) => readReview(store, context.clock(), `2026-03-${day}`).issuedAt !== null,
    );
    expect(issued).toEqual([false, true, true, true, false]);
  });
});

describe('a webhook', () => {
  async function channel() {
    const state = { status: 200, posts: [] as { path: string; body: unknown }[] };
    const server = createServer(async (request, response) => {
      const body = await json(request);
      if (state.status === 200) state.posts.push({ path: request.url!, body });
      response.writeHead(state.status).end(request.url);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    return { state, url: `http://127.0.0.1:${server.address().port}/s3cret` };
  }

  it('gets its team’s digest or the review through the outbox, and its address is kept nowhere', async () => {
    const { state, url } = await channel();
    const { send, store, context, notices } = await alertBench({ etl: {}, shop: { tags: { team: 'web' } } });
    const webhooks = [
      { service: 'slack', url: `${url}/slack`, team: 'data' },
      { service: 'teams', url: `${url}/teams` },
    ];
    const env = { BRICKWATCH_WEBHOOKS: JSON.stringify(webhooks) };
    state.status = 404;
    await expect(send({ env })).rejects.toThrow('Slack (team data) answered with HTTP 404');
    state.status = 200;
    for (let run = 0; run < 2; run += 1) {
      await send({ env });
      await issueDueReviews(context, env);
    }
    expect(state.posts.map(({ path }) => path)).toEqual(['/s3cret/slack', '/s3cret/teams']);
    const [digest, review] = state.posts.map(({ body }) => JSON.stringify(body));
    expect(digest).toContain('Cluster etl');
    expect(digest).not.toMatch(/shop|token=/);
    expect(review).toContain('Weekly review');
    expect(store.$client.serialize().includes('s3cret') || notices.join().includes('s3cret')).toBe(false);
  });

  it('is not read from a file that others can read, or that is broken, and the emails still go', async () => {
    const { state, url } = await channel();
    const { send, store, notices, reached } = await alertBench();
    const file = join(folderOf(store), 'webhooks.json');
    const text = JSON.stringify([{ service: 'slack', url, team: 'data' }]);
    for (const [content, mode, posts] of [
      [text, 0o644, 0],
      [text.slice(0, -1), 0o600, 0],
      [text, 0o600, 1],
    ] as const) {
      writeFileSync(file, content);
      chmodSync(file, mode);
      await send();
      expect([reached().length, state.posts.length]).toEqual([1, posts]);
    }
    expect(notices.join()).toMatch(/chmod 600.*is not valid/);
    expect(notices.join()).not.toContain('s3cret');
  });
});
