import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';
import { outsideService } from '@/e2e/warehouse/outside-service';
import { testProxy } from '@/e2e/warehouse/proxy';
import { testWarehouse } from '@/e2e/warehouse/testing';
import { providerOf } from './single-sign-on-options';

// The step of next-auth that hands our options to its OpenID client. The package does not export it.
const { openidClient } = createRequire(import.meta.url)('../../node_modules/next-auth/core/lib/oauth/client.js');

test("single sign-on reaches its provider through the proxy, and names the proxy's refusal", async () => {
  const [{ env }, proxy] = [await testWarehouse(), await testProxy({ login: 'me:hunter2' })];
  const idp = await outsideService(() => ({ issuer: idp.origin, token_endpoint: `${idp.origin}/token` }));
  const connect = (login: string) => {
    const settings = {
      BRICKWATCH_CA_FILE: env.BRICKWATCH_CA_FILE,
      HTTPS_PROXY: `${login}@${proxy.host}`,
      NO_PROXY: 'none',
    };
    for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
    const provider = providerOf({ issuer: idp.origin, clientId: 'a', clientSecret: 'b', groups: [] } as never);
    return openidClient({ provider });
  };
  await (await connect('me:hunter2')).grant({ grant_type: 'authorization_code', code: 'c' });
  expect(idp.heard.map(({ path }) => path)).toEqual(['/.well-known/openid-configuration', '/token']);
  expect(proxy.targets).toHaveLength(2);
  await expect(connect('me:hunter3')).rejects.toThrow(/^(?!.*hunter).*refused the user and password \(HTTP 407\)/);
});
