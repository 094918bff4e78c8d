import { groupBy } from '@/lib/base/collections';
import { isCopy, type Edit, type FieldPath, type FieldValue, type SettingsCopy } from '@/lib/model/edit';
import type { FixPlan } from '../plan/fix-plan';
import { quotedName } from '../plan/names';

/** Part of a resource's settings, to merge by hand. */
export type Fragment = (({ key: string } & Held) | { note: string })[];

type Held = { value: FieldValue } | { within: Fragment } | { items: Fragment[] };

export function fragmentOfPlans(plans: FixPlan[]): Fragment {
  return merged(plans.flatMap(fragmentOfPlan));
}

/** Each key once, as YAML demands. */
function merged(fragment: Fragment): Fragment {
  return [...groupBy(fragment, (entry) => ('key' in entry ? entry.key : entry)).values()].map((same) =>
    same.reduce((earlier, entry) => {
      if ('items' in earlier && 'items' in entry) return { ...entry, items: [...earlier.items, ...entry.items] };
      if (!('within' in earlier && 'within' in entry)) return entry;
      return { ...entry, within: merged([...earlier.within, ...entry.within]) };
    }),
  );
}

function fragmentOfPlan({ edits, part }: FixPlan): Fragment {
  if (!part) return fragmentOf(edits);
  const { field, shared, users, of } = part;
  const held = { key: field, within: fragmentOf(edits) };
  if (!of) return [{ key: shared.list, items: [[held, { note: 'Under the key that it has now' }]] }];
  const [{ list, key }, value] = 'shared' in of ? [shared, of.shared] : [users, of.user];
  return [{ key: list, items: [[{ key, value }, held]] }];
}

/** Those that can be written down without the present settings at hand. */
export function unconditional(edits: Edit[]): Exclude<Edit, { op: 'precondition' | 'replace-text' }>[] {
  return edits.flatMap((edit) =>
    edit.op === 'precondition' || edit.op === 'replace-text' || ('when' in edit && edit.when) ? [] : edit,
  );
}

/** A removal becomes a note, since an empty map in its place would wipe the other entries if it were pasted. */
export function fragmentOf(all: Edit[]): Fragment {
  const edits = unconditional(all);
  const removed = edits.filter(({ op }) => op === 'remove').map(({ path }) => path);
  const removals = [...groupBy(removed, (path) => (path.length > 1 ? path[0] : null))].map(([field, paths]) => {
    const names = paths.map((path) => (field ? quotedName(path.slice(1).join('.')) : path[0])).join(', ');
    return { note: `Remove${field ? ` from ${field}` : ''}, if set: ${names}` };
  });
  const kept = edits.flatMap((edit) => (edit.op === 'remove' ? [] : { path: edit.path, held: heldBy(edit) }));
  return [...nested(kept), ...removals];
}

function heldBy(edit: Exclude<Edit, { op: 'precondition' | 'replace-text' | 'remove' }>): Held {
  if ('value' in edit) return { value: edit.value };
  if (edit.op === 'put-entries') {
    return { items: edit.entries.map((its) => Object.entries(its).map(([key, value]) => ({ key, ...held(value) }))) };
  }
  const { which } = edit;
  const changes = fragmentOf(edit.edits);
  if (typeof which === 'string') return { items: [[...changes, { note: `In ${which}` }]] };
  return { items: which.names.map((value) => [{ key: which.key, value }, ...changes]) };
}

function held(value: FieldValue | SettingsCopy): Held {
  return isCopy(value)
    ? { within: [...fragmentOf(value.known), ...value.byHand.map((note) => ({ note }))] }
    : { value };
}

function nested(fields: { path: FieldPath; held: Held }[], depth = 0): Fragment {
  return [...groupBy(fields, ({ path }) => path[depth] ?? '')].flatMap(([key, group]) =>
    (group.at(-1) ?? group[0]).path.length > depth + 1
      ? { key, within: nested(group, depth + 1) }
      : merged(group.map((field) => ({ key, ...field.held }))),
  );
}

export function mergeComment(noun: string, name: string): string {
  return `# Merge into the ${noun} ${quotedName(name)}. Keep every setting and map entry not named here.`;
}

export function indented(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
