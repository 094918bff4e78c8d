import type { BillPiece } from './assemble';
import type { BillRun } from './manifests';
import { folderOf, isNumberedPart, stemOf } from './part-names';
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

  /** Whether a manifest lists the file, or it is numbered like a part that has been read. */
  isPart(path: string): boolean {
    const isSibling = (other: string): boolean => folderOf(other) === folderOf(path) && stemOf(other) === stemOf(path);
    // Spark leaves empty parts.
    const isNumbered = isNumberedPart(path) && stemOf(path) !== '';
    return Boolean(this.runs.get(path)) || (isNumbered && this.pieces.some((piece) => isSibling(piece.path)));
  }

  noteRows(count: number): void {
    this.progress((this.rows += count));
  }
}
