import { toSnakeCase } from 'drizzle-orm/casing';
import { z } from 'zod';
import { messageOf } from '@/lib/base/errors';
import { formatCount } from '@/lib/base/format';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import type { Instant } from '@/lib/base/time';
import { isMinuteKind } from '@/lib/ingest/minutes/sample';
import { BOUNDS, checkPlausible, hasPeriod, latestTime, LONGEST_PERIOD, type Bound } from '@/lib/ingest/rows/plausible';
import type { RecordKind } from '@/lib/model/records';
import { setAsideRows } from '../schema/loads';
import { readSetting, saveSetting } from '../settings';
import { inTransaction, type Store } from '../store';
import { removeImplausibleMinutes } from './implausible-minutes';
import type { RowKind } from './record-tables';
import { recountTotals } from './record-totals';
import { StoredRows, type RowVersion } from './stored-rows';

/** Loads check their own rows, so the stored ones are looked through once. */
const ROWS_CHECKED: StoredSetting<boolean> = { key: 'rows-checked', schema: z.boolean(), fallback: false };

/** Sets aside what an earlier release let in, and says what went. Needs the data lock. */
export function removeImplausibleRows(store: Store, now: Instant): string[] {
  if (areRowsChecked(store)) return [];
  return inTransaction(store, () => {
    saveSetting(store, ROWS_CHECKED, true);
    return (Object.keys(BOUNDS) as RecordKind[]).flatMap(
      (kind) => (isMinuteKind(kind) ? removeImplausibleMinutes(store, kind, now) : removeFrom(store, kind, now)) ?? [],
    );
  });
}

export function areRowsChecked(store: Store): boolean {
  return readSetting(store, ROWS_CHECKED);
}

function removeFrom(store: Store, kind: RowKind, now: Instant): string | null {
  const rows = new StoredRows(store, kind);
  const bounds: Bound[] = BOUNDS[kind] ?? [];
  const isOut = ({ field, least, most }: Bound): string =>
    `"${toSnakeCase(field)}" not between ${least} and ${most === 'present' ? latestTime(now) : most}`;
  const faults = bounds.map(isOut);
  if (hasPeriod(kind)) faults.push(`"end" - start not between 0 and ${LONGEST_PERIOD}`);
  const found = rows.prepared(`select rowid from ${rows.table} where ${faults.join(' or ')}`);
  const rowIds = found.pluck().all() as number[];
  if (rowIds[0] === undefined) return null;

  const example = describe(rows, rows.read(rowIds[0]).version, now);
  for (const rowId of rowIds) {
    const { version } = rows.read(rowId);
    const row = JSON.stringify(version, (_, value) => (typeof value === 'bigint' ? String(value) : value));
    store.insert(setAsideRows).values({ kind, row }).run();
    rows.noteVersion(version);
    rows.prepared('delete from row_claims where kind = ? and row_id = ?').run(kind, rowId);
    rows.prepared(`delete from ${rows.table} where rowid = ?`).run(rowId);
  }
  rows.saveChanges();
  recountTotals(store, kind);
  return `Set aside ${formatCount(rowIds.length, 'stored row')} of ${rows.table} that cannot be true, such as ${example}`;
}

function describe(rows: StoredRows, version: RowVersion, now: Instant): string {
  const ids = rows.fields
    .filter(({ column }) => column.endsWith('_id') && typeof version[column] === 'string' && version[column] !== '')
    .map(({ column }) => `${column} ${version[column]}`);
  const name = `that with ${ids.join(', ') || 'no id'}`.replace(/\p{Cc}/gu, ' ');
  try {
    checkPlausible(
      rows.kind,
      Object.fromEntries(rows.fields.map(({ field, column }) => [field, version[column]])),
      now,
    );
    return `${name}.`;
  } catch (error) {
    return `${name}: ${messageOf(error)}`;
  }
}
