import { setFields, type Edit, type FieldValue } from '@/lib/model/edit';
import type { Place, TerraformType } from '@/lib/model/place';
import type { FixPlan } from '../plan/fix-plan';
import { identifier, quotedName } from '../plan/names';
import { fragmentOf, fragmentOfPlans, indented, mergeComment, type Fragment } from './fragment';

const MAPS = ['spark_conf', 'spark_env_vars', 'custom_tags', 'tags'];

export function terraformSnippet(plans: FixPlan[], { noun, terraform }: Place, name: string): string | null {
  if (!terraform) return null;
  const created = plans.flatMap(({ creates }) =>
    creates ? [...resourceOf(creates.id.idOf, creates.id.idOf.name, fragmentOf(creates.settings)), ''] : [],
  );
  const complete = plans.map((plan) => ({ ...plan, edits: keepingZeroWorkers(plan.edits, terraform) }));
  const changed = resourceOf(terraform, identifier(name, noun), fragmentOfPlans(complete));
  return [...created, mergeComment(noun, name), ...changed].join('\n');
}

function keepingZeroWorkers(edits: Edit[], type: TerraformType): Edit[] {
  return edits.flatMap((edit) => {
    if (edit.op === 'edit-entries') return { ...edit, edits: keepingZeroWorkers(edit.edits, type) };
    const isZero = edit.op === 'set' && edit.path[0] === 'num_workers' && edit.value === 0;
    return isZero ? [edit, ...setFields(type.zeroWorkersConf ?? {}, ['spark_conf'])] : edit;
  });
}

/** Terraform would run `${…}` and `%{…}`. */
export function hclString(text: string): string {
  // After another sign of its kind, the usual doubling is ambiguous.
  return quotedName(text).replace(/(\$+|%+)\{/g, (_, signs: string) =>
    signs.length === 1 ? `${signs}${signs}{` : `${signs.replaceAll('$', '\\u0024').replaceAll('%', '\\u0025')}{`,
  );
}

function resourceOf(type: TerraformType, name: string, fragment: Fragment): string[] {
  return block(`resource "${type.resource}" "${name}"`, linesOf(fragment, type));
}

function linesOf(fragment: Fragment, type: TerraformType, inMap = false): string[] {
  const nameOf = (key: string): string => (inMap ? hclString(key) : key);
  const width = Math.max(0, ...fragment.map((entry) => ('value' in entry ? nameOf(entry.key).length : 0)));
  return fragment.flatMap((entry) => {
    if ('note' in entry) return `# ${entry.note}`;
    if ('value' in entry) return `${nameOf(entry.key).padEnd(width)} = ${hclValue(entry.value)}`;
    if ('items' in entry) {
      return entry.items.flatMap((item) => block(type.blocks?.[entry.key] ?? entry.key, linesOf(item, type)));
    }
    // A warehouse's tags are blocks.
    const isMap = MAPS.includes(entry.key)
      ? entry.within.every((its) => 'value' in its)
      : inMap || !!type.objects?.includes(entry.key);
    return block(isMap ? `${nameOf(entry.key)} =` : entry.key, linesOf(entry.within, type, isMap));
  });
}

function block(head: string, lines: string[]): string[] {
  return [`${head} {`, ...indented(lines), '}'];
}

function hclValue(value: FieldValue): string {
  if (typeof value === 'object')
    return value.idOf ? `${value.idOf.resource}.${value.idOf.name}.id` : `var.${value.name}`;
  return typeof value === 'string' ? hclString(value) : String(value);
}
