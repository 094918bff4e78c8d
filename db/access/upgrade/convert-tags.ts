import type { Tags, UsageContext } from '@/lib/model/records';
import { TagSetWriter } from '../../ingest/tag-sets';
import { ContextWriter } from '../../ingest/usage-contexts';
import type { Store } from '../../store';
import type { Conversion } from './conversion';

const ROWS_PER_STEP = 2000;

/** Formats 1 and 2 held the JSON of the tags in each row. Every id stays, so usage rows and claims need not move. */
export const TAGS: Conversion = {
  name: 'tags',
  format: 3,
  tables: ['usage_contexts', 'clusters', 'jobs'],
  prepare(store) {
    // What is stored has had its addresses erased already.
    const tagSets = new TagSetWriter(store, []);
    const contexts = new ContextWriter(store, tagSets, []);
    const idOfTags = (json: string): number => tagSets.idOf(JSON.parse(json) as Tags);
    const [moveContexts, moveClusters, moveJobs] = [
      mover(store, 'usage_contexts', 'context', (id, json) => contexts.addAs(id, JSON.parse(json) as UsageContext)),
      mover(store, 'clusters', 'tags', versionCopier(store, 'clusters', idOfTags)),
      mover(store, 'jobs', 'tags', versionCopier(store, 'jobs', idOfTags)),
    ];
    return () => moveContexts() || moveClusters() || moveJobs();
  },
};

type Copy = (rowId: number, json: string) => void;

function mover({ $client: client }: Store, table: string, column: string, copy: Copy): () => number {
  const first = client
    .prepare<[], [number, string]>(`select rowid, ${column} from old_${table} order by rowid limit ${ROWS_PER_STEP}`)
    .raw();
  const remove = client.prepare(`delete from old_${table} where rowid <= ?`);
  return () => {
    const rows = first.all();
    for (const row of rows) copy(...row);
    return remove.run(rows.at(-1)?.[0] ?? null).changes;
  };
}

/** The table's name is also the kind of its claims. */
function versionCopier({ $client: client }: Store, table: string, idOfTags: (json: string) => number): Copy {
  const names = client.prepare<[string], string>(
    `select '"' || name || '"' from pragma_table_info(?) where name <> 'tags'`,
  );
  const columns = names.pluck().all(`old_${table}`).join();
  const copy = client.prepare(
    `insert into ${table} (rowid, tag_set_id, ${columns}) select rowid, ?, ${columns} from old_${table} where rowid = ?`,
  );
  const ofRow = `kind = '${table}' and row_id = ?`;
  const claims = client.prepare<[number], { loadId: number; version: string }>(
    `select load_id loadId, version from row_claims where ${ofRow} and version is not null`,
  );
  const rewrite = client.prepare(`update row_claims set version = ? where ${ofRow} and load_id = ?`);
  return (rowId, json) => {
    copy.run(idOfTags(json), rowId);
    for (const { loadId, version } of claims.all(rowId)) {
      const { tags, ...rest } = JSON.parse(version) as { tags: string };
      rewrite.run(JSON.stringify({ ...rest, tag_set_id: idOfTags(tags) }), rowId, loadId);
    }
  };
}
