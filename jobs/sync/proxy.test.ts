import { expect, test } from 'vitest';
import { usageRow } from '@/e2e/fixtures/bill';
import { outsideService } from '@/e2e/warehouse/outside-service';
import { testProxy } from '@/e2e/warehouse/proxy';
import { HASTY, syncBench, testWarehouse } from '@/e2e/warehouse/testing';
import { postWebhook } from '@/lib/alerts/webhooks';
import { checkConnection } from '@/lib/ingest/databricks/connection-checks';
import { readConnections } from '@/lib/ingest/databricks/connections';

const NOW = '2026-03-16T08:00:00Z';
const [LOGIN, IN_ADDRESS] = ['me:hunter@2/é', 'me:hunter%402%2F%C3%A9'];
const billed = () => syncBench({ 'billing.usage': [usageRow(10)] });

test.each([
  ['HTTPS_PROXY', 'http'],
  ['https_proxy', 'https'],
])('with %s at an %s address, OAuth, the driver and the REST API all use the proxy', async (name, scheme) => {
  const [bench, proxy] = [await billed(), await testProxy({ login: LOGIN, secure: scheme === 'https' })];
  const { gateway, oauthEnv, rest } = bench.warehouse;
  const ports = new Set<unknown>();
  gateway.publicRoutes.push(({ socket, headers }) => (ports.add(socket.remotePort), 'proxy-authorization' in headers));
  await bench.sync(NOW, { env: { ...oauthEnv, [name]: `${scheme}://${IN_ADDRESS}@${proxy.host}` } });
  expect([bench.total().dbus, bench.notices, gateway.tokensIssued]).toEqual([10, [], 2]);
  expect(rest.calls).toContain('/api/2.1/clusters/list');
  // Every connection that the workspace saw was a tunnel, and tunnels are used again.
  expect(proxy.targets).toEqual([...ports].map(() => new URL(oauthEnv.DATABRICKS_HOST).host));
  expect(proxy.targets.length).toBeLessThan(gateway.requests / 4);
});

test.each(['NO_PROXY', 'no_proxy'])('%s goes round it', async (name) => {
  const [bench, proxy] = [await billed(), await testProxy({ refuses: 403 })];
  await bench.sync(NOW, { env: { ...bench.warehouse.oauthEnv, HTTPS_PROXY: proxy.host, [name]: 'a.b,127.0.0.1' } });
  expect([bench.total().dbus, bench.notices, proxy.targets]).toEqual([10, [], []]);
});

test.each([
  [{ login: 'me:other' }, /^The proxy \S+ refused the user and password \(HTTP 407\)/, 1],
  [{ refuses: 403 }, /^The proxy \S+ refused to connect to 127.0.0.1:\d+ \(HTTP 403\).*NO_PROXY/, 1],
  [{ refuses: 502 }, /^The proxy \S+ cannot reach/, 3],
])('a proxy with %j is named, without its password', async (options, message, tries) => {
  const bench = await billed();
  for (const env of [bench.warehouse.env, bench.warehouse.oauthEnv]) {
    const proxy = await testProxy(options);
    await expect(bench.sync(NOW, { env: { ...env, HTTPS_PROXY: `${IN_ADDRESS}@${proxy.host}` } })).rejects.toThrow();
    expect(bench.status().error).toMatch(message);
    expect(bench.status().error).not.toContain('hunter');
    expect(proxy.targets).toHaveLength(tries);
  }
  expect(bench.warehouse.gateway.requests).toBe(0);
});

test('a proxy that is down or silent ends the sync', async () => {
  const [bench, proxy] = [await billed(), await testProxy({ refuses: 'silently' })];
  const env = { ...bench.warehouse.env, HTTPS_PROXY: proxy.host };
  await expect(bench.sync(NOW, { env, patience: { ...HASTY, silenceMs: 200 } })).rejects.toThrow(/did not answer/);
  proxy.stop();
  await expect(bench.sync(NOW, { env })).rejects.toThrow(/Cannot reach the proxy.*ECONNREFUSED.*HTTPS_PROXY/);
});

test("the workspace's certificate is still checked inside the tunnel", async () => {
  const [bench, proxy] = [await billed(), await testProxy()];
  const env = { ...bench.warehouse.env, HTTPS_PROXY: proxy.host, BRICKWATCH_CA_FILE: '' };
  await expect(bench.sync(NOW, { env })).rejects.toThrow(/not trusted/);
});

test('doctor names the proxy and the least scopes', async () => {
  const [{ env }, proxy] = [await testWarehouse(), await testProxy({ login: LOGIN })];
  const [connection] = readConnections({ ...env, HTTPS_PROXY: `${IN_ADDRESS}@${proxy.host}` });
  const checks = await checkConnection(connection, [], { patience: HASTY, clock: Date.now, history: 'detailed' });
  expect(checks[0].message).toContain(`through the proxy ${proxy.host}, signed in with a token.`);
  expect(checks.at(-1)?.message).toContain('need sql for the tables, and clusters,jobs,');
});

test('a webhook is posted through the proxy, whose refusal shows neither secret', async () => {
  const [{ env }, proxy] = [await testWarehouse(), await testProxy({ login: LOGIN })];
  const chat = await outsideService(() => ({}));
  const post = (HTTPS_PROXY: string) =>
    postWebhook(
      { channel: 'slack', recipient: 'Slack', url: `${chat.origin}/hunter` },
      { text: 'é' },
      { ...env, HTTPS_PROXY },
    );
  await post(`${IN_ADDRESS}@${proxy.host}`);
  expect([chat.heard, proxy.targets.length]).toMatchObject([[{ path: '/hunter', fields: { text: 'é' } }], 1]);
  await expect(post(proxy.host)).rejects.toThrow(/^(?!.*hunter).*wants a user and password \(HTTP 407\)/);
});
