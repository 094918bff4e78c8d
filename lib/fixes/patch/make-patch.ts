import { capitalised } from '@/lib/base/format';
import { formOf } from '@/lib/workloads/kinds';
import { quotedName } from '../plan/names';
import { hclString } from '../render/terraform';
import { bundleDefinitions } from './bundle/definitions';
import type { Definition } from './code/definition';
import { Doubt, ifSure, orDoubt, spotText, type Spot } from './code/doubt';
import { Sources, type Folder } from './code/sources';
import { spotAt } from './code/text';
import { fileDiff } from './diff';
import type { Written } from './draft';
import { findDefinitions, isSameResource, type Match } from './find-definitions';
import { patchChange } from './patch-change';
import type { PatchRequest, WantedChange, WantedResource } from './request';
import { terraformDefinitions } from './terraform/definitions';
import type { ParseHcl } from './terraform/syntax';

export interface PatchedChange {
  resource: WantedResource;
  change: WantedChange;
  address: string;
  foundBy: Match['by'];
  files: string[];
  written: Written[];
  /** The environments that get it, where that is more than the workload's own. */
  followers: string[];
}

export interface SkippedChange {
  resource: WantedResource;
  change: WantedChange;
  /** A sentence, which starts with the file and the line where there is one. */
  reason: string;
  at: Spot | null;
}

export interface FileChange {
  path: string;
  before: string;
  after: string;
}

export interface Patch {
  diff: string;
  files: FileChange[];
  patched: PatchedChange[];
  skipped: SkippedChange[];
  /** What could not be read, and so may hide a resource. */
  unread: string[];
}

/** Changes nothing: the new texts are in the result. */
export function makePatch({ resources }: PatchRequest, folder: Folder, parseHcl: ParseHcl): Patch {
  const original = new Sources(folder);
  const { definitions, unread } = definitionsIn(original, resources, parseHcl);
  const patched: PatchedChange[] = [];
  const skipped: SkippedChange[] = [];
  let sources = original;

  const matches = resources.map((resource) => ({
    resource,
    match: orDoubt(() => findDefinitions(definitions, resource)),
  }));
  for (const { resource, match: found } of matches) {
    const match =
      found instanceof Doubt
        ? located(found, resource, original, unread)
        : (rivalOf(resource, found, matches) ?? found);
    for (const change of resource.changes) {
      const { plan } = change;
      if (typeof plan === 'string') {
        skipped.push({ resource, change, reason: plan, at: null });
        continue;
      }
      const outcome = orDoubt(() => {
        if (match instanceof Doubt) throw match;
        const [own] = match.definitions;
        const others = definitions.filter((it) => isSameResource(it, own) && !match.definitions.includes(it));
        const made = patchChange(plan, sources, match.definitions, others);
        if (made.written.length === 0) throw new Doubt('the code has this change already', own.at);
        const entry = { resource, change, address: own.address, foundBy: match.by, ...made };
        return { ...entry, files: made.sources.changedSince(sources) };
      });
      if (outcome instanceof Doubt) skipped.push({ resource, change, reason: sentenceOf(outcome), at: outcome.at });
      else {
        const { sources: next, ...entry } = outcome;
        sources = next;
        patched.push(entry);
      }
    }
  }

  const files = sources
    .changedSince(original)
    .map((path) => ({ path, before: original.text(path), after: sources.text(path) }));
  const diff = files.map(({ path, before, after }) => fileDiff(path, before, after)).join('');
  return { diff, files, patched, skipped, unread: [...new Set(unread.map(sentenceOf))] };
}

/** For a resource that was not found, points to where its name is written all the same. */
function located(miss: Doubt, { workload: { name } }: WantedResource, sources: Sources, unread: Doubt[]): Doubt {
  if (miss.at) return miss;
  const textOf = (path: string): string => ifSure(() => sources.text(path)) ?? '';
  const hidden = unread.find(({ at }) => at && textOf(at.file).includes(name));
  if (hidden) return new Doubt(`its name is in this file, and ${hidden.message}`, hidden.at);
  for (const path of sources.folder.paths.filter((it) => /\.tf(vars)?(\.json)?$/.test(it))) {
    const text = textOf(path);
    const offset = text.indexOf(hclString(name));
    if (offset >= 0)
      return new Doubt(
        'its name is here, but no resource that can be patched has it: a module, for_each or an expression may pass it on',
        spotAt({ path, text }, offset),
      );
  }
  return miss;
}

/** Two users' copies of one development target, say, whose findings may ask for different things. */
function rivalOf(
  resource: WantedResource,
  { definitions }: Match,
  all: { resource: WantedResource; match: Match | Doubt }[],
): Doubt | null {
  const idOf = ({ workload }: WantedResource): string => `${workload.workspaceId} ${workload.id}`;
  const rival = all.find(
    (other) =>
      idOf(other.resource) !== idOf(resource) &&
      other.resource.changes.some(({ plan }) => typeof plan !== 'string') &&
      !(other.match instanceof Doubt) &&
      other.match.definitions.some((it) => definitions.includes(it)),
  );
  if (!rival) return null;
  const reason = `${quotedName(rival.resource.workload.name)} comes from the same code and has findings too. Name the keys of one of them`;
  return new Doubt(reason, definitions[0].at);
}

function definitionsIn(
  sources: Sources,
  resources: WantedResource[],
  parseHcl: ParseHcl,
): { definitions: Definition[]; unread: Doubt[] } {
  const places = [...new Set(resources.flatMap(({ workload }) => formOf(workload)?.place ?? []))];
  const found = [
    terraformDefinitions(
      sources,
      parseHcl,
      places.flatMap(({ terraform }) => terraform ?? []),
    ),
    bundleDefinitions(
      sources,
      places.flatMap(({ bundle, terraform }) => (bundle ? { bundle, terraform: terraform?.resource ?? null } : [])),
    ),
  ];
  return { definitions: found.flatMap((it) => it.definitions), unread: found.flatMap((it) => it.unread) };
}

function sentenceOf({ at, message }: Doubt): string {
  return `${at ? `${spotText(at)}: ${message}` : capitalised(message)}.`;
}
