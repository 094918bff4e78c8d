import { deflateSync, inflateSync } from 'node:zlib';
import type { CostGroup } from '@/lib/cost/cost-group';
import { ERASURES, withStandIns, type Erasure } from '@/lib/model/stand-in';
import { keyStem, runNameStem } from '@/lib/workloads/job/run-names';
import { submittedRunsId } from '@/lib/workloads/job/submitted-runs';
import { rehashErasedTags } from '../ingest/tag-sets';
import { changeSetting } from '../settings';
import { inTransaction, type Store } from '../store';

/** Rows that are about the person, and go. Everywhere else the stand-in takes their place. */
const OWN_ROWS = ['users.email', 'sign_in_links.email', 'outbox.recipient', 'told_news.recipient'];

const ZLIB_FIRST_BYTE = 0x78;
const ZLIB_HEADER_DIVISOR = 31;

const TEXT_COLUMNS = `
  select tables.name "table", columns.name "column" from sqlite_master tables, pragma_table_info(tables.name) columns
  where tables.type = 'table' and tables.name not like 'sqlite%' and lower(columns.type) not in ('integer', 'real')`;

/**
 * Takes addresses out of every table, whatever tables there are, all or nothing, and notes them so that no load brings
 * them back. Returns the number of values changed. Call it under the data lock, and compact the store afterwards.
 * `record` writes its audit event in the same transaction.
 */
export function eraseAddresses(store: Store, erasures: Erasure[], record?: () => void): number {
  const client = store.$client;
  const rewrite = rewriter(store, erasures);
  client.function('erased', { deterministic: true }, (value: unknown) => rewriteValue(value, rewrite));
  // Found before the write lock is taken, since this reads every row.
  const found = client
    .prepare<[], { table: string; column: string }>(TEXT_COLUMNS)
    .all()
    .map(({ table, column }) => {
      const suspect = `typeof("${column}") = 'blob' or instr("${column}", '@') or instr("${column}", '%40') or instr("${column}", 'runs')`;
      const search = `select rowid from "${table}" where (${suspect}) and erased("${column}") is not null`;
      return { table, column, rowIds: client.prepare(search).pluck().all() };
    });
  return inTransaction(store, () => {
    client.pragma('defer_foreign_keys = ON');
    for (const { table, column, rowIds } of found) {
      // Where an address is a key, its stand-in may have a row from an earlier erasure.
      const update = `update or replace "${table}" set "${column}" = coalesce(erased("${column}"), "${column}") where rowid = ?`;
      const remove = `delete from "${table}" where rowid = ? and erased("${column}") is not null`;
      const statement = client.prepare(OWN_ROWS.includes(`${table}.${column}`) ? remove : update);
      for (const rowId of rowIds) statement.run(rowId);
    }
    rehashErasedTags(store);
    changeSetting(store, ERASURES, (noted) => [
      ...noted,
      ...erasures.filter(({ hash }) => !noted.some((known) => known.hash === hash)),
    ]);
    record?.();
    return found.reduce((sum, { rowIds }) => sum + rowIds.length, 0);
  });
}

/** Submitted runs are keyed by who runs them. Their key changes everywhere at once, so their findings keep their life. */
function rewriter(store: Store, erasures: Erasure[]): (text: string) => string {
  const mask = (text: string): string => withStandIns(text, erasures);
  const submitted = `select attributes from cost_groups where attributes ->> '$.resource.submitted'`;
  const newIds = new Map<string, string>();
  const note = (identity: string | null, name: string): void => {
    for (const stemOf of [runNameStem, keyStem]) {
      const id = submittedRunsId(identity ?? '', stemOf(name));
      if (!newIds.has(id)) newIds.set(id, submittedRunsId(mask(identity ?? ''), stemOf(mask(name))));
    }
  };
  const runs = 'select identity, example from run_forms join run_families on run_families.id = family_id';
  for (const [identity, name] of store.$client.prepare<[], [string, string]>(runs).raw().iterate())
    note(identity, name);
  // The rollups also know the runs of pruned days.
  for (const json of store.$client.prepare<[], string>(submitted).pluck().iterate()) {
    const { owner, resource } = JSON.parse(json) as CostGroup;
    note(owner, resource?.name ?? '');
  }
  return (text) => mask(text).replace(/runs[0-9a-f]{12}/g, (id) => newIds.get(id) ?? id);
}

/** Null when it stays as it is. */
function rewriteValue(value: unknown, rewrite: (text: string) => string): string | Buffer | null {
  const text = Buffer.isBuffer(value) ? inflated(value) : value;
  if (typeof text !== 'string') return null;
  const rewritten = rewrite(text);
  if (rewritten === text) return null;
  return Buffer.isBuffer(value) ? deflateSync(rewritten) : rewritten;
}

/** Blobs hold either deflated text or numbers. */
function inflated(blob: Buffer): string | null {
  // Each failed attempt holds its memory until the search is over.
  if (blob[0] !== ZLIB_FIRST_BYTE || blob.length < 2 || blob.readUInt16BE() % ZLIB_HEADER_DIVISOR !== 0) return null;
  try {
    return inflateSync(blob).toString();
  } catch {
    return null;
  }
}
