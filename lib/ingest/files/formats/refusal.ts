import { UserError } from '@/lib/base/errors';

interface FilePosition {
  file: string;
  /** As a spreadsheet numbers it, the header included. In JSON and Parquet, the number of the record. */
  row?: number;
  column?: string;
}

/** A file that cannot be imported. */
export class Refusal extends UserError {
  constructor({ file, row, column }: FilePosition, problem: string) {
    const place = [file, row !== undefined && `row ${row}`, column !== undefined && `column ${column}`];
    // Names come from the file, and must not move the cursor or restyle the terminal.
    super(`${place.filter(Boolean).join(', ')}: ${problem}`.replace(/\p{Cc}/gu, ' '));
  }
}

/** A file that is no export of ours at all. Among other files, in a folder or an archive, it is skipped. */
export class NotATable extends Refusal {}

/** For a file that cannot be done without. */
export function asRefusal({ message }: NotATable): Refusal {
  return Object.assign(new Refusal({ file: '' }, ''), { message });
}
