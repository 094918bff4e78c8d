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
}

export const NO_BOOKMARK: Bookmark = { missingColumns: null, datedBy: null, newest: null };

/** Makes all that was read due again. The store still has it, so none of it becomes history that is missing. */
export function rewound({ history, newest }: Bookmark): Bookmark {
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
