// Runs before anything is installed, so it uses Node's own modules only.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { runOrExit, TO_STANDARD_ERROR } from './run.js';
import { isBuilt } from './sources.js';

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

export function ensureInstalled() {
  checkNodeVersion();
  if (!matchesLockFile()) {
    console.error('Installing packages. SQLite can take a few minutes to compile.');
    // The last two undo flags of an outer npm, which hands them down.
    runOrExit('npm ci --include=dev --no-audit --no-fund --no-global --no-dry-run', TO_STANDARD_ERROR);
  }
  // SQLite is compiled for one version of Node.
  const probe = spawnSync(process.execPath, ['-e', "new (require('better-sqlite3'))(':memory:')"]);
  if (probe.status !== 0) runOrExit('npm rebuild better-sqlite3', TO_STANDARD_ERROR);
}

export function ensureBuilt() {
  if (isBuilt()) return;
  console.error('Building Brickwatch, which takes a few minutes. This happens again only when its code changes.');
  runOrExit('npm run build', TO_STANDARD_ERROR);
}

function checkNodeVersion() {
  const oldest = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) >= 0) return;
  console.error(`Brickwatch needs Node.js ${oldest} or newer, and this is ${process.versions.node}.`);
  process.exit(1);
}

function matchesLockFile() {
  // npm writes this file last, so an install that was cut short has none.
  const record = 'node_modules/.package-lock.json';
  if (!existsSync(record)) return false;
  const installed = readJson(record).packages;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}
