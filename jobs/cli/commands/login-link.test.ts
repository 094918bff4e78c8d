import { dirname } from 'node:path';
import { Command } from 'commander';
import { afterEach, expect, test, vi } from 'vitest';
import { listUsers } from '@/db/access/users';
import { saveSetting } from '@/db/settings';
import { folderOf } from '@/db/store';
import { testContext } from '@/e2e/fixtures/store';
import { IS_DEMO } from '@/lib/demo/settings';
import { loginLinkCommand } from './login-link';

afterEach(() => vi.unstubAllEnvs());

test('the demo’s store gets no dead link, and the folder with the accounts is named', async () => {
  const { store } = testContext();
  saveSetting(store, IS_DEMO, true);
  vi.stubEnv('BRICKWATCH_DATA_DIR', folderOf(store));
  const program = new Command().exitOverride();
  loginLinkCommand(program);
  await expect(program.parseAsync(['login-link', 'me@example.com'], { from: 'user' })).rejects.toThrow(
    `BRICKWATCH_DATA_DIR=${dirname(folderOf(store))}`,
  );
  expect(listUsers(store)).toEqual([]);
});
