'use server';

import { redirect } from 'next/navigation';
import { requireViewer, type Access } from '@/app/access/viewer';
import { attempt, fieldText, refuseIfStale, type ActionResult } from '@/app/components/action-result';
import { analyseAgain } from '@/app/following/followed-jobs';
import { changeTeams } from '@/db/access/teams/change-teams';
import { readTeamHolders } from '@/db/access/teams/team-holders';
import { readSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import { movedUp, without } from '@/lib/base/settings/stored-setting';
import { readDraft } from '@/lib/cost/teams/rule-draft';
import { savingSplit } from '@/lib/cost/teams/split-draft';
import { teamDirectory } from '@/lib/cost/teams/team-directory';
import {
  merging,
  mergingSpellings,
  removingRule,
  renaming,
  savingRule,
  settingCostCentre,
  unmerging,
} from '@/lib/cost/teams/team-edits';
import type { TeamEdit } from '@/lib/cost/teams/team-facts';
import { TEAM_SETTINGS, type Split } from '@/lib/cost/teams/team-settings';

/** Cost pages follow at once. Findings that change hands follow with a new analysis. */
function change(
  { store, ownStore }: Access,
  action: string,
  form: FormData,
  message: string,
  edit: TeamEdit,
): Promise<ActionResult> {
  return attempt(action, form, () => {
    const before = assignmentsOf(store);
    const outcomes = changeTeams(store, readTeamHolders(store, process.env, ownStore), edit);
    const said = [message, ...outcomes].join(' ').trim();
    return assignmentsOf(store) === before ? said : analyseAgain(store, said);
  });
}

/** All the settings that an analysis reads. */
function assignmentsOf(store: Store): string {
  const { rules, fallbackTag, keyMerges, valueMerges, records = [] } = readSetting(store, TEAM_SETTINGS);
  const named = records.filter(({ names, mergedInto }) => names.length > 1 || mergedInto !== null);
  const identities = named.map(({ name, mergedInto }) => [name, mergedInto]).sort();
  return JSON.stringify([rules, fallbackTag, keyMerges, valueMerges, identities]);
}

export async function saveTeam(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  const [team, name, costCentre] = [fieldText(form, 'team'), fieldText(form, 'name'), fieldText(form, 'costCentre')];
  return change(access, 'Changed a team', form, 'Saved.', (settings, facts) => {
    const stored = teamDirectory(settings).find(team);
    refuseIfStale(form, stored);
    const isSame = stored.costCentre === (costCentre || null);
    const charged = isSame ? settings : settingCostCentre(team, costCentre || null)(settings, facts);
    return name === team ? charged : renaming(team, name)(charged, facts);
  });
}

export async function mergeTeams(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  return change(access, 'Merged teams', form, 'Merged.', merging(fieldText(form, 'from'), fieldText(form, 'into')));
}

export async function undoTeamMerge(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  return change(access, 'Undid a merge of teams', form, 'The merge is undone.', unmerging(fieldText(form, 'team')));
}

export async function saveRule(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  const draft = readDraft((field) => fieldText(form, field));
  const result = await change(access, 'Saved a team rule', form, '', savingRule(draft, fieldText(form, 'edit')));
  return result?.ok ? redirect('/settings/teams') : result;
}

export async function moveRuleUp(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  return change(access, 'Moved a team rule up', form, '', (settings) => ({
    ...settings,
    rules: movedUp(settings.rules, fieldText(form, 'entry')),
  }));
}

export async function removeRule(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  return change(access, 'Removed a team rule', form, '', removingRule(fieldText(form, 'entry')));
}

export async function saveFallbackTag(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  const fallbackTag = fieldText(form, 'key') || null;
  return change(access, 'Changed the team tag', form, 'Saved.', (settings) => {
    refuseIfStale(form, settings.fallbackTag);
    return { ...settings, fallbackTag };
  });
}

export async function addMerge(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  const merge = { key: fieldText(form, 'key'), from: fieldText(form, 'from'), into: fieldText(form, 'into') };
  return change(access, 'Merged spellings', form, 'Merged.', mergingSpellings(merge));
}

export async function removeMerge(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  const list = fieldText(form, 'key') ? 'valueMerges' : 'keyMerges';
  return change(access, 'Removed a merge', form, '', (settings) => ({
    ...settings,
    [list]: without(settings[list], fieldText(form, 'entry')),
  }));
}

export async function saveSplit(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  // The setting's schema refuses any other method.
  const split = { from: fieldText(form, 'from') || null, method: fieldText(form, 'method') as Split['method'] };
  return change(access, 'Saved a split of shared cost', form, 'Saved.', savingSplit(split, fieldText(form, 'among')));
}

export async function removeSplit(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  return change(access, 'Removed a split of shared cost', form, '', (settings) => ({
    ...settings,
    splits: without(settings.splits, fieldText(form, 'entry')),
  }));
}
