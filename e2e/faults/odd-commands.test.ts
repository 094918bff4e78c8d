import { Command, CommanderError } from 'commander';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderOf } from '@/db/store';
import { COMMANDS } from '@/jobs/cli/commands';
import { loadRows } from '@/jobs/import/load-rows';
import { readSignInSettings } from '@/lib/access/sign-in-settings';
import { openMailServer } from '@/lib/alerts/mail/mail-server';
import { readWebhooks } from '@/lib/alerts/webhooks';
import { UserError } from '@/lib/base/errors';
import { readConnections } from '@/lib/ingest/databricks/connections';
import { readPatience } from '@/lib/ingest/databricks/patience';
import { PRICES, usageRow } from '../fixtures/bill';
import { fuzzRuns, sensibleOrOdd } from '../fixtures/odd-input';
import { scratchFolder, testContext } from '../fixtures/store';

/** Those that neither listen nor connect. */
const LOCAL_COMMANDS =
  'cost findings sizing review fix policy plan export export-queries import undo-import login-link backup restore erase'.split(
    ' ',
  );

const registrars = await Promise.all(
  Object.values(COMMANDS).flatMap((group) => Object.values(group).map((load) => load())),
);

function program(): Command {
  const root = new Command('brickwatch').exitOverride().configureOutput({ writeOut() {}, writeErr() {} });
  for (const register of registrars) register(root);
  return root;
}

function valuesFor(placeholder: string, choices?: string[]): fc.Arbitrary<string> {
  const byKind = /day/.test(placeholder)
    ? ['2026-02-10', '2026-03-01']
    : /email/.test(placeholder)
      ? ['finops@example.com']
      : null;
  // No argument can hold a NUL. Without separators, a path stays in the test's folder.
  return sensibleOrOdd(choices ?? byKind ?? ['1', '100', 'team', 'team=a']).map((text) =>
    text.replace(/[\0/\\]|\.\./g, '_'),
  );
}

test.each(LOCAL_COMMANDS)('%s runs, or refuses its arguments in words', async (name) => {
  const context = testContext();
  await loadRows(context, 'bill', { 'billing.usage': [usageRow(10)], 'billing.list_prices': PRICES });
  const home = process.cwd();
  process.chdir(scratchFolder());
  for (const key of Object.keys(process.env))
    if (/^(BRICKWATCH|DATABRICKS|SMTP)_/.test(key)) vi.stubEnv(key, undefined);
  vi.stubEnv('BRICKWATCH_DATA_DIR', folderOf(context.store));
  for (const method of ['log', 'error'] as const) vi.spyOn(console, method).mockReturnValue();
  vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => {
    process.chdir(home);
    vi.restoreAllMocks();
  });

  const { options, registeredArguments } = program().commands.find((command) => command.name() === name)!;
  const flags = options.map(({ long, flags: text, argChoices, required, optional, mandatory }) => {
    const given =
      required || optional ? valuesFor(text, argChoices).map((value) => [`${long}=${value}`]) : fc.constant([long!]);
    return mandatory ? given : fc.noBias(fc.oneof(fc.constant([]), given));
  });
  const operands = registeredArguments.map((argument) => valuesFor(argument.name(), argument.argChoices));
  const run = async (args: (string | string[])[]) => {
    const failure = await program()
      .parseAsync([name, ...args.flat()], { from: 'user' })
      .then(
        () => null,
        (error: unknown) => error,
      );
    if (failure && !(failure instanceof UserError || failure instanceof CommanderError)) throw failure;
  };
  await fc.assert(fc.asyncProperty(fc.tuple(...flags, ...operands), run), { ...fuzzRuns(25), endOnFailure: true });
  expect(context.store.$client.pragma('quick_check', { simple: true })).toBe('ok');
});

const SETTINGS = {
  DATABRICKS_HOST: ['https://dbc.example.com:443', 'dbc.example.com'],
  DATABRICKS_WAREHOUSE_ID: ['0123456789abcdef', ''],
  DATABRICKS_HTTP_PATH: ['/sql/1.0/warehouses/0123456789abcdef', ''],
  DATABRICKS_TOKEN: ['token', ''],
  DATABRICKS_CLIENT_ID: ['', 'id'],
  DATABRICKS_CLIENT_SECRET: ['', 'secret'],
  BRICKWATCH_CATALOG: ['system'],
  BRICKWATCH_TIMEOUT_SECONDS: ['60'],
  BRICKWATCH_HISTORY: ['summed', 'detailed'],
  BRICKWATCH_ALLOWED_DOMAINS: ['example.com, example.org'],
  BRICKWATCH_OIDC_ISSUER: ['https://login.example.com', ''],
  BRICKWATCH_OIDC_CLIENT_ID: ['id'],
  BRICKWATCH_OIDC_CLIENT_SECRET: ['secret'],
  BRICKWATCH_OIDC_VERIFIED_DOMAINS: ['example.com'],
  BRICKWATCH_MAIL_FROM: ['Brickwatch <finops@example.com>'],
  BRICKWATCH_WEBHOOKS: ['[{"service":"slack","url":"https://hooks.example.com/a","team":"a"}]'],
  SMTP_URL: ['smtps://user:password@mail.example.com:465'],
};

test('any environment is read, without connecting, or refused in words', () => {
  const folder = scratchFolder();
  const readers = [
    readConnections,
    readPatience,
    readSignInSettings,
    openMailServer,
    (env) => readWebhooks(env, folder),
  ];
  const environments = fc.record(
    Object.fromEntries(Object.entries(SETTINGS).map(([name, values]) => [name, sensibleOrOdd(values)])),
  );
  const readAll = (env: Record<string, string>) => {
    for (const read of readers) {
      try {
        read({ ...env, HOME: folder });
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        expect(error.message).toMatch(/[A-Z]+_[A-Z]+/);
      }
    }
  };
  fc.assert(fc.property(environments, readAll), fuzzRuns(500));
});
