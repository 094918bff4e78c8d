import { statSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import type Database from 'better-sqlite3';

/** SQLite's own default, which no store changes. It would read the rest of a cut page as zeros. */
const PAGE_BYTES = 4096;

/** SQLite checks its own pages, and not the values in them. These carry a checksum of their own. */
const DEFLATED = [
  ['cloud_bill_days', 'lines'],
  ['cost_runs', 'packed'],
  ['pruned_days', 'hours'],
  ['pruned_days', 'lines'],
  ['workload_outlines', 'outline'],
];

/** These hold JSON that is long enough for whole pages to be nothing else. */
const JSON_COLUMNS = [
  ['context_shapes', 'context'],
  ['cost_cluster_days', 'lines'],
  ['cost_groups', 'attributes'],
  ['cost_tags', 'list'],
  ['findings', 'finding'],
  ['reviews', 'review'],
  ['run_families', 'grouping'],
  ['settings', 'value'],
  ['tag_bases', 'tags'],
  ['tag_sets', 'own'],
  // Up to format 2.
  ['usage_contexts', 'context'],
  ['workload_hours', 'hours'],
  ['workloads', 'report'],
];

/** As SQLite itself would report it, so that it is explained in the same words. */
export function damage(what: string): Error {
  return Object.assign(new Error(what), { code: 'SQLITE_CORRUPT' });
}

/** Quick, and without opening it: SQLite takes an empty file for a new database, and deletes the log beside it. */
export function refuseCutShort(file: string): void {
  const [size, logSize] = [file, `${file}-wal`].map((path) => statSync(path, { throwIfNoEntry: false })?.size);
  if (size === 0) throw damage('its file is empty');
  if (size === undefined && logSize) throw damage('its file is missing, though its log is there');
  if (size !== undefined && size % PAGE_BYTES !== 0) throw damage('its file is cut short, or is no database');
}

/** Reads every page of a store of any format, and throws at the first damage. `quick` leaves out the indexes' contents. */
export function checkEveryPage(client: Database.Database, depth: 'quick' | 'integrity' = 'integrity'): void {
  client.transaction(() => {
    const verdict = client.pragma(`${depth}_check(1)`, { simple: true }) as string;
    if (verdict !== 'ok') throw damage(`a page does not hold what it should (${verdict.split('\n').at(-1)})`);
    const has = client.prepare('select 1 from pragma_table_info(?) where name = ?');
    for (const [table, column] of JSON_COLUMNS.filter((names) => has.get(names))) {
      if (client.prepare(`select 1 from ${table} where not json_valid(${column})`).get())
        throw damage(`a row of ${table} cannot be read`);
    }
    for (const [table, column] of DEFLATED.filter((names) => has.get(names))) {
      for (const value of client.prepare<[], Buffer>(`select ${column} from ${table}`).pluck().iterate()) {
        if (!inflates(value)) throw damage(`a row of ${table} cannot be read`);
      }
    }
  })();
}

function inflates(value: Buffer): boolean {
  try {
    inflateSync(value);
    return true;
  } catch {
    return false;
  }
}
