import { DuckDBInstance } from '@duckdb/node-api';
import { expect, test } from 'vitest';
import { csvOf, fileWith } from '@/e2e/fixtures/files';
import { readClusterMinutes } from '@/e2e/fixtures/minutes';
import { sparkParser } from '@/e2e/fixtures/spark-parser';
import { testContext } from '@/e2e/fixtures/store';
import { importPaths } from '@/jobs/import/import-paths';
import { SYSTEM_TABLES } from '../tables';
import { exportQueries } from './export-queries';

test("there is a query for each table, and each is valid in Spark's grammar", async () => {
  const parser = await sparkParser();
  const queries = exportQueries('finops-`views`');
  expect(queries.map(({ table }) => table).sort()).toEqual(SYSTEM_TABLES.map(({ name }) => name).sort());
  expect(queries[0]?.sql).toContain('FROM `finops-``views```.billing.usage');
  expect(queries.filter(({ sql }) => parser.validate(sql).length > 0)).toEqual([]);
});

test('metrics that the query reduced are stored as the same minutes as their raw rows', async () => {
  const node = (instance: string, cpu: number, memory: number | null) => ({
    workspace_id: 'w',
    cluster_id: 'c',
    instance_id: instance,
    start_time: '2026-03-14 10:00:20',
    driver: String(instance === 'd'),
    node_type: 'm5.large',
    cpu_user_percent: cpu,
    cpu_system_percent: 2,
    cpu_wait_percent: 1,
    mem_used_percent: memory,
    mem_swap_percent: 0,
    network_sent_bytes: cpu * 10,
    network_received_bytes: 5,
  });
  const raw = fileWith(csvOf([node('d', 8, 30), node('a', 18, 50), node('b', 58, null)]));
  const sql = exportQueries('memory').find(({ table }) => table === 'compute.node_timeline')!.sql;
  const database = await DuckDBInstance.create(':memory:', { threads: '1' });
  const connection = await database.connect();
  await connection.run(`create schema compute; create table compute.node_timeline as from '${raw}';
    create macro date_format(moment, pattern) as strftime(moment, '%Y-%m-%d %H:%M:%SZ')`);
  const reduced = (await connection.runAndReadAll(sql.replace(/^WHERE .*$/m, ''))).getRowObjectsJson();
  connection.closeSync();
  database.closeSync();

  const minutes = [];
  for (const path of [raw, fileWith(JSON.stringify(reduced))]) {
    const context = testContext();
    await importPaths(context, [path]);
    minutes.push(
      readClusterMinutes(context.store, { workspaceId: 'w', clusterId: 'c' }, { start: 0, end: Date.UTC(2027, 0) }),
    );
  }
  expect(minutes[1]).toEqual(minutes[0]);
  expect(minutes[0]).toMatchObject([
    { driver: true, nodes: 1, cpuAvg: 10, minute: Date.UTC(2026, 2, 14, 10) },
    { driver: false, nodes: 2, cpuAvg: 40, cpuMax: 60, memoryAvg: 50, networkBytesAvg: 385 },
  ]);
});
