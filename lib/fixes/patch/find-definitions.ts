import { formOf } from '@/lib/workloads/kinds';
import { fits, hostOf, type Definition, type Template } from './code/definition';
import { Doubt, spotText } from './code/doubt';
import type { WantedResource } from './request';

/** Old workspaces number their jobs from 1. An id this long is random, and no other workspace has it. */
const RANDOM_ID_DIGITS = 10;

export interface Match {
  /** One resource, in each environment that may be the workload's. */
  definitions: [Definition, ...Definition[]];
  by: 'deployment' | 'id' | 'name';
}

/** By id, else by the deployment that Databricks records, else by a name that nothing else has. Or it throws a doubt. */
export function findDefinitions(all: Definition[], resource: WantedResource): Match {
  const { workload, bundlePath, namesakes } = resource;
  const place = formOf(workload)?.place;
  const ofKind = all.filter(
    ({ type, format }) => type === (format === 'bundle' ? place?.bundle : place?.terraform?.resource),
  );
  const isHere = (definition: Definition): boolean | null => isInWorkspace(definition, resource);
  const named = ofKind.filter(({ name }) => name.length > 0 && fits(name, workload.name));
  const surely = named.filter(({ name }) => isSure(name));

  // A job's id is unique only within its workspace, so another name speaks against it.
  const isDisputed = (it: Definition): boolean =>
    workload.kind === 'job' &&
    !isHere(it) &&
    isSure(it.name) &&
    it.name.length > 0 &&
    !named.includes(it) &&
    workload.id.length < RANDOM_ID_DIGITS;
  const byId = ofKind.filter((it) => it.ids.includes(workload.id) && isHere(it) !== false && !isDisputed(it));
  if (byId.length > 0 && (bundlePath === null || byId.every(({ format }) => format === 'bundle'))) {
    const alsoNamed = byId.filter((it) => named.includes(it));
    return unshared(oneResource(alsoNamed.length > 0 ? alsoNamed : byId, 'id'), named, resource);
  }

  if (bundlePath !== null) {
    const deployed = ofKind.filter(({ metadataPaths }) => metadataPaths.some((path) => fits(path, bundlePath)));
    const [certain = [], possible = []] = [surely, named].map((some) => some.filter((it) => deployed.includes(it)));
    // A name that is all gaps finds nothing, but it is a rival to one that has some text.
    const found = certain.length > 0 ? certain : possible.some(({ name }) => hasText(name)) ? possible : [];
    const here = found.filter((it) => isHere(it) !== false);
    if (found.length > 0) return unshared(oneResource(here.length > 0 ? here : found, 'deployment'), named, resource);
    const reason =
      deployed.length > 0
        ? `the bundle that deployed it has no ${place?.noun} of that name`
        : `it was deployed by a bundle or target that is not in this folder (${bundlePath})`;
    throw new Doubt(reason, (deployed[0] ?? surely[0])?.at);
  }

  const [first] = surely;
  if (!first) throw notFound(named, place?.noun ?? 'resource');
  const possible = surely.filter((it) => isHere(it) !== false);
  if (possible.length === 0)
    throw new Doubt(`this has its name, but is deployed to another workspace, ${first.host}`, first.at);
  const unclaimed = possible.filter(({ ids }) => ids.length === 0);
  if (unclaimed.length === 0)
    throw new Doubt('this has its name, but its state or import block gives it another id', first.at);
  const here = unclaimed.filter(isHere);
  const match = oneResource(here.length > 0 ? here : unclaimed, 'name');
  if (namesakes === 'in-its-workspace' || (namesakes === 'in-other-workspaces' && here.length === 0)) {
    const where = namesakes === 'in-its-workspace' ? 'in its workspace' : 'in another workspace';
    throw new Doubt(
      `another ${place?.noun} ${where} has the same name, and this could be either`,
      match.definitions[0].at,
    );
  }
  return match;
}

/** An id or a deployment finds the code, but not whether a namesake, which may be production, comes from it too. */
function unshared(match: Match, named: Definition[], resource: WantedResource): Match {
  const { definitions, by } = match;
  const mayMakeAnother =
    definitions.length > 1
      ? resource.namesakes !== 'none'
      : by === 'deployment' && resource.namesakes === 'in-other-workspaces' && named.length === 1;
  const isLoose = (it: Definition): boolean =>
    it.environment?.mayBeProduction !== false && !isInWorkspace(it, resource);
  if (!mayMakeAnother || !definitions.some(isLoose)) return match;
  throw new Doubt(
    "another workload has the same name and may come from this code too. Write each environment's workspace host in the code",
    definitions[0].at,
  );
}

/** Null where that cannot be told. An Azure host holds its workspace's id. */
function isInWorkspace({ host }: Definition, { workload, workspaceUrl }: WantedResource): boolean | null {
  if (host === null) return null;
  const own = hostOf(workspaceUrl);
  if (host === own) return true;
  const id = /^adb-(\d+)\./.exec(host)?.[1];
  if (id === workload.workspaceId) return true;
  return own === null ? null : false;
}

/** A user's name is a sure gap only between fixed text, as in `[dev ann] etl`. */
function isSure(name: Template): boolean {
  const isText = (part: Template[number] | undefined): boolean => typeof part === 'string';
  return name.every(
    (part, index) =>
      typeof part === 'string' || (part.gap === 'user' && isText(name[index - 1]) && isText(name[index + 1])),
  );
}

function hasText(name: Template): boolean {
  return name.some((part) => typeof part === 'string' && /[\p{L}\p{N}]/u.test(part.replace('[dev ', '')));
}

function oneResource(found: Definition[], by: Match['by']): Match {
  const [first, ...rest] = found as Match['definitions'];
  const other = rest.find((it) => !isSameResource(it, first));
  if (other) throw new Doubt(`there are two candidates, this and ${spotText(other.at)}`, first.at);
  return { definitions: [first, ...rest], by };
}

export function isSameResource(a: Definition, b: Definition): boolean {
  return a.project === b.project && a.address === b.address;
}

function notFound(named: Definition[], noun: string): Doubt {
  const likely = named.find(({ name }) => hasText(name));
  if (likely?.address.startsWith('module.'))
    return new Doubt(`${likely.address} may make it, and modules are not patched`, likely.at);
  if (likely) return new Doubt('this may be it, but its name is an expression', likely.at);
  const unnamed = named.find(({ address }) => !address.startsWith('module.'));
  const hint = unnamed ? `, though the name of the one at ${spotText(unnamed.at)} is an expression` : '';
  return new Doubt(`no ${noun} in this folder has its id or its name${hint}`);
}
