import { posix } from 'node:path';
import { groupBy } from '@/lib/base/collections';
import type { TerraformType } from '@/lib/model/place';
import { hostOf, nameFieldOf, wholeText, type Definition, type Template } from '../code/definition';
import { Doubt, ifSure, orDoubt, type Spot } from '../code/doubt';
import type { Sources } from '../code/sources';
import { readState } from '../code/state';
import { spotAt } from '../code/text';
import { environmentsOf, OVERRIDE, type Project } from './project';
import { givenAt, inputsIn, requireNoSideEffect, requireNoUnseenDeployment, resourceIn } from './safe-to-edit';
import { blockSetting } from './settings';
import { attributeIn, blocksIn, type Block, type HclFile, type ParseHcl } from './syntax';
import { readableCode, templateOf } from './values';

const CODE = /\.tf(\.json)?$/;
const VARIABLES = /\.tfvars(\.json)?$/;
const STATE = /^(terraform\.tfstate\.d\/[^/]+\/)?terraform\.tfstate$/;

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
