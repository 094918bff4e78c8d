import { forgetTables, readDescribedTables, saveTable } from '@/db/ingest/save-snapshots';
import { readSetting } from '@/db/settings';
import { formatCount } from '@/lib/base/format';
import { HOUR, MINUTE } from '@/lib/base/time';
import { describeTable, listTables } from '@/lib/ingest/databricks/describe-tables';
import { isTableFailure } from '@/lib/ingest/databricks/failures/warehouse-error';
import { UPKEEP_SCHEMAS } from '@/lib/ingest/databricks/schemas';
import type { Warehouse } from '@/lib/ingest/databricks/warehouse';
import type { JobContext } from '../run-job';

/** Each table takes three statements, and the warehouse bills for as long as they run. */
const DESCRIBED_EVERY_MS = 20 * HOUR;
const LONGEST_READING_MS = 5 * MINUTE;

/** Describes the tables of the listed schemas, those described longest ago first. */
export async function syncTables(
  { store, clock, report }: JobContext,
  warehouse: Warehouse,
  origin: string,
): Promise<void> {
  const readAt = clock();
  const known = readDescribedTables(store, origin);
  const present = new Set<string>();
  const due: string[] = [];
  for (const schema of readSetting(store, UPKEEP_SCHEMAS)) {
    try {
      for (const name of await listTables(warehouse, schema)) {
        present.add(name);
        if (readAt - (known.get(name) ?? -Infinity) >= DESCRIBED_EVERY_MS) due.push(name);
      }
    } catch (error) {
      if (!isTableFailure(error)) throw error;
      for (const name of known.keys()) if (name.startsWith(`${schema}.`)) present.add(name);
      report.notice(
        `The tables of ${schema} could not be listed. ${error.message} Check its name, and grant USE CATALOG, USE SCHEMA and SELECT.`,
      );
    }
  }

  const failures: string[] = [];
  for (const [done, name] of due.sort((a, b) => (known.get(a) ?? 0) - (known.get(b) ?? 0)).entries()) {
    if (clock() - readAt > LONGEST_READING_MS) {
      report.notice(`Left ${formatCount(due.length - done, 'table')} to be described by the next sync.`);
      break;
    }
    report.progress('Describing tables', done, due.length);
    try {
      const table = await describeTable(warehouse, name);
      if (table) saveTable(store, { ...table, detail: { ...table.detail, origin, readAt } });
    } catch (error) {
      if (!isTableFailure(error)) throw error;
      failures.push(`${name}. ${error.message}`);
    }
  }
  if (failures.length > 0)
    report.notice(`Could not describe ${formatCount(failures.length, 'table')}, such as ${failures[0]}`);
  forgetTables(
    store,
    [...known.keys()].filter((name) => !present.has(name)),
  );
}
