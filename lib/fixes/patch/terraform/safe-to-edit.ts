// Finds a resource again, and refuses one whose edit might reach further than the evidence does.
import type { TerraformType } from '@/lib/model/place';
import { isProductionName, nameFieldOf, wholeText } from '../code/definition';
import { Doubt, spotText, type Spot } from '../code/doubt';
import { findSetFromOutside } from '../code/references';
import type { Sources } from '../code/sources';
import { spotAt } from '../code/text';
import { OVERRIDE, type Project } from './project';
import { attributeIn, blocksIn, type Block, type HclFile } from './syntax';
import { inputsOf, readableCode, templateOf, type Root } from './values';

export function resourceIn(
  sources: Sources,
  project: Project,
  type: string,
  label: string,
): { file: HclFile; block: Block } {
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

export function inputsIn(
  sources: Sources,
  root: Root,
  { file, block }: { file: HclFile; block: Block },
  field: string,
): ReturnType<typeof inputsOf> {
  const expression = attributeIn(block.body.items, field)?.value;
  return expression ? inputsOf(sources, root, { file, expression }) : [];
}

export function givenAt(sources: Sources, [kind, name = '']: string[]): Spot | null {
  return kind === 'var' ? findSetFromOutside(sources, 'TF_VAR_', name) : null;
}

/** The folder shows one deployment of the resource, but its name or its state tells of more, production among them. */
export function requireNoUnseenDeployment(sources: Sources, project: Project, type: string, label: string): void {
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

export function requireNoSideEffect(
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
