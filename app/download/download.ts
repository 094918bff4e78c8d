import type { Access } from '@/app/access/viewer';
import type { View } from '@/app/components/view';
import type { Store } from '@/db/store';
import type { DayRange, Month } from '@/lib/base/time';
import type { Role } from '@/lib/model/viewer';
import type { ExportTable } from '@/lib/reports/export/table';

/** A page's table as a file. It calls the page's query with the page's view, but takes every row. */
export interface Download {
  /** The least role, where its page asks for one. */
  role?: Role;
  /** The days or the month that it covers, for its file's name. Left out for a table of how things stand. */
  period?(store: Store, view: View): DayRange | Month | null;
  read(access: Access, view: View): ExportTable;
}

/** In place of a page's paging. */
export const EVERY_ROW = { limit: Number.MAX_SAFE_INTEGER, offset: 0 };
