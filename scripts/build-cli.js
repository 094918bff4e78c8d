import { copyFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { CLI_BUNDLE } from './cli-bundle.js';

// Chunks are named by their content, so old ones would pile up and be packed.
rmSync('dist', { recursive: true, force: true });

await build({
  ...CLI_BUNDLE,
  entryPoints: { cli: 'jobs/cli/main.ts', 'render-pages': 'jobs/server/render-pages.ts' },
  outdir: 'dist',
});

// Its package is not installed with Brickwatch, since it brings a native addon that `patch` has no use for.
copyFileSync('node_modules/@tree-sitter-grammars/tree-sitter-hcl/tree-sitter-hcl.wasm', 'dist/tree-sitter-hcl.wasm');
