import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, onTestFinished, vi } from 'vitest';
import { SYSTEM_TABLES } from '@/lib/ingest/tables';
import { startWarehouse } from '../warehouse';
import { installSpark, startThriftServer } from './local-spark';
import { loadingStatements, writeEstate, type Estate } from './spark-estate';
import { ThriftBridge } from './thrift-bridge';

export const SLOW_MS = 30 * 60_000;

/** A Spark that holds the estate as its system tables, for all tests of a file. */
export function sparkWith(estate: Estate) {
  let folder: string;
  const spark = {
    server: undefined as unknown as Awaited<ReturnType<typeof startThriftServer>>,
    bridge: undefined as unknown as ThriftBridge,
    /** The test warehouse's HTTPS, sign-in and empty REST API, with Spark in place of DuckDB. */
    async connect(ansi: boolean) {
      const warehouse = await startWarehouse({}, { catalog: 'spark_catalog' });
      onTestFinished(warehouse.stop);
      vi.spyOn(warehouse.service, 'answer').mockImplementation((message) => spark.bridge.answer(message));
      spark.bridge.ansi = ansi;
      spark.bridge.statements.length = 0;
      return warehouse.env;
    },
  };

  beforeAll(async () => {
    await installSpark();
    folder = mkdtempSync(join(tmpdir(), 'brickwatch-spark-'));
    spark.server = await startThriftServer(folder);
    spark.bridge = await ThriftBridge.connect(spark.server.port);
    const tables = Object.fromEntries(SYSTEM_TABLES.map(({ name }) => [name, estate[name] ?? []]));
    await spark.bridge.run(...loadingStatements(writeEstate(folder, tables)));
  }, SLOW_MS);

  afterAll(async () => {
    spark.bridge?.close();
    await spark.server?.stop();
    rmSync(folder, { recursive: true, force: true });
  });
  return spark;
}
