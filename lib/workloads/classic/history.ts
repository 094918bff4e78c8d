import { sum } from '@/lib/base/collections';
import { DAY, floorTo, type Period } from '@/lib/base/time';
import type { BillLine } from '@/lib/model/charge';
import type { Minutes } from '@/lib/model/minutes';
import type { ClusterRecord } from '@/lib/model/records';
import { ownWindow, WINDOW_DAYS, type Window } from '@/lib/model/window';
import type { ClassicWorkload } from '@/lib/model/workload';
import { lastChange } from './config';
import { minutesSince } from './minute-nodes';

/** Metrics that span less of the bill than this are a sample, not the history. */
const MEASURED_SHARE = 0.2;

/** The part of the window in which the settings that a rule reads were as they are now. */
export interface History extends Period {
  minutes: Minutes;
  bill: BillLine[];
  /** Multiplies an amount over its bill into an amount a month. */
  toMonthly: number;
  /** The same for an amount over its minutes, whose days may be fewer than the bill's. */
  minutesToMonthly: number;
  confidence: 'measured' | 'estimated';
}

export function historySince(
  workload: ClassicWorkload,
  window: Window,
  fields: readonly (keyof ClusterRecord)[],
): History {
  const changedAt = lastChange(workload, fields) ?? -Infinity;
  const start = Math.max(window.start, changedAt);
  const minutes = minutesSince(workload.minutes, start);
  const bill = workload.bill.filter((line) => line.end > start);
  // At least a day, or one busy hour after a change would stand for a month of them.
  const days = Math.min(ownWindow(window, workload).coveredDays, Math.max(1, (window.end - start) / DAY));
  const toMonthly = days ? WINDOW_DAYS / days : 0;

  const first = floorTo(minutes.time[0] ?? 0, DAY);
  const last = floorTo(minutes.time.at(-1) ?? 0, DAY) + DAY;
  const seen = sum(bill, (line) => (line.start >= first && line.start < last ? line.dbus : 0));
  const seenShare = seen > 0 ? seen / sum(bill, (line) => line.dbus) : 1;
  const confidence = minutes.length > 0 && seenShare >= MEASURED_SHARE ? 'measured' : 'estimated';
  return { start, end: window.end, minutes, bill, toMonthly, minutesToMonthly: toMonthly / seenShare, confidence };
}
