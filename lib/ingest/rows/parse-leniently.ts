import type { RecordKind, Records } from '@/lib/model/records';
import { checkPlausible } from './plausible';
import { FieldError, Row, type Cells } from './row';
import type { SourceTable } from './source-table';

/** Leaves out the rows that cannot be understood, so that one odd row does not block every later sync. */
export function parseLeniently<Kind extends RecordKind>(table: SourceTable<Kind>, rows: Cells[]): Records[Kind][] {
  return rows.flatMap((cells) => {
    try {
      const records = table.parse(new Row(cells));
      // An event of the future lies outside every window, so no clock is needed.
      for (const record of records) checkPlausible(table.kind, record, Infinity);
      return records;
    } catch (error) {
      if (error instanceof FieldError) return [];
      throw error;
    }
  });
}
