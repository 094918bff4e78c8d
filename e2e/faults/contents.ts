import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { openStore } from '@/db/access/open-store';
import { readCostWithCloud } from '@/db/cost/cloud-cost';
import { readCostReport } from '@/db/cost/cost-report';
import { readCloudLines, readDeliveriesInForce } from '@/db/ingest/cloud-bills';
import { countedAs } from '@/db/scope';
import { backupsFolder } from '@/db/store-files';
import { speltOutRows } from '@/e2e/fixtures/spelt-out-rows';
import { CLOUD_APART } from '@/lib/cost/counting';

/** The logs of attempts, and numbers that are handed out in order of arrival. Cost and cloud bills are compared through their reports. */
const SKIPPED_TABLES =
  /^(runs|imports|row_claims|sqlite_sequence|usage_contexts|context_shapes|tag_\w+|(cost|cloud)_\w+|cloud_\w+)$/;
const SKIPPED_COLUMNS =
  /^(\w+\.load_id|minute_packs\.loads|sync_tables\.rows_added|(outbox|finding_events)\.id|outbox\.attempts)$/;
const QUERIES = {
  sync_connections: `select key, synced_at, error, reconciliation ->> 'differences' from sync_connections`,
  record_totals: 'select * from record_totals where rows > 0',
  // History that has all been read leaves an empty note, or none. The join's fingerprint holds ids of deliveries.
  settings: `select * from settings where (key, value) <> ('unread-history', '""') and key not like 'cost-%'
    and key <> 'cloud-joined-with'`,
};

/** Every other table, whatever tables there are, as sorted lines. Long tables are given as a digest. */
export function contentsOf(folder: string) {
  const store = openStore(folder);
  const client = store.$client;
  try {
    const tables = client.prepare<[], string>(`select name from sqlite_master where type = 'table'`).pluck().all();
    const linesOf = (table: string) => {
      const rows = speltOutRows(store, QUERIES[table] ?? `select * from ${table}`);
      const lines = rows.map((row) =>
        Object.entries(row)
          .filter(([column]) => !SKIPPED_COLUMNS.test(`${table}.${column}`))
          .map(([, value]) => (table === 'workload_outlines' && Buffer.isBuffer(value) ? inflateSync(value) : value))
          .map((value) => (table === 'minute_packs' && Buffer.isBuffer(value) ? value.toString('hex') : value))
          .join('|')
          .replace(/"loadId":\d+/g, ''),
      );
      return lines.length <= 50
        ? lines.sort()
        : [lines.length, createHash('sha256').update(lines.sort().join('\n')).digest('hex')];
    };
    return {
      integrity: client.pragma('integrity_check', { simple: true }),
      unfinished: client
        .prepare(`select job from runs where outcome = 'running' union select name from imports where not whole`)
        .all(),
      cloud: readCostReport(countedAs(store, CLOUD_APART), { by: 'workload' }),
      cost: (['day', 'sku', 'cluster', 'workload', 'owner', 'team'] as const).map((by) =>
        readCostWithCloud(store, { by }),
      ),
      // An import that is run again stores its bills again, in place of the earlier ones.
      bills: readDeliveriesInForce(store).map(({ id, provider, month, total }) => [
        provider,
        month,
        total,
        readCloudLines(store, id).length,
      ]),
      backups: backupsIn(folder),
      ...Object.fromEntries(
        tables.filter((table) => !SKIPPED_TABLES.test(table)).map((table) => [table, linesOf(table)]),
      ),
    };
  } finally {
    client.close();
  }
}

/** Those that `backup` names itself, each with its rows of usage if it is sound. */
function backupsIn(folder: string): [name: string, rows?: unknown][] {
  const names = existsSync(backupsFolder(folder)) ? readdirSync(backupsFolder(folder)) : [];
  return names
    .filter((name) => name.startsWith('brickwatch-'))
    .map((name) => {
      if (!name.endsWith('.db')) return [name];
      const copy = new Database(join(backupsFolder(folder), name), { readonly: true });
      const isSound = copy.pragma('integrity_check', { simple: true }) === 'ok';
      const rows = isSound && copy.prepare('select count(*) from usage').pluck().get();
      copy.close();
      return [name, rows];
    });
}
