import type { Definition } from './code/definition';
import { Doubt } from './code/doubt';
import type { Sources } from './code/sources';
import { Draft, isSame, type Step, type Written } from './draft';

/**
 * Writes new values under a bundle's target alone, for where the top level is also another target's. A target cannot
 * take a field away, so that goes from where it is written. One that overrode a variable would hide it.
 */
export function asOverride(definition: Definition, sources: Sources, written: Written[]): Sources {
  const { target } = definition;
  if (!target) throw new Doubt('it has no target');
  const resource = new Draft(definition, sources);
  if (written.some(({ path }) => resource.passesVariable(path))) throw new Doubt('no target can say that');
  for (const { path, to } of written) if (to === null) resource.remove(path);
  const draft = new Draft({ ...definition, open: target.open }, resource.sources);
  for (const { path, to } of written) {
    if (to === null || typeof to === 'symbol') continue;
    const own = path.reduce<Step[]>((holder, step, depth) => {
      if (typeof step === 'string') return [...holder, step];
      const entry = target.entryKeys[step.list];
      const name = entry && (resource.read([...path.slice(0, depth + 1), entry.field]) ?? entry.fallback);
      if (!entry || typeof name !== 'string') throw new Doubt(`a target cannot change one entry of ${step.list}`);
      const found = draft
        .entries(holder, step.list)
        .paths.find((its) => isSame(draft.read([...its, entry.field]), name));
      return found ?? draft.append(holder, step.list, { [entry.field]: name });
    }, target.path);
    draft.set(own, to);
  }
  return draft.sources;
}
