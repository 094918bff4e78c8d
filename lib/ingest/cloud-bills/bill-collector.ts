import type { BillPiece } from './assemble';
import type { BillRun } from './manifests';
import { Subjects } from './subjects';

/** Its name in the list of imports. A bill's rows are added up as they are read, and are no records. */
export const CLOUD_BILLS = { name: 'cloud.bills', kind: null } as const;

/** Gathers the bills in all the files of one import, since the parts of a delivery can be in any of them. */
export class BillCollector {
  readonly subjects = new Subjects();
  readonly pieces: BillPiece[] = [];
  /** The place, among the import's paths, of the one that is being read. */
  source = 0;
  /** By path: the run that a file is a part of, or null for a file that is not to be read. */
  readonly runs = new Map<string, BillRun | null>();
  private rows = 0;

  constructor(private readonly progress: (rows: number) => void = () => {}) {}

  noteRows(count: number): void {
    this.progress((this.rows += count));
  }
}
