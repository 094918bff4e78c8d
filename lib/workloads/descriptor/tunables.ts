// The settings that bear on what a workload costs, in words. A name, a tag or an owner is none.
import { formatCount, formatNumber } from '@/lib/base/format';

/** By label. One without a value is not known, and is never taken for a change. */
export type Tunables = Record<string, string | null | undefined>;

/** Only the cloud's bill shows what a change of this one does. */
export const SPOT_TUNABLE = 'Spot';
/** A change of this one alters how many runs there are. */
export const SCHEDULE_TUNABLE = 'Schedule';

export function rangeWords(least: number | null, most: number | null): string | null {
  if (least === null || most === null) return null;
  return least === most ? formatNumber(most) : `${formatNumber(least)}–${formatNumber(most)}`;
}

/** Zero is none. */
export function timeoutWords(minutes: number | null): string | null {
  return minutes === null ? null : minutes === 0 ? 'off' : formatCount(minutes, 'minute');
}

export function switchWords(on: boolean | null): string | null {
  return on === null ? null : on ? 'on' : 'off';
}
