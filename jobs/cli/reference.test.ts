import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { productSource } from '@/e2e/fixtures/product-source';
import { createProgram } from './program';

const REFERENCE = readFileSync('docs/commands.md', 'utf8');
const SETTING = /\b(?:(?:BRICKWATCH|DATABRICKS|SMTP)_[A-Z_]*[A-Z]|PORT)\b/g;
/** The reference names these, but nobody should put them in `.env`. */
const HANDED_TO_PAGES = ['BRICKWATCH_INSTALL_DIR', 'BRICKWATCH_SERVING'];
const OF_THE_TESTS = 'BRICKWATCH_CHROMIUM';
const PART_OF_A_SKU = 'DATABRICKS_STORAGE';

const settingsIn = (text: string): string[] =>
  [...new Set(text.match(SETTING))].filter((name) => name !== PART_OF_A_SKU).sort();

function settingsOfProduct(): string[] {
  // These are read by the ends of their names.
  const signIn = readFileSync('lib/access/sign-in-settings.ts', 'utf8').matchAll(/\btext\('([A-Z_]+)'\)/g);
  return settingsIn([productSource(), ...[...signIn].map(([, end]) => `BRICKWATCH_OIDC_${end}`)].join('\n'));
}

const { commands } = await createProgram();

test('the reference has each command with its flags, and no others', () => {
  const rows = REFERENCE.split(/^## /m)[1]!.matchAll(/^\| `([a-z-]+)[^|]*\|([^|]*)\|/gm);
  const documented = [...rows].map(([, name, flags]) => [name, (flags!.match(/--[a-z-]+/g) ?? []).sort()]);
  const actual = commands.map((its) => [its.name(), its.options.map(({ long }) => long).sort()]);
  expect(Object.fromEntries(documented)).toEqual(Object.fromEntries(actual));
});

test('the reference has the JSON of each command that prints some', () => {
  const json = /^## JSON$[^]*?^## /m.exec(REFERENCE)![0];
  const printers = commands.filter(({ options }) => options.some(({ long }) => long === '--json'));
  const names = printers.map((command) => command.name());
  expect(names.filter((name) => !RegExp(`^// ${name}:|^\\|[^|]*\`${name}\``, 'm').test(json))).toEqual([]);
});

test('the reference and .env.example have each setting, and no others', () => {
  const settings = settingsOfProduct();
  expect(settingsIn(REFERENCE)).toEqual([...settings, OF_THE_TESTS].sort());
  expect(settingsIn(readFileSync('.env.example', 'utf8'))).toEqual(
    settings.filter((name) => !HANDED_TO_PAGES.includes(name)),
  );
});
