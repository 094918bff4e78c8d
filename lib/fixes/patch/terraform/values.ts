// Follows `var.` and `local.` to where a value is written.
import type { Template } from '../code/definition';
import { Doubt, ifSure, orDoubt, spotText } from '../code/doubt';
import { findSetFromOutside, usesOf, type Reference } from '../code/references';
import type { Sources } from '../code/sources';
import { spotAt } from '../code/text';
import { attributeIn, blocksIn, type Block, type Expression, type HclFile, type ParseHcl } from './syntax';

/** A folder of Terraform files, with the variables of one environment. */
export interface Root {
  parse: ParseHcl;
  code: string[];
  /** In the order in which Terraform reads them. The last that sets a variable wins. */
  variableFiles: string[];
  /** Files of variables that a run may or may not be given. */
  optionalFiles: string[];
}

export interface Located {
  file: HclFile;
  expression: Expression;
  /** The references that led here. */
  via: Reference[];
}

const MOST_STEPS = 20;

export function readableCode(sources: Sources, { code, parse }: Pick<Root, 'code' | 'parse'>): HclFile[] {
  return code.flatMap((path) => ifSure(() => parsedCode(sources, path, parse)) ?? []);
}

function parsedCode(sources: Sources, path: string, parse: ParseHcl): HclFile {
  if (path.endsWith('.json')) throw new Doubt('Terraform in JSON is not read', { file: path, line: 1 });
  return sources.parsed(path, parse);
}

/** As far as it can be followed. */
export function followed(sources: Sources, root: Root, from: Located): Located {
  const { file, expression, via } = from;
  if (expression.is !== 'reference') return from;
  const [kind, name, ...fields] = expression.path;
  if (!name || (kind !== 'var' && kind !== 'local')) return from;
  const reference = { path: expression.path, at: () => spotAt(file, expression.start) };
  if (via.length > MOST_STEPS) throw new Doubt(`${kind}.${name} refers to itself`, reference.at());
  const found = kind === 'var' ? variableOf(sources, root, name) : localOf(sources, root, name);
  if (!found) throw new Doubt(`${kind}.${name} has no value in this folder`, reference.at());
  return fields.reduce(
    (holder, field) => {
      const within = holder.expression.is === 'object' && attributeIn(holder.expression.body.items, field);
      if (!within) throw new Doubt(`${expression.path.join('.')} is not written out`, reference.at());
      return followed(sources, root, { ...holder, expression: within.value });
    },
    followed(sources, root, { ...found, via: [...via, reference] }),
  );
}

type Written = Omit<Located, 'via'>;

type HclReference = HclFile['references'][number] & { file: HclFile };

function localOf(sources: Sources, root: Root, name: string): Written | null {
  const found = readableCode(sources, root).flatMap((file) =>
    blocksIn(file.items, 'locals').flatMap(({ body }) => writtenIn(file, body.items, name)),
  );
  return onlyOne(found, `local.${name}`);
}

export function declarationsOf(sources: Sources, root: Root, name: string): { file: HclFile; block: Block }[] {
  return readableCode(sources, root).flatMap((file) =>
    blocksIn(file.items, 'variable', name).map((block) => ({ file, block })),
  );
}

function variableOf(sources: Sources, root: Root, name: string): Written | null {
  const setIn = (path: string): Written[] => {
    if (path.endsWith('.json') && !sources.text(path).includes(`"${name}"`)) return [];
    const file = parsedCode(sources, path, root.parse);
    return writtenIn(file, file.items, name);
  };
  const defaults = declarationsOf(sources, root, name).flatMap(({ file, block }) =>
    writtenIn(file, block.body.items, 'default'),
  );
  const certain = root.variableFiles.flatMap(setIn).at(-1) ?? onlyOne(defaults, `var.${name}`);
  return onlyOne([...(certain ? [certain] : []), ...root.optionalFiles.flatMap(setIn)], `var.${name}`);
}

function writtenIn(file: HclFile, items: HclFile['items'], name: string): Written[] {
  const attribute = attributeIn(items, name);
  return attribute ? [{ file, expression: attribute.value }] : [];
}

function onlyOne([first, second]: Written[], name: string): Written | null {
  if (!first || !second) return first ?? null;
  const other = spotText(spotAt(second.file, second.expression.start));
  const reason = `${name} has a value here and another at ${other}, and which is deployed is not known`;
  throw new Doubt(reason, spotAt(first.file, first.expression.start));
}

/** Throws a doubt unless a change at the end of these references would reach nothing else, and would hold. */
export function requireSoleUse(sources: Sources, root: Root, via: Reference[]): void {
  for (const { path, at } of via) {
    const [kind, name = ''] = path;
    const files = root.code.map((each) => orDoubt(() => parsedCode(sources, each, root.parse)));
    const unread = files.find((file) => file instanceof Doubt);
    if (unread) {
      const where = unread.at ? spotText(unread.at) : 'another file';
      throw new Doubt(`${kind}.${name} may also be used in ${where}: ${unread.message}`, at());
    }
    const own = kind === 'var' ? declarationsOf(sources, root, name) : [];
    const validated = own.find(({ block }) => blocksIn(block.body.items, 'validation').length > 0);
    if (validated) {
      const reason = `var.${name} has a validation, which the new value may not pass`;
      throw new Doubt(reason, spotAt(validated.file, validated.block.start));
    }
    const uses = usesOf(
      readableCode(sources, root).flatMap(({ references }) => references),
      path,
    );
    if (uses.length > 1) {
      const other = uses.map((use) => spotText(use.at())).find((spot) => spot !== spotText(at()));
      throw new Doubt(`the value comes from ${path.join('.')}, which is also used at ${other ?? spotText(at())}`, at());
    }
    const outside = kind === 'var' && findSetFromOutside(sources, 'TF_VAR_', name);
    if (outside) throw new Doubt(`var.${name} is also given a value at ${spotText(outside)}`, at());
  }
}

export function templateOf(sources: Sources, root: Root, from: Located): Template {
  const found = ifSure(() => followed(sources, root, from));
  if (found?.expression.is === 'reference' && isUserName(found.expression.path)) return [{ gap: 'user' }];
  if (found?.expression.is === 'literal') return [String(found.expression.value ?? '')];
  // Few steps, since each may multiply the parts.
  if (found?.expression.is !== 'template' || found.via.length > 4) return [{ gap: 'unknown' }];
  return found.expression.parts.flatMap((expression) =>
    typeof expression === 'string' ? expression : templateOf(sources, root, { ...found, expression }),
  );
}

function isUserName([kind, type, , field = '']: string[]): boolean {
  return kind === 'data' && type === 'databricks_current_user' && ['alphanumeric', 'user_name'].includes(field);
}

/** What a run is given that goes into an expression, through any locals: variables, and the Terraform workspace. */
export function inputsOf(sources: Sources, root: Root, expression: Written): HclReference[] {
  const [pending, locals, inputs] = [[expression], new Set<string>(), [] as HclReference[]];
  for (const { file, expression: span } of pending) {
    for (const reference of file.references.filter(({ start }) => start >= span.start && start < span.end)) {
      const [kind, name = ''] = reference.path;
      if (kind === 'var' || kind === 'terraform') inputs.push({ ...reference, file });
      if (kind !== 'local' || locals.has(name)) continue;
      locals.add(name);
      const local = ifSure(() => localOf(sources, root, name));
      if (local) pending.push(local);
    }
  }
  return inputs;
}
