import type { FieldValue } from '@/lib/model/edit';
import type { Place } from '@/lib/model/place';
import type { FixPlan } from '../plan/fix-plan';
import { identifier, quotedName } from '../plan/names';
import { fragmentOfPlans, indented, mergeComment, type Fragment } from './fragment';

/** Words that some YAML readers take for a boolean or for null. */
const RESERVED = /^(y|n|yes|no|on|off|true|false|null)$/i;

export function bundleSnippet(plans: FixPlan[], { noun, bundle }: Place, name: string): string | null {
  if (!bundle) return null;
  const resource = { key: identifier(name, noun), within: fragmentOfPlans(plans) };
  const lines = linesOf([{ key: 'resources', within: [{ key: bundle, within: [resource] }] }]);
  return [mergeComment(noun, name), ...lines].join('\n');
}

/** A bundle would substitute `${…}`. */
function bundleString(text: string): string {
  return quotedName(text).replaceAll('${', () => '$${');
}

function linesOf(fragment: Fragment): string[] {
  return fragment.flatMap((entry) => {
    if ('note' in entry) return `# ${entry.note}`;
    const key = /^[a-z][\w.-]*$/i.test(entry.key) && !RESERVED.test(entry.key) ? entry.key : bundleString(entry.key);
    if ('value' in entry) return `${key}: ${yamlValue(entry.value)}`;
    return [`${key}:`, ...indented('items' in entry ? entry.items.flatMap(listItem) : linesOf(entry.within))];
  });
}

function listItem(item: Fragment): string[] {
  return linesOf(item).map((line, index) => `${index === 0 ? '-' : ' '} ${line}`);
}

function yamlValue(value: FieldValue): string {
  if (typeof value === 'object') return `\${var.${value.name}}`;
  return typeof value === 'string' ? bundleString(value) : String(value);
}
