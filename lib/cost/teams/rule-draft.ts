import { UserError } from '@/lib/base/errors';
import { identityOf, placeOf } from '@/lib/base/settings/stored-setting';
import type { Condition, TeamRule } from './team-settings';

export const DRAFT_FIELDS = ['team', 'tagKey', 'tagValue', 'owner', 'workspace', 'name'] as const;

/** A rule as its form holds it. An empty field sets no condition. */
export type RuleDraft = Record<(typeof DRAFT_FIELDS)[number], string>;

export function readDraft(textOf: (field: string) => string): RuleDraft {
  return Object.fromEntries(DRAFT_FIELDS.map((field) => [field, textOf(field).trim()])) as RuleDraft;
}

export function draftOf({ team, conditions }: TeamRule): RuleDraft {
  const draft = { ...readDraft(() => ''), team };
  for (const condition of conditions) {
    if (condition.field === 'tag') Object.assign(draft, { tagKey: condition.key, tagValue: condition.pattern });
    else draft[condition.field] = condition.pattern;
  }
  return draft;
}

/** In place of the rule that it edits, or else last. */
export function withDraft(rules: TeamRule[], draft: RuleDraft, edited: string): { rules: TeamRule[]; place: number } {
  const rule = ruleOf(draft);
  const place = edited ? placeOf(rules, edited) : rules.length;
  const twin = rules.findIndex(
    (other, its) => its !== place && identityOf(other.conditions) === identityOf(rule.conditions),
  );
  if (twin >= 0) throw new UserError(`Rule ${twin + 1} has these conditions already. Edit that one.`);
  return { rules: rules.toSpliced(place, 1, rule), place };
}

function ruleOf(draft: RuleDraft): TeamRule {
  if (!draft.team) throw new UserError('Name the team.');
  if (draft.tagValue && !draft.tagKey) throw new UserError('Enter the tag key that the value belongs to.');
  const conditions: Condition[] = draft.tagKey
    ? [{ field: 'tag', key: draft.tagKey, pattern: draft.tagValue || '*' }]
    : [];
  for (const field of ['owner', 'workspace', 'name'] as const)
    if (draft[field]) conditions.push({ field, pattern: draft[field] });
  if (conditions.length === 0) throw new UserError('Enter a tag, an owner, a workspace or a name to match.');
  return { team: draft.team, conditions };
}

export function describeRule({ conditions }: TeamRule): string {
  return conditions
    .map((one) => `${one.field === 'tag' ? `tag ${one.key}` : one.field} is ${one.pattern}`)
    .join(' and ');
}
