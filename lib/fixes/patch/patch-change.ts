// One change, whole or not at all.
import { applyPlan } from './apply-plan';
import { GROUP, type Definition, type Layer } from './code/definition';
import { Doubt, ifSure, orDoubt } from './code/doubt';
import type { Sources } from './code/sources';
import { Draft, isSame, pathText, type Held, type Step, type Written } from './draft';
import { asOverride } from './override';
import type { PatchPlan } from './request';

/**
 * In a bundle, a new field goes in the target, else beside the one that it replaces at the top level. Where that would
 * reach a target that must not change, the new values override the old.
 */
type Way = Layer | 'override';

export interface ChangeMade {
  sources: Sources;
  /** Empty where the code has the change already. */
  written: Written[];
  /** The other environments that get it too. */
  followers: string[];
}

/**
 * `candidates` are the environments of which the workload may be, and `others` the resource's remaining ones. Throws a
 * doubt unless the change is the same for every candidate.
 */
export function patchChange(
  plan: PatchPlan,
  sources: Sources,
  candidates: [Definition, ...Definition[]],
  others: Definition[],
): ChangeMade {
  const [first, ...rest] = candidates;
  const attempt = (definition: Definition): ChangeMade => {
    const tried = (way: Way): ChangeMade => patchIn(definition, way, plan, sources, others, candidates);
    const near = orDoubt(() => tried('target'));
    if (!(near instanceof Doubt)) return near;
    const other = definition.target && (ifSure(() => tried('top')) ?? ifSure(() => tried('override')));
    if (other) return other;
    throw near;
  };
  const made = attempt(first);
  for (const other of rest) {
    const its = ifSure(() => attempt(other));
    if (its && its.sources.changedSince(made.sources).length + made.sources.changedSince(its.sources).length === 0)
      continue;
    const both = `${first.environment?.name} and ${other.environment?.name}`;
    throw new Doubt(`there are two candidates, ${both}, and the change is not the same for both`, first.at);
  }
  return made;
}

function patchIn(
  definition: Definition,
  way: Way,
  plan: PatchPlan,
  sources: Sources,
  others: Definition[],
  candidates: Definition[],
): ChangeMade {
  const inPlace = new Draft(definition, sources, way === 'top' ? 'top' : 'target');
  const misgiving = applyPlan(plan, inPlace, new Draft(definition, sources));
  const { written } = inPlace;
  if (inPlace.sources.changedSince(sources).length === 0) return { sources, written: [], followers: [] };
  if (misgiving) throw misgiving;
  const draft = way === 'override' ? inPlace.movedTo(asOverride(definition, sources, written)) : inPlace;
  const files = draft.sources.changedSince(sources);

  const fields = written.map(({ path: [step = ''] }) => (typeof step === 'string' ? step : step.list));
  definition.check(draft.sources, { fields, files });
  for (const file of files) {
    if (sources.folder.isUntrackedVariables(file)) {
      throw new Doubt('git does not track this file, so a pull request would lack its change', { file, line: 1 });
    }
    const link = sources.folder.linkTo(file);
    if (link) throw new Doubt(`the link ${link} leads to this file, so something else may read it`, { file, line: 1 });
  }
  requireWorkable(definition, draft);
  const followers = others.flatMap((other) => (follows(other, definition, sources, draft) ? other : []));
  const named = [...followers, ...(candidates.length > 1 ? candidates : [])];
  return { sources: draft.sources, written, followers: named.flatMap(({ environment }) => environment?.name ?? []) };
}

/** Whether another environment gets the change too. Throws a doubt where it must not, or would get only a part. */
function follows(other: Definition, own: Definition, sources: Sources, draft: Draft): boolean {
  const [was, now] = [new Draft(other, sources), new Draft(other, draft.sources)];
  const reached = draft.written.find(({ path }) => heldBy(was, path) !== heldBy(now, path));
  if (!reached) return false;
  const name = other.environment?.name;
  if (other.environment?.mayBeProduction !== false) {
    const evidence = own.environment
      ? `the evidence is of ${own.environment.name} alone`
      : 'there is no evidence of it';
    throw new Doubt(`${name} shares this setting, and ${evidence}. Give each its own value`, reached.at);
  }
  // New values in place of old ones can be overridden one by one. A field that comes or goes needs the rest to agree.
  if (draft.written.some(({ from, to }) => from === null || to === null)) {
    const ownBefore = new Draft(own, sources);
    const isPartial = draft.written.find(({ path }) => heldBy(now, path) !== heldBy(draft, path));
    const differs =
      isPartial?.path ??
      [...draft.consulted].find(
        (path) => heldBy(was, path) !== heldBy(ownBefore, path) && heldBy(now, path) !== heldBy(draft, path),
      );
    if (differs)
      throw new Doubt(
        `${name} has its own ${pathText(differs.slice(-1))}, and would get only part of the change`,
        now.spotOf(differs),
      );
  }
  requireWorkable(other, now, draft.written);
  return true;
}

/** As text, to compare. What cannot be read is the same wherever it stays in one place. */
function heldBy(draft: Draft, path: Step[]): string {
  const held = orDoubt(() => draft.read(path));
  if (held !== GROUP) return held instanceof Doubt ? held.message : String(held);
  // A target may have only a part of a group, and take the rest from the top level.
  const names = ifSure(() => draft.namesIn(path)) ?? [];
  return JSON.stringify(names.sort().map((name) => [name, heldBy(draft, [...path, name])]));
}

/** Settings that the edits leave at odds with each other. */
function requireWorkable({ type, environment }: Definition, draft: Draft, written = draft.written): void {
  const read = (...path: Step[]): Held => ifSure(() => draft.read(path));
  const refuse = (reason: string, path: Step[]): never => {
    throw new Doubt(`${environment ? `in ${environment.name}, ` : ''}${reason}`, draft.spotOf(path));
  };
  for (const { path, to } of written) {
    const [holder, name] = [path.slice(0, -1), String(path.at(-1))];
    const range = /^(?:min|max)_(workers|num_clusters)$/.exec(name)?.[1];
    const [least, most] = range ? [read(...holder, `min_${range}`), read(...holder, `max_${range}`)] : [null, null];
    if (least !== null && most !== null && Number(String(least)) > Number(String(most)))
      refuse(`min_${range} would be above max_${range}`, path);
    const isSingleNode = (): boolean =>
      isSame(read(...holder, 'spark_conf', 'spark.databricks.cluster.profile'), 'singleNode');
    if (type === 'databricks_pipeline' && name === 'num_workers' && to === 0 && !isSingleNode()) {
      refuse("Terraform leaves out a pipeline's num_workers of 0, and the pipeline would then autoscale", path);
    }
  }
}
