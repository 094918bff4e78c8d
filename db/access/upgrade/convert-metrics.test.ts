import { readFileSync, writeFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { readAllMinutes } from '@/e2e/fixtures/minutes';
import { scratchFolder } from '@/e2e/fixtures/store';
import { fixtureOf } from '@/e2e/formats/readings';
import { MINUTE } from '@/lib/base/time';
import { readLoadedTables } from '../../ingest/imports';
import { removeImport } from '../../ingest/remove-import';
import { inTransaction, storeOn } from '../../store';
import { storeFile } from '../../store-files';
import { openStore } from '../open-store';
import { METRICS } from './convert-metrics';
import { migrate } from './migrate';

const START = Date.UTC(2026, 2, 1);

/** A store of format 2 whose only metrics are those that the statements make. */
function oldStore(statements: string) {
  const folder = scratchFolder();
  writeFileSync(storeFile(folder), brotliDecompressSync(readFileSync(fixtureOf(2).store)));
  const client = new Database(storeFile(folder));
  client.exec(
    `delete from cluster_minutes; delete from node_minutes; delete from row_claims where kind like '%Minutes'; ${statements}`,
  );
  return { folder, client };
}

function opened(folder: string) {
  const store = openStore(folder);
  onTestFinished(() => void store.$client.close());
  return store;
}

test('the imports of an earlier release can still be undone one by one', () => {
  const version = (cpu: number) => JSON.stringify({ driver: '1', node_type: 'n', instance_id: 'i', cpu, memory: null });
  const reduced = JSON.stringify({ driver: '0', node_type: 'n', nodes: '3', cpu_avg: 7 });
  const { folder, client } = oldStore(`
    insert into node_minutes (rowid, load_id, workspace_id, cluster_id, minute, driver, node_type, instance_id, cpu, memory)
      values (1, 12, '1', 'a', ${START}, 1, 'n', 'i', 20, 50);
    insert into cluster_minutes (rowid, load_id, workspace_id, cluster_id, minute, driver, node_type, nodes, cpu_avg)
      values (1, 12, '1', 'b', ${START}, 0, 'n', 3, 8), (2, 0, '1', 'c', ${START}, 0, 'n', 3, 9);
    insert into row_claims values ('nodeMinutes', 1, 11, '${version(10)}'), ('nodeMinutes', 1, 13, null),
      ('nodeMinutes', 1, 14, '${version(40)}'), ('clusterMinutes', 1, 11, '${reduced}')`);
  client.close();
  const store = opened(folder);
  const cpus = () => readAllMinutes(store).map(({ cpuAvg }) => cpuAvg);
  const seen = [cpus()];
  for (const id of [12, 13, 14, 11]) {
    removeImport(store, id);
    seen.push(cpus());
  }
  expect(seen).toEqual([[20, 8, 9], [20, 7, 9], [40, 7, 9], [10, 7, 9], [9]]);
  expect(store.$client.prepare(`select * from row_claims where kind like '%Minutes'`).all()).toEqual([]);
});

test('a conversion that is stopped after a step goes on from there', () => {
  const [clusters, minutes] = [3, 20_000];
  const { folder, client } = oldStore(`
    with recursive numbers(n) as (select 0 union all select n + 1 from numbers where n + 1 < ${clusters * minutes})
    insert into cluster_minutes (load_id, workspace_id, cluster_id, minute, driver, node_type, nodes, network_bytes_avg)
      select 0, '1', 'c' || (n % ${clusters}), ${START} + n / ${clusters} * ${MINUTE}, 1, 'n', 1, n from numbers`);
  migrate(client);
  const half = storeOn(client);
  expect(inTransaction(half, METRICS.prepare(half))).toBeLessThan(clusters * minutes);
  client.close();

  const store = opened(folder);
  const misplaced = readAllMinutes(store).map(
    ({ networkBytesAvg }, at) => networkBytesAvg !== (at % minutes) * clusters + Math.floor(at / minutes),
  );
  expect([misplaced.length, misplaced.indexOf(true)]).toEqual([clusters * minutes, -1]);
  expect(readLoadedTables(store).find(({ table }) => table === 'compute.node_timeline')).toMatchObject({
    rows: clusters * minutes,
    firstTime: START,
    lastTime: START + (minutes - 1) * MINUTE,
  });
});
