import { UserError } from '@/lib/base/errors';
import { placeOf, without } from '@/lib/base/settings/stored-setting';
import { withMerge, type Merge } from './merges';
import { withDraft, type RuleDraft } from './rule-draft';
import { tagReader } from './tag-reader';
import { lateTagName, newRecord, teamDirectory } from './team-directory';
import type { TeamEdit, TeamFacts } from './team-facts';
import { LONGEST_TEXT, type TeamRecord, type TeamRule, type TeamSettings } from './team-settings';

/** Names are trimmed, so no team has this one. */
const NO_TEAMS_NAME = ' ';

export function renaming(team: string, name: string): TeamEdit {
  return (settings, facts) => {
    requireTeam(settings, facts, team);
    if (name === team) return settings;
    const objection = objectionTo(settings, facts, team, name);
    if (objection) throw new UserError(objection);
    return withRecord(renamed(settings, facts, team, name), team, () => ({ withoutRule: undefined }));
  };
}

/** `from` may have no usage left, so that what still names it can be handed to a team that has. */
export function merging(from: string, into: string): TeamEdit {
  return (settings, facts) => {
    const { nameOf } = teamDirectory(settings);
    if (nameOf(from) === nameOf(into)) throw new UserError('Choose two different teams.');
    if (nameOf(from) !== from || !facts.holders.some(({ team }) => nameOf(team) === from))
      requireTeam(settings, facts, from);
    requireTeam(settings, facts, into);
    return withRecord(settings, from, () => ({ mergedInto: into }));
  };
}

export function unmerging(team: string): TeamEdit {
  return (settings) =>
    withRecord(settings, team, ({ mergedInto }) => {
      if (mergedInto === null) throw new UserError('Someone has undone this merge meanwhile. Reload the page.');
      return { mergedInto: null };
    });
}

export function settingCostCentre(team: string, costCentre: string | null): TeamEdit {
  return (settings) => {
    const { nameOf } = teamDirectory(settings);
    if (nameOf(team) !== team) throw new UserError(nowCalled(team, nameOf(team)));
    // A team without a cost centre takes that of one merged into it, so clearing it must clear theirs.
    const records = settings.records?.map((record) =>
      costCentre === null && nameOf(record.name) === team ? { ...record, costCentre } : record,
    );
    return withRecord({ ...settings, records }, team, () => ({ costCentre }));
  };
}

/** Where a whole team, and nothing else, gets a new name by the rule, that is a rename. */
export function savingRule(draft: RuleDraft, edited: string): TeamEdit {
  return (settings, facts) => {
    const { nameOf } = teamDirectory(settings);
    const { rules, place } = withDraft(settings.rules, draft, edited);
    const former = settings.rules[place]?.team;
    const giving = (team: string) => rules.map((rule, its) => (its === place ? { ...rule, team } : rule));
    // The name that it had is kept, so that undoing a merge gives the rule back to its own team.
    if (former !== undefined && nameOf(former) === draft.team) return { ...settings, rules: giving(former) };
    const [before, after] = [
      facts.teamsUnder(settings),
      facts.teamsUnder({ ...settings, rules: giving(NO_TEAMS_NAME) }),
    ];
    const [gone, another] = [...before.keys()].filter((team) => !after.has(team));
    const isWhole = gone !== undefined && another === undefined && before.get(gone) === after.get(NO_TEAMS_NAME);
    if (isWhole && gone !== draft.team && !objectionTo(settings, facts, gone, draft.team)) {
      const isItsRule = former !== undefined && nameOf(former) === gone;
      const changed = withRecord(renamed(settings, facts, gone, draft.team), gone, ({ withoutRule }) => ({
        withoutRule: isItsRule ? withoutRule : gone,
      }));
      return { ...changed, rules };
    }
    if (nameOf(draft.team) === draft.team) return { ...settings, rules };
    throw new UserError(`${nowCalled(draft.team, nameOf(draft.team))} Enter that name, or a new one.`);
  };
}

/** A team that was named after its last rule goes back to the name that it had. */
export function removingRule(entry: string): TeamEdit {
  return (settings, facts) => {
    const { unmerged } = teamDirectory(settings);
    const { name } = unmerged((settings.rules[placeOf(settings.rules, entry)] as TeamRule).team);
    const rest = { ...settings, rules: without(settings.rules, entry) };
    const earlier = settings.records?.find((record) => record.name === name)?.withoutRule;
    if (!earlier || rest.rules.some(({ team }) => unmerged(team).name === name)) return rest;
    if (objectionTo(rest, facts, name, earlier)) return rest;
    return withRecord(renamed(rest, facts, name, earlier), name, () => ({ withoutRule: undefined }));
  };
}

/** Two names that no such tag has, but rules give, are merged as teams. */
export function mergingSpellings(merge: Merge): TeamEdit {
  return (settings, facts) => {
    const { keyOf } = tagReader(settings);
    const { key, from, into } = merge;
    const teams = facts.teamsUnder(settings);
    const isTeamTag = settings.fallbackTag !== null && keyOf(key) === keyOf(settings.fallbackTag);
    const spellings = facts.valuesOf(key || from);
    const isInTags =
      key === '' ? spellings.length > 0 : spellings.some((it) => it.toLowerCase() === from.toLowerCase());
    if (!isInTags && into && teams.has(from))
      return (teams.has(into) ? merging(from, into) : renaming(from, into))(settings, facts);
    const merged = withMerge(settings, merge);
    if (!isInTags && ![...settings.keyMerges, ...settings.valueMerges].some((it) => it.from === from))
      throw new UserError(
        `No usage has ${key ? `“${from}” as its tag ${key}` : `the tag key “${from}”`}, and no team has that name.`,
      );
    if (!isTeamTag || teams.has(into)) return merged;
    // No team has the spelling that is kept: a rule may take the tag, or this is a rename.
    const [before, after] = [teamDirectory(settings), facts.teamsUnder(merged)];
    const taker = [...after].find(([team, cost]) => cost === (teams.get(team) ?? 0n) + (teams.get(from) ?? 0n));
    if (teams.has(from) && !after.has(from) && !after.has(into) && taker)
      return withRecord(merged, before.nameOf(into), ({ name }) => (name === taker[0] ? {} : { mergedInto: taker[0] }));
    const held = after.has(into) && facts.holders.find(({ team }) => team === into);
    if (held && teams.has(from)) throw new UserError(heldBy(into, held.holder));
    return merged;
  };
}

/** So that no later rename can take the name of a team that has gone, and with it what was closed under that name. */
export function withNamesKept(settings: TeamSettings, names: string[]): TeamSettings {
  return names.reduce((kept, name) => withRecord(kept, name, () => ({})), settings);
}

function objectionTo(settings: TeamSettings, facts: TeamFacts, team: string, name: string): string | null {
  if (name === '') return 'Enter the team’s name.';
  if (name.length > LONGEST_TEXT) return `Keep the name to ${LONGEST_TEXT} characters.`;
  const { nameOf, unmerged } = teamDirectory(settings);
  const teams = facts.teamsUnder(settings);
  if (unmerged(name).id === unmerged(team).id)
    return teams.has(lateTagName(name)) ? `A tag has taken up “${name}” since. Choose another name.` : null;
  if (teams.has(name)) return `“${name}” is another team. To make one of the two, merge them.`;
  if (nameOf(name) === team) return `“${name}” was merged into this team. Undo that, and merge them the other way.`;
  if (nameOf(name) !== name || settings.records?.some(({ names }) => names.includes(name)))
    return `“${name}” was the name of another team, and old links, budgets and leads still mean that one. Choose another name.`;
  const held = facts.holders.find((holder) => holder.team === name);
  return held ? heldBy(name, held.holder) : null;
}

function renamed(settings: TeamSettings, facts: TeamFacts, team: string, name: string): TeamSettings {
  const { fallbackTag, valueMerges } = settings;
  const isInTags =
    fallbackTag !== null &&
    (facts.valuesOf(fallbackTag).includes(team) || valueMerges.some(({ into }) => into === team));
  return withRecord(settings, team, ({ names, retired }) => ({
    name,
    names: [...new Set([...names, name])],
    retired: [...retired.filter((its) => its !== name), ...(isInTags ? [] : [team])],
  }));
}

function requireTeam(settings: TeamSettings, facts: TeamFacts, team: string): void {
  if (facts.teamsUnder(settings).has(team)) return;
  const present = teamDirectory(settings).nameOf(team);
  throw new UserError(present === team ? `There is no team “${team}”.` : nowCalled(team, present));
}

function withRecord(
  settings: TeamSettings,
  name: string,
  changesTo: (record: TeamRecord) => Partial<TeamRecord>,
): TeamSettings {
  const { records = [] } = settings;
  const record = records.find(({ names }) => names.includes(name)) ?? newRecord(name);
  return { ...settings, records: [...records.filter((its) => its !== record), { ...record, ...changesTo(record) }] };
}

const nowCalled = (name: string, present: string) => `“${name}” now counts as “${present}”.`;

const heldBy = (name: string, holder: string) =>
  `“${name}” has no usage, but is named by ${holder}, which would then reach this team. Change that first, or choose another name.`;
