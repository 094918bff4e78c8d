import type { Day, Instant } from '@/lib/base/time';

/** How far one connection has read one table. */
export interface Bookmark {
  /** Null until the table has been probed. */
  missingColumns: string[] | null;
  datedBy: string | null;
  /** The newest date read. All before it, less the overlap, is in the store, but for `history`. */
  newest: Instant | null;
  /** The mark of each hour or day as it was read, by its start. One whose mark is still the same is not read again. */
  marks?: Record<string, string>;
  /** Null once nothing is left of it. Absent until the first read has seen how far back the table goes. */
  history?: History | null;
}

/** The rows that a first sync leaves for later. */
export interface History {
  /** A midnight. They are dated before it, and it moves back as they are read. */
  before: Instant;
  /** Of the bill, once the warehouse has begun to sum them. */
  sums?: SumsProgress;
}

/** What is new for each run, as found over the whole bill. */
export interface RunSurvey {
  /** The keys of such tags. */
  runTags: string[];
  /** Job ids that have no definition, but more than one run. */
  recurringJobs: string[];
}

export interface SumsProgress extends RunSurvey {
  /** The days from this midnight on are summed. Null when all are. */
  from: Instant | null;
  /** The newest ingestion date, and the time, at which the sums last agreed with the source. */
  checked: { newest: Instant; allDaysAt: Instant } | null;
}

export const NO_BOOKMARK: Bookmark = { missingColumns: null, datedBy: null, newest: null };

/** Makes all that was read due again. The store still has it, so none of it becomes history that is missing. */
export function rewound({ history, newest }: Bookmark): Bookmark {
  if (history?.sums) return { ...NO_BOOKMARK, history: { ...history, sums: { ...history.sums, checked: null } } };
  return { ...NO_BOOKMARK, history: history ?? (newest === null ? history : null) };
}

/** A day on which the store's usage differed from the source's. The store's figures are from after the new fetch. */
export interface DayDifference {
  day: Day;
  /** `store-has-more`: the source has lost rows, which the store keeps. `differs`: the new fetch did not mend it. */
  outcome: 'repaired' | 'store-has-more' | 'differs';
  sourceRows: number;
  storedRows: number;
  /** Summed over all units, as a check only. */
  sourceQuantity: number;
  storedQuantity: number;
  rowsAdded: number;
}

export interface Reconciliation {
  checkedAt: Instant;
  /** Whether it took all days, or only the recent ones. */
  allDays: boolean;
  from: Day;
  /** The last ingestion day that counted. */
  cutoff: Day | null;
  daysChecked: number;
  differences: DayDifference[];
}

/** The midnight before which the store has neither all rows nor their sums. Null if there is none. */
export function unreadBefore(history: Bookmark['history']): Instant | null {
  if (!history || history.sums?.from === null) return null;
  return Math.min(history.before, history.sums?.from ?? Infinity);
}
