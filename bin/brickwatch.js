#!/usr/bin/env node
import { existsSync } from 'node:fs';
import module, { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const cli = new URL('../dist/cli.js', import.meta.url);

/** What npm lets pass with a warning at most, and what would otherwise end in a stack trace. */
function findFault() {
  const [node, oldest] = [process.versions.node, require('../package.json').engines.node.replace('>=', '')];
  if (node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
    return `Brickwatch needs Node.js ${oldest} or newer, and this is ${node}.`;
  }
  if (!existsSync(cli)) return 'Brickwatch is not built yet. Run "npm ci && npm run build" in its folder.';
  try {
    const Database = require('better-sqlite3');
    new Database(':memory:').close();
    return null;
  } catch (error) {
    return [
      `SQLite is not installed for Node.js ${node}: ${error.message.split('\n')[0].replace(/ Tried:$/, '')}`,
      'Run "npm rebuild better-sqlite3" where you installed Brickwatch.',
      'If npm holds back install scripts, first run "npm approve-scripts better-sqlite3".',
    ].join('\n');
  }
}

const fault = findFault();
if (fault) {
  console.error(fault);
  process.exitCode = 1;
} else {
  // From Node.js 22 on, compiled code is kept in the temporary folder, and later commands start sooner.
  module.enableCompileCache?.();
  await import(cli.href);
}
