import { posix } from 'node:path';
import { groupBy } from '@/lib/base/collections';
import type { TerraformType } from '@/lib/model/place';
import {
  hostOf,
  isProductionName,
  nameFieldOf,
  wholeText,
  type Definition,
  type Environment,
  type Template,
} from '../code/definition';
import { Doubt, ifSure, orDoubt, spotText, type Spot } from '../code/doubt';
import { findSetFromOutside } from '../code/references';
import type { Sources } from '../code/sources';
import { readState, type StateResource } from '../code/state';
import { spotAt } from '../code/text';
import { blockSetting } from './settings';
import { attributeIn, blocksIn, type Block, type HclFile, type ParseHcl } from './syntax';
import { inputsOf, readableCode, templateOf, type Root } from './values';

const CODE = /\.tf(\.json)?$/;
const VARIABLES = /\.tfvars(\.json)?$/;
const READ_UNASKED = /(^terraform|\.auto)\.tfvars(\.json)?$/;
const OVERRIDE = /(^|[/_])override\.tf$/;
const STATE = /^(terraform\.tfstate\.d\/[^/]+\/)?terraform\.tfstate$/;

interface Project {
  folder: string;
  root: Root;
  environment: Environment | null;
  /** One for each Terraform workspace whose state is local. */
  states: StateResource[][];
  /** Where it is called as a module. */
  caller: Spot | null;
}

/** Every resource of these types in the folder, and the files that could not be read. */
export function terraformDefinitions(
  sources: Sources,
  parse: ParseHcl,
  types: TerraformType[],
): { definitions: Definition[]; unread: Doubt[] } {
  const { paths } = sources.folder;
  const folders = groupBy(
    paths.filter((path) => CODE.test(path)),
    posix.dirname,
  );
  const variables = groupBy(
    paths.filter((path) => VARIABLES.test(path)),
    (path) => nearestFolder(path, folders),
  );
  const callers = moduleCallers([...folders.values()].flatMap((code) => readableCode(sources, { code, parse })));
  const namesIn = (path: string): string[] =>
    ifSure(() => sources.parsed(path, parse).items.map(({ name }) => String(name))) ?? [];
  const definitions = [...folders].flatMap(([folder, code]) => {
    const states = paths
      .filter((path) => path.endsWith('.tfstate') && STATE.test(posix.relative(folder, path)))
      .map((path) => readState(sources, path));
    const files = [...(variables.get(folder) ?? []), ...(variables.get(null) ?? [])];
    return environmentsOf(folder, files, namesIn).flatMap(({ environment, ...given }) => {
      const project = {
        folder,
        root: { parse, code, ...given },
        environment,
        states,
        caller: callers.get(folder) ?? null,
      };
      return definitionsOf(sources, project, types);
    });
  });
  const unread = paths
    .filter((path) => path.endsWith('.tf'))
    .map((path) => orDoubt(() => sources.parsed(path, parse)))
    .filter((file) => file instanceof Doubt);
  return { definitions, unread };
}

/** Null for a file beside every root, which any of them may be given. */
function nearestFolder(path: string, folders: Map<string, unknown>): string | null {
  const parent = posix.dirname(path);
  if (folders.has(parent)) return parent;
  return parent === '.' ? null : nearestFolder(parent, folders);
}

function moduleCallers(files: HclFile[]): Map<string, Spot> {
  return new Map(
    files.flatMap((file) =>
      blocksIn(file.items, 'module').flatMap(({ start, body }) => {
        const source = attributeIn(body.items, 'source')?.value;
        if (source?.is !== 'literal' || !/^\.\.?(\/|$)/.test(String(source.value))) return [];
        return [
          [
            posix.join(posix.dirname(file.path), String(source.value), '.').replace(/\/$/, ''),
            spotAt(file, start),
          ] as const,
        ];
      }),
    ),
  );
}

/** A file of variables that is named for an environment, such as `prod.tfvars`, stands for one deployment of the folder. */
function environmentsOf(
  folder: string,
  files: string[],
  namesIn: (path: string) => string[],
): (Omit<Root, 'parse' | 'code'> & Pick<Project, 'environment'>)[] {
  const isUnasked = (path: string): boolean =>
    posix.dirname(path) === folder && READ_UNASKED.test(posix.basename(path));
  const isAuto = (path: string): number => Number(path.includes('.auto.'));
  const unasked = files.filter(isUnasked).sort((a, b) => isAuto(a) - isAuto(b));
  const others = files
    .filter((path) => !isUnasked(path) && !/\b(example|sample|template)s?\b/.test(posix.basename(path)))
    .map((path) => ({ path, production: isProductionName(posix.relative(folder, path)) }));
  const optionalFiles = others.filter(({ production }) => production === null).map(({ path }) => path);
  const named = others.flatMap(({ path, production }) =>
    production === null
      ? []
      : { environment: { name: path, mayBeProduction: production }, variableFiles: [...unasked, path], optionalFiles },
  );
  // Files that set the very same variables, such as `eu.tfvars` and `us.tfvars`, are not given to one run.
  const [names, otherNames] = new Set(optionalFiles.map((path) => namesIn(path).sort().join()));
  if (named.length === 0 && optionalFiles.length > 1 && names && otherNames === undefined) {
    return optionalFiles.map((path) => ({
      environment: { name: path, mayBeProduction: true },
      variableFiles: [...unasked, path],
      optionalFiles: [],
    }));
  }
  if (named.some(({ environment }) => environment.mayBeProduction)) return named;
  // Production may be what runs without a file of its own.
  const plain = named.length > 0 ? { name: 'a run without a file of variables', mayBeProduction: true } : null;
  return [...named, { environment: plain, variableFiles: unasked, optionalFiles }];
}

function definitionsOf(sources: Sources, project: Project, types: TerraformType[]): Definition[] {
  const { folder, root, environment } = project;
  const state = project.states.flat();
  const files = readableCode(sources, root);
  const textIn = (file: HclFile, { body }: Block, name: string): Template | null => {
    const expression = attributeIn(body.items, name)?.value;
    return expression ? templateOf(sources, root, { file, expression, via: [] }) : null;
  };
  const pathIn = ({ body }: Block, name: string): string | null => {
    const expression = attributeIn(body.items, name)?.value;
    return expression?.is === 'reference' ? expression.path.join('.') : null;
  };
  const all = (name: string, ...labels: string[]) =>
    files.flatMap((file) => blocksIn(file.items, name, ...labels).map((block) => ({ file, block })));
  const known = (template: Template | null): string | null => template && wholeText(template);
  const hosts = new Map(
    all('provider', 'databricks').map(({ file, block }) => {
      const alias = known(textIn(file, block, 'alias'));
      const isGiven = inputsIn(sources, root, { file, block }, 'host').some((it) => givenAt(sources, it.path));
      return [
        alias ? `databricks.${alias}` : 'databricks',
        isGiven ? null : hostOf(known(textIn(file, block, 'host'))),
      ];
    }),
  );
  const imports = groupBy(all('import'), ({ block }) => pathIn(block, 'to'));
  const common = { format: 'terraform' as const, project: folder, environment, metadataPaths: [] };

  return types.flatMap((type) => {
    const resources = all('resource', type.resource)
      .filter(({ file }) => !OVERRIDE.test(file.path))
      .map(({ file, block }): Definition => {
        const [, label = ''] = block.labels;
        const address = `${type.resource}.${label}`;
        const inState = state.filter((it) => !it.module && it.type === type.resource && it.name === label);
        return {
          ...{ ...common, type: type.resource, address, at: spotAt(file, block.start) },
          name: textIn(file, block, nameFieldOf(type.resource)) ?? [],
          host: hosts.get(pathIn(block, 'provider') ?? 'databricks') ?? null,
          ids: [
            ...(imports.get(address) ?? []).flatMap((it) => known(textIn(it.file, it.block, 'id')) ?? []),
            ...inState.flatMap(({ ids }) => ids),
          ],
          open(now) {
            const found = resourceIn(now, project, type.resource, label);
            return blockSetting({ sources: now, root, type }, found.file, found.block);
          },
          check(now, { fields }) {
            requireNoSideEffect(now, project, type, label, fields);
            requireNoUnseenDeployment(now, project, type.resource, label);
          },
        };
      });
    // A module's resources are known here only by their ids.
    const called = all('module').map(({ file, block }): Definition => {
      const [address, at] = [`module.${block.labels[0]}`, spotAt(file, block.start)];
      const isWithin = (module: string | null): boolean => `${module}.`.replace('[', '.').startsWith(`${address}.`);
      const refuse = (): never => {
        throw new Doubt(`it is made by ${address}, and modules are not patched`, at);
      };
      const ids = state.filter((it) => it.type === type.resource && isWithin(it.module)).flatMap(({ ids }) => ids);
      const name = textIn(file, block, nameFieldOf(type.resource)) ?? [];
      // With a gap, its name can explain a miss but never rival a resource's.
      return {
        ...common,
        type: type.resource,
        address,
        at,
        name: [...name, { gap: 'unknown' }],
        host: null,
        ids,
        open: refuse,
        check: refuse,
      };
    });
    return [...resources, ...called];
  });
}

function resourceIn(sources: Sources, project: Project, type: string, label: string): { file: HclFile; block: Block } {
  const [found, again] = readableCode(sources, project.root)
    .flatMap((file) => blocksIn(file.items, 'resource', type, label).map((block) => ({ file, block })))
    .sort((a, b) => Number(OVERRIDE.test(a.file.path)) - Number(OVERRIDE.test(b.file.path)));
  if (!found) throw new Doubt(`${type}.${label} could not be read back after the change`);
  const { file, block } = found;
  const refuse = (reason: string, offset = block.start): never => {
    throw new Doubt(reason, spotAt(file, offset));
  };
  if (again) refuse(`it is defined again at ${spotText(spotAt(again.file, again.block.start))}`);
  if (project.caller) refuse(`it is in a module, called at ${spotText(project.caller)}, and modules are not patched`);
  if (/(^|\/)_?modules\//.test(`${project.folder}/`)) refuse('it is in a module, and modules are not patched');
  const [each, count] = [attributeIn(block.body.items, 'for_each'), attributeIn(block.body.items, 'count')];
  if (each) refuse('for_each makes several resources of it', each.start);
  if (count && !/^(1|[^?]*\?\s*(1\s*:\s*0|0\s*:\s*1))$/.test(file.text.slice(count.value.start, count.value.end))) {
    refuse('count may make several resources of it', count.start);
  }
  return found;
}

function inputsIn(
  sources: Sources,
  root: Root,
  { file, block }: { file: HclFile; block: Block },
  field: string,
): ReturnType<typeof inputsOf> {
  const expression = attributeIn(block.body.items, field)?.value;
  return expression ? inputsOf(sources, root, { file, expression }) : [];
}

function givenAt(sources: Sources, [kind, name = '']: string[]): Spot | null {
  return kind === 'var' ? findSetFromOutside(sources, 'TF_VAR_', name) : null;
}

/** The folder shows one deployment of the resource, but its name or its state tells of more, production among them. */
function requireNoUnseenDeployment(sources: Sources, project: Project, type: string, label: string): void {
  const { root, states, environment, folder } = project;
  const resource = resourceIn(sources, project, type, label);
  const refuse = (reason: string, at: Spot): never => {
    throw new Doubt(`${reason}, so this code may also deploy a resource of which there is no evidence`, at);
  };
  const holders = states.filter((state) => state.some((it) => !it.module && it.type === type && it.name === label));
  if (holders.length > 1) refuse('several Terraform workspaces hold it', spotAt(resource.file, resource.block.start));
  // Files of variables, or a folder for each, show the environments.
  if (environment || isProductionName(folder) !== null) return;
  for (const { file, path, at, start, end } of inputsIn(sources, root, resource, nameFieldOf(type))) {
    const source = `its name comes from ${path.join('.')}`;
    if (path[0] === 'terraform') refuse(source, at());
    const outside = givenAt(sources, path);
    if (outside) refuse(`${source}, which is given a value at ${spotText(outside)}`, at());
    const expression = { is: 'reference' as const, path, start, end };
    const value = wholeText(templateOf(sources, root, { file, expression, via: [] })) ?? '';
    // A whole name such as `dev-shared` says nothing of other deployments.
    const isEnvironment = /^[a-z]+\d*$/i.test(value) || /env|stage/i.test(path.join('.'));
    if (isEnvironment && isProductionName(value) === false)
      refuse(`${source}, which names an environment outside production`, at());
  }
}

function requireNoSideEffect(
  sources: Sources,
  project: Project,
  type: TerraformType,
  label: string,
  fields: string[],
): void {
  const { file, block } = resourceIn(sources, project, type.resource, label);
  const names = fields.map((field) => type.blocks?.[field] ?? field);
  const isNamed = (text: string): string | undefined => names.find((name) => new RegExp(`^${name}\\b`).test(text));
  for (const { body } of blocksIn(block.body.items, 'lifecycle')) {
    const ignored = attributeIn(body.items, 'ignore_changes')?.value;
    const words = ignored ? file.text.slice(ignored.start, ignored.end).split(/[\s,["]+/) : [];
    if (ignored && words.some((word) => word === 'all' || isNamed(word))) {
      throw new Doubt('ignore_changes would keep Terraform from making the change', spotAt(file, ignored.start));
    }
  }
  for (const other of readableCode(sources, project.root)) {
    const outputs = blocksIn(other.items, 'output');
    for (const { path, start, end, at } of other.references) {
      if (path[0] !== type.resource || path[1] !== label) continue;
      if (outputs.some((output) => output.start < start && start < output.end)) continue;
      const name = isNamed(path[2] ?? other.text.slice(end, end + 100).replace(/^\[[^\]]*\]\./, ''));
      if (name) throw new Doubt(`this reads ${name} of ${type.resource}.${label}, and would change with it`, at());
    }
  }
}
