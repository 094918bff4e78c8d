import { wildcard } from '@/lib/base/wildcard';
import { tagReader, type MergedTags, type TagReader } from './tag-reader';
import { teamDirectory } from './team-directory';
import type { Condition, TeamSettings } from './team-settings';

interface TeamClues {
  tags: Pick<MergedTags, 'get'>;
  owner: string | null;
  workspaceId: string;
  workspaceName: string | null;
  /** A function, since it may take a look-up that most rules do not need. */
  name(): string | null;
}

export interface Assignment {
  /** Its present name. */
  team: string;
  /** The id that the team has without merges. Keys of workloads rest on it. A share of shared cost has none. */
  origin?: string;
  /** The position of the rule that named the team. Null when the fallback tag did. */
  rule: number | null;
  /** It rests on a tag that the bill lacks. */
  inherited: boolean;
}

export function teamAssigner(settings: TeamSettings): (clues: TeamClues) => Assignment | null {
  const reader = tagReader(settings);
  const directory = teamDirectory(settings);
  const keyed = tagReader({ ...settings, valueMerges: settings.keyedMerges ?? settings.valueMerges });
  const rules = settings.rules.map(({ team, conditions }) => ({
    team: directory.nameOf(team),
    origin: directory.unmerged(team).id,
    tests: conditions.map((condition) => testOf(condition, reader)),
    tagKeys: conditions.flatMap((condition) => (condition.field === 'tag' ? [reader.keyOf(condition.key)] : [])),
  }));
  const fallbackKey = settings.fallbackTag === null ? null : reader.keyOf(settings.fallbackTag);
  return (clues) => {
    const position = rules.findIndex(({ tests }) => tests.every((test) => test(clues)));
    const rule = rules[position];
    if (rule) {
      const inherited = rule.tagKeys.some((key) => clues.tags.get(key)?.inherited);
      return { team: rule.team, origin: rule.origin, rule: position, inherited };
    }
    const tag = fallbackKey === null ? undefined : clues.tags.get(fallbackKey);
    if (fallbackKey === null || !tag) return null;
    const origin = directory.unmerged(directory.ofTag(keyed.valueOf(fallbackKey, tag.spelling))).id;
    const team = directory.nameOf(tag.value === tag.spelling ? directory.ofTag(tag.value) : tag.value);
    return { team, origin, rule: null, inherited: tag.inherited };
  };
}

/** The keys of the tags that the rules read, after merges. */
export function teamTagKeys(settings: TeamSettings): string[] {
  const conditions = settings.rules.flatMap((rule) => rule.conditions);
  const keys = conditions.flatMap((condition) => (condition.field === 'tag' ? condition.key : []));
  return keys.concat(settings.fallbackTag ?? []).map(tagReader(settings).keyOf);
}

function testOf(condition: Condition, reader: TagReader): (clues: TeamClues) => boolean {
  if (condition.field === 'tag') {
    const key = reader.keyOf(condition.key);
    const matches = wildcard(reader.valueOf(key, condition.pattern));
    return ({ tags }) => matches(tags.get(key)?.value);
  }
  const { field, pattern } = condition;
  const matches = wildcard(pattern);
  if (field === 'workspace') return ({ workspaceId, workspaceName }) => matches(workspaceId) || matches(workspaceName);
  return (clues) => matches(field === 'name' ? clues.name() : clues.owner);
}
