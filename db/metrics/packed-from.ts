import { z } from 'zod';
import type { StoredSetting } from '@/lib/settings/stored-setting';
import type { Instant } from '@/lib/time/day';
import { preparedOnce } from '../prepared';
import { readSetting } from '../settings/stored-settings';
import type { Store } from '../store';

/** The midnight from which metrics are packed. Null before the first analysis. */
export const PACKED_FROM: StoredSetting<Instant | null> = {
  key: 'minutes-packed-from',
  schema: z.number().nullable(),
  fallback: null,
};

const anyChange = preparedOnce((store) =>
  store.$client.prepare("select 1 from pending_changes where subject = 'minutes' limit 1"),
);

/** Whether the packs hold just what the source rows hold, from a midnight on. */
export function arePackedFrom(store: Store, start: Instant): boolean {
  return (readSetting(store, PACKED_FROM) ?? Infinity) <= start && !anyChange(store).get();
}
