import { z } from 'zod';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';

export const LONGEST_TEXT = 255;

const text = (what: string) =>
  z.string().trim().min(1, `Enter ${what}.`).max(LONGEST_TEXT, `Keep ${what} to ${LONGEST_TEXT} characters.`);

const condition = z.discriminatedUnion('field', [
  z.object({ field: z.literal('tag'), key: text('the tag key'), pattern: text('what to match') }),
  z.object({ field: z.enum(['owner', 'workspace', 'name']), pattern: text('what to match') }),
]);

const rule = z.object({ team: text('a team'), conditions: z.array(condition).min(1, 'Enter what to match.') });

const split = z.object({
  /** The team whose cost is shared out. Null stands for spend without a team. */
  from: text('the shared team').nullable(),
  method: z.enum(['even', 'fixed', 'proportional']),
  /** With none, every team that has spend of its own in the month. Shares count for `fixed` only. */
  among: z.array(
    z.object({
      team: text('a team'),
      share: z.number('Give each team a share.').positive('Give each team a share above 0.'),
    }),
  ),
});

const valueMerge = z.object({
  key: text('the tag key'),
  from: text('the spelling to merge'),
  into: text('the spelling to keep'),
});

/** A team needs one only once it is renamed, merged or given a cost centre. */
const teamRecord = z.object({
  /** Its first name, then each later one. No other team may ever take one of them. */
  names: z.array(z.string().min(1)).min(1),
  name: z.string().min(1),
  /** Former names that no tag had when they were given up. A tag that takes one up later is another team's. */
  retired: z.array(z.string()),
  /** The name that it had until a new rule gave it another. */
  withoutRule: z.string().optional(),
  mergedInto: z.string().nullable(),
  costCentre: text('the cost centre').nullable(),
});

const schema = z.object({
  /** The first rule whose conditions all hold names the team. */
  rules: z.array(rule),
  /** Where no rule does, the value of this tag is the team. */
  fallbackTag: text('a tag key').nullable(),
  keyMerges: z.array(z.object({ from: text('the spelling to merge'), into: text('the spelling to keep') })),
  valueMerges: z.array(valueMerge),
  /** The merges that the keys of workloads were made under, which later ones must not move. Without it, all. */
  keyedMerges: z.array(valueMerge).optional(),
  splits: z.array(split),
  records: z.array(teamRecord).optional(),
});

export type TeamSettings = z.infer<typeof schema>;
export type TeamRule = z.infer<typeof rule>;
export type Condition = z.infer<typeof condition>;
export type TeamRecord = z.infer<typeof teamRecord>;
export type Split = z.infer<typeof split>;

export const TEAM_SETTINGS: StoredSetting<TeamSettings> = {
  key: 'teams',
  schema,
  fallback: { rules: [], fallbackTag: 'team', keyMerges: [], valueMerges: [], splits: [] },
};

/** The tag keys that all spend must carry. With none, it is the tag that names the team. */
export const REQUIRED_TAGS: StoredSetting<string[]> = {
  key: 'required-tags',
  schema: z.array(z.string().trim().min(1).max(255, 'Keep each tag key to 255 characters.')),
  fallback: [],
};
