import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Language, Parser } from 'web-tree-sitter';
import { hclParser, type ParseHcl } from './syntax';

const GRAMMAR = 'tree-sitter-hcl.wasm';

/** The build puts the grammar beside the command, since its package would install a native addon too. */
export async function loadHclParser(): Promise<ParseHcl> {
  const built = new URL(GRAMMAR, import.meta.url);
  const file = existsSync(built)
    ? built
    : createRequire(import.meta.url).resolve(`@tree-sitter-grammars/tree-sitter-hcl/${GRAMMAR}`);
  await Parser.init();
  return hclParser(new Parser(), await Language.load(readFileSync(file)));
}
