'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, refuseIfStale, type ActionResult } from '@/app/components/action-result';
import { analyseAgain } from '@/app/following/followed-jobs';
import { changeSetting } from '@/db/settings';
import { UserError } from '@/lib/base/errors';
import { REQUIRED_TAGS } from '@/lib/cost/teams/team-settings';
import { RULES } from '@/lib/rules';
import { ALL_RULES, RULE_THRESHOLDS, withThresholds } from '@/lib/rules/engine/thresholds';

export async function saveThresholds(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Changed thresholds', form, () => {
    const rule = [ALL_RULES, ...RULES].find(({ id }) => id === fieldText(form, 'rule'));
    if (!rule) throw new UserError('There is no such rule. Reload the page.');
    changeSetting(store, RULE_THRESHOLDS, (stored) => {
      refuseIfStale(form, stored[rule.id]);
      return withThresholds(stored, rule, (name) => fieldText(form, name));
    });
    return analyseAgain(store);
  });
}

export async function saveRequiredTags(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Changed the required tags', form, () => {
    const keys = fieldText(form, 'tags')
      .split(',')
      .map((key) => key.trim());
    const once = new Map(keys.filter(Boolean).map((key) => [key.toLowerCase(), key]));
    changeSetting(store, REQUIRED_TAGS, (stored) => {
      refuseIfStale(form, stored);
      return [...once.values()];
    });
    return analyseAgain(store);
  });
}
