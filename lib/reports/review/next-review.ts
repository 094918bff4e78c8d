import { z } from 'zod';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import { TOTAL_NAMES } from '@/lib/cost/totals';

export const MOST_CHOSEN_ACTIONS = 10;

const schema = z.object({
  /** Keys of actions, until a review is issued with them. Without any, it takes those worth most. */
  actions: z.array(z.string()).max(MOST_CHOSEN_ACTIONS, `Choose ${MOST_CHOSEN_ACTIONS} actions at most.`),
  /** For channels, and for readers who have not chosen a total of their own. */
  total: z.enum(TOTAL_NAMES, 'Choose a total from the list.'),
});

/** The server issues a review as soon as its week is complete, so people choose ahead. */
export const NEXT_REVIEW: StoredSetting<z.infer<typeof schema>> = {
  key: 'next-review',
  schema,
  fallback: { actions: [], total: 'list' },
};
