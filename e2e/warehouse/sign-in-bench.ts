// Every identity service is a server on loopback, and every program a script in a folder of its own.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { SECRETS } from './gateway';
import { outsideService } from './outside-service';
import { syncBench } from './testing';
import { usageRow } from '../fixtures/bill';
import { scratchFolder } from '../fixtures/store';

export const NOW = '2026-03-16T08:00:00Z';
export const IDENTITY = 'secret-identity-token';
export const GOOD = SECRETS.token;

export async function signInBench(answer: Parameters<typeof outsideService>[0] = () => ({ access_token: GOOD })) {
  const bench = await syncBench({ 'billing.usage': [usageRow(10)] });
  const [idp, machine] = [await outsideService(answer), await outsideService(answer, 'http')];
  const { gateway } = bench.warehouse;
  const HOME = scratchFolder();
  gateway.federated.add(IDENTITY);
  const env = {
    ...bench.warehouse.env,
    DATABRICKS_TOKEN: '',
    HOME,
    PATH: HOME,
    // Each default address is replaced, whichever way is chosen.
    AZURE_AUTHORITY_HOST: idp.origin,
    AZURE_POD_IDENTITY_AUTHORITY_HOST: machine.origin,
    CLOUDSDK_API_ENDPOINT_OVERRIDES_IAMCREDENTIALS: `${idp.origin}/`,
    GCE_METADATA_HOST: new URL(machine.origin).host,
  };
  const file = (name: string, text: string): string => {
    writeFileSync(join(HOME, name), text, { mode: 0o755 });
    return join(HOME, name);
  };
  const sync = (more: object) => bench.sync(NOW, { env: { ...env, ...more } });
  return {
    ...{ bench, idp, machine, gateway, file, sync, env },
    host: env.DATABRICKS_HOST,
    github: {
      ACTIONS_ID_TOKEN_REQUEST_URL: `${idp.origin}/github?v=2`,
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'secret-runner',
    },
    program: (name: string, script: string) => file(name, `#!/bin/sh\necho "$*" >> "$HOME/calls"\n${script}\n`),
    calls: () => readFileSync(join(HOME, 'calls'), 'utf8').trim().split('\n'),
    async signsIn(more: object) {
      await sync(more);
      expect([bench.total().dbus, bench.notices]).toEqual([10, []]);
    },
  };
}
