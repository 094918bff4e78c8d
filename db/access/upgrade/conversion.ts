import type { Store } from '../../store';

/** Moves the rows of an earlier format that one quick statement cannot, in steps that a kill does not undo. */
export interface Conversion {
  /** Reads after "Converting". Stores note it, so it never changes once released. */
  name: string;
  /** The format that needs it. */
  format: number;
  /**
   * Before that format's migration each becomes `old_TABLE`, with its row ids and its primary key but no named index.
   * They are dropped when the conversion is done.
   */
  tables: string[];
  /**
   * Gives the step, which is called in one transaction after another until it returns 0. It converts a few thousand
   * old rows, deletes them, and returns their number. So what is left says where to go on, and the space is used again.
   */
  prepare(store: Store): () => number;
}
