import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDERS = ['app', 'db', 'jobs', 'lib'];
const FILES = [
  'next.config.js',
  'package-lock.json',
  'postcss.config.js',
  'scripts/build-cli.js',
  'scripts/build-paths.js',
  'scripts/bundled-licences.js',
  'scripts/cli-bundle.js',
  'tailwind.config.js',
];

// Each build empties this folder, so one that fails leaves no record.
const RECORD = '.next/built-from';

/** By content, since a checkout changes the times of files. */
function fingerprint() {
  const inFolders = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
  );
  const sources = [...FILES, ...inFolders].filter((file) => statSync(file).isFile() && !/\.test\.tsx?$/.test(file));
  const hash = createHash('sha256');
  for (const file of sources.sort()) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

export function recordBuild() {
  writeFileSync(RECORD, fingerprint());
}

export function isBuilt() {
  return existsSync('dist/cli.js') && existsSync(RECORD) && readFileSync(RECORD, 'utf8') === fingerprint();
}
