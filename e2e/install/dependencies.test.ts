import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { expect, test } from 'vitest';
import { COMPILED_IN } from '../../scripts/bundled-licences.js';
import { productSource } from '../fixtures/product-source';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const PEERS_OF_NEXT = ['react', 'react-dom'];
const IMPORT = /(?:^(?:import|export) (?!type )(?:[^;']*? from )?|\bimport\()'([^'.][^']*)'/gm;

test('the dependencies are the packages that the product imports, and no others', () => {
  const imported = [...productSource().matchAll(IMPORT)]
    .map(([, path]) => path!)
    .filter((path) => !path.startsWith('@/') && !isBuiltin(path))
    .map((path) => /^(@[^/]+\/)?[^/]+/.exec(path)![0]);
  const needed = new Set([...imported, ...PEERS_OF_NEXT].filter((name) => !COMPILED_IN.includes(name)));
  expect(Object.keys(dependencies).sort()).toEqual([...needed].sort());
});

test('Next.js is pinned, since a build runs only on the version that made it', () => {
  expect(dependencies.next).toMatch(/^\d+\.\d+\.\d+$/);
});

test('the lock file names no registry, and is one that `npm ci` takes on every platform', () => {
  const packages = Object.entries<{ resolved?: string; integrity?: string; optionalDependencies?: object }>(
    JSON.parse(readFileSync('package-lock.json', 'utf8')).packages,
  ).filter(([path]) => path !== '');
  // An entry without a checksum was written by hand, and the next `npm install` would drop it.
  expect(packages.filter(([, { resolved, integrity }]) => resolved || !integrity).map(([path]) => path)).toEqual([]);
  // npm leaves out an optional package that the registry lacks, and then refuses its own lock file.
  const optional = packages.flatMap(([, { optionalDependencies }]) => Object.keys(optionalDependencies ?? {}));
  expect(optional.filter((name) => !packages.some(([path]) => path.endsWith(`node_modules/${name}`)))).toEqual([]);
});
