import { appendFileSync, existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { listImports } from '@/db/ingest/imports';
import { pruneMetrics } from '@/db/ingest/prune-metrics';
import { scopedStore } from '@/db/scope';
import { readOutline } from '@/db/workloads/read-workload';
import { listSparkRuns, readSparkApplications } from '@/db/workloads/spark-runs';
import { HEALTHY_STAGE, SPILLING_STAGE, testApplication } from '@/e2e/fixtures/event-logs';
import { csvOf, fileWith, folderWith, usageRow, zipOf } from '@/e2e/fixtures/files';
import { testContext } from '@/e2e/fixtures/store';
import { at, WINDOW } from '@/e2e/fixtures/workloads';
import { startWarehouse } from '@/e2e/warehouse';
import { demoEstate } from '@/lib/demo/estate';
import { logHeader, logLines } from '@/lib/demo/simulation/event-log';
import { sync } from '../sync';
import { importPaths } from './import-paths';
import { importWhatIsNew } from './watched-folder';
import { undoImport } from './undo-import';

const APPLICATION = testApplication([HEALTHY_STAGE, SPILLING_STAGE], { clusterId: '0301-1-abc' });
const LINES = logLines(APPLICATION);
const LOG = LINES.join('');
const WHOLE = { clusterId: '0301-1-abc', tasks: 96, diskSpillBytes: 48e9, missingParts: [], cutOff: false };
/** With 24, 37 and 35 tasks. */
const PARTS = [LINES.slice(0, 30), LINES.slice(30, 67), LINES.slice(67)].map(
  (lines, part) => (part > 0 ? logHeader(APPLICATION, part) : '') + lines.join(''),
);
const FOLDER = '0301-1-abc/eventlog/0301-1-abc_10_0_0_1/570692';
const [FIRST, SECOND, LAST] = ['-2026-03-06--00-15.gz', '-2026-03-06--00-30.gz', ''].map(
  (end) => `${FOLDER}/eventlog${end}`,
) as [string, string, string];
const USAGE = csvOf([usageRow()]);
const DELIVERED = {
  [FIRST]: gzipSync(PARTS[0]!),
  [SECOND]: gzipSync(PARTS[1]!),
  [LAST]: PARTS[2]!,
  [`${FOLDER}/.eventlog.crc`]: 'crc\0\0\0',
  '0301-1-abc/driver/log4j-active.log': 'INFO started',
  '0301-1-abc/driver/log4j-2026-03-06-00.log.gz': gzipSync('INFO "started'),
  // What a notebook printed is no export.
  '0301-1-abc/driver/stdout--2026-03-06--00-00.gz': gzipSync(csvOf([usageRow({ record_id: 'printed' })])),
  '0301-1-abc/executor/app-1/0/stderr': '',
};

/** Frames of raw blocks, which need no compressor. `window` is a power of two. */
function zstdOf(pieces: string[], window = 17): Buffer {
  return Buffer.concat(
    pieces.flatMap((piece) => {
      const header = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, (window - 10) << 3, 0, 0, 0]);
      header.writeUIntLE((piece.length << 3) | 1, 6, 3);
      return [header, Buffer.from(piece)];
    }),
  );
}

async function imported(...paths: string[]) {
  const context = testContext();
  await importPaths(context, paths);
  return { ...context, runs: listSparkRuns(context.store) };
}

describe('an import of event logs', () => {
  it("reads a cluster's folder beside exports, and ties it to its workload", async () => {
    const { runs, notices, store } = await imported(folderWith({ ...DELIVERED, 'usage.csv': USAGE }));
    expect(runs).toMatchObject([{ ...WHOLE, jobId: '7', runId: '9', unjudged: null }]);
    expect(notices.filter((notice) => !notice.includes('usage.csv'))).toEqual([]);
    expect(listImports(store)[0]!.tables).toEqual([
      { table: 'spark.event_logs', added: 3, repeated: 0 },
      { table: 'billing.usage', added: 1, repeated: 0 },
    ]);
    const { key } = runs[0]!.workload!;
    const outline = readOutline(store, key) as never;
    expect(readSparkApplications(store, outline, WINDOW)).toMatchObject([{ stages: { length: 2 } }]);
    expect(readOutline(scopedStore(store, { teams: ['other'] }), key)).toBeNull();
  });

  it('knows a log by its content, however it is packed and named', async () => {
    const paths = [
      fileWith(LOG, 'usage.csv'),
      fileWith(gzipSync(LOG), 'log'),
      fileWith(zstdOf(PARTS), 'log.txt'),
      fileWith(await zipOf(DELIVERED), 'logs.zip'),
      folderWith({ 'app-1.inprogress': zstdOf([LOG]) }),
    ];
    for (const path of paths) expect((await imported(path)).runs).toMatchObject([WHOLE]);
  });

  it('reads a packed log as far as it goes, and refuses one with a wrong checksum or a huge window', async () => {
    const gzip = gzipSync(LOG, { level: 0 });
    for (const cut of [gzip.subarray(0, 15 + PARTS[0]!.length + 9), zstdOf(PARTS).subarray(0, PARTS[0]!.length + 99)]) {
      const { runs, notices } = await imported(fileWith(cut, 'log'));
      expect(runs).toMatchObject([{ tasks: 24, cutOff: true }]);
      expect(notices).toEqual([expect.stringContaining('log: the log is cut off')]);
    }
    gzip[gzip.length - 6]! ^= 1;
    await expect(imported(fileWith(gzip, 'log'))).rejects.toThrow('damaged');
    await expect(imported(fileWith(zstdOf([LOG], 27), 'log'))).rejects.toThrow('Unpack it first');
  });

  it('is not held up by a part that has only begun to arrive, or by a broken file that is no export', async () => {
    const begun = gzipSync(PARTS[2]!).subarray(0, 20);
    const { runs, notices } = await imported(folderWith({ ...DELIVERED, [LAST]: begun, 'backup.tgz': begun }));
    expect(runs).toMatchObject([{ tasks: 24 + 37, missingParts: [2] }]);
    expect(notices).toEqual(
      ['eventlog: it is cut off', 'backup.tgz', 'part 3'].map((words) => expect.stringContaining(words)),
    );
  });

  it('names a missing part, until another import brings it', async () => {
    const { [SECOND]: second, ...others } = DELIVERED;
    const context = await imported(folderWith(others));
    expect(context.notices).toEqual([expect.stringMatching(/0301-1-abc.*part 2 \(rollover number 1\) is missing/)]);
    const { notices } = await importPaths(context, [fileWith(second!, 'upload.gz')]);
    expect([notices, listSparkRuns(context.store)]).toMatchObject([[], [WHOLE]]);
  });

  it('counts the longest copy once, and the shorter again after an undo', async () => {
    const [short, long] = [fileWith(PARTS[0]!, 'eventlog'), fileWith(LOG, 'eventlog')];
    const context = await imported(short, long, short, long);
    expect(context.runs).toMatchObject([WHOLE]);
    await undoImport(context, 2);
    expect(listSparkRuns(context.store)).toMatchObject([WHOLE]);
    await undoImport(context, 4);
    expect(listSparkRuns(context.store)).toMatchObject([{ tasks: 24 }]);
    pruneMetrics(context.store, '2026-03-07', () => {});
    expect(listSparkRuns(context.store)).toEqual([]);
  });

  it('says why a log gets no advice', async () => {
    const logOf = (fields) => logLines(testApplication([HEALTHY_STAGE], fields)).join('');
    expect((await imported(fileWith(LOG))).runs[0]!.unjudged).toContain('No usage is stored');
    const logs = {
      a: logOf({ start: at(-9) }),
      b: logOf({ clusterId: '', start: at(9) }),
      c: logOf({}),
      d: logOf({ start: at(40) }),
    };
    const { runs } = await imported(folderWith({ ...logs, 'usage.csv': USAGE }));
    expect(runs.map(({ unjudged }) => unjudged)).toEqual(
      ['ran before', 'no Databricks cluster', 'no usage of its cluster', 'ran after'].map((words) =>
        expect.stringContaining(words),
      ),
    );
  });

  it('leaves no text of the log in the bytes of the store', async () => {
    const SECRET = 'hunter2 s3://vault/salaries';
    const settings = [
      'fs.azure.account.key',
      'spark.job.description',
      'spark.sql.shuffle.partitions',
      'spark.app.id',
      'spark.databricks.job.id',
      'spark.databricks.clusterUsageTags.orgId',
    ];
    const texts = {
      Properties: Object.fromEntries(settings.map((name) => [name, SECRET])),
      'Stage Name': SECRET,
      Details: SECRET,
      Host: SECRET,
      'Executor ID': SECRET,
      'App ID': SECRET,
      User: SECRET,
    };
    const planted = LINES.slice(1).map((line) =>
      JSON.stringify(
        JSON.parse(line, (key, value) =>
          typeof value === 'object'
            ? { ...value, ...texts, ...(key === 'Spark Properties' && texts.Properties) }
            : value,
        ),
      ),
    );
    const plan = JSON.stringify({
      Event: 'org.apache.spark.sql.execution.ui.SparkListenerSQLExecutionStart',
      plan: SECRET,
    });
    const log = ['{"Event":"SparkListenerLogStart"}', plan, `{"broken": "${SECRET}`, ...planted].join('\n');
    const { store, runs } = await imported(folderWith({ eventlog: log, 'usage.csv': USAGE }));
    expect(runs).toMatchObject([{ ...WHOLE, unjudged: null }]);
    const bytes = Buffer.concat(['', '-wal'].map((end) => readFileSync(store.$client.name + end)));
    expect(['0301-1-abc', 'hunter2', 'salaries'].filter((text) => bytes.includes(text))).toEqual(['0301-1-abc']);
  });
});

describe('a watched folder', () => {
  it('has only its new and changed logs read, and one bad file holds up no other', async () => {
    const context = testContext();
    const bad = Buffer.from('1f8b08000000000000ff07', 'hex');
    const folder = folderWith({ ...DELIVERED, [LAST]: logHeader(APPLICATION, 2), 'usage.csv': USAGE, 'bad.gz': bad });
    utimesSync(join(folder, FIRST), 1000, 1000);
    expect(await importWhatIsNew(context, 'logs', [folder])).toContain('3 new rows');
    expect(context.notices).toEqual([expect.stringMatching(/Skipped.*bad.gz: it is damaged/)]);

    // Were it read again, it would be refused.
    writeFileSync(join(folder, FIRST), Buffer.concat([bad], gzipSync(PARTS[0]!).length));
    utimesSync(join(folder, FIRST), 1000, 1000);
    expect(await importWhatIsNew(context, 'logs', [folder])).toBe('There is no new event log.');
    appendFileSync(join(folder, LAST), LINES.slice(67).join(''));
    expect(await importWhatIsNew(context, 'logs', [folder])).toMatch(/1 new row from exports\./);
    expect(context.notices.filter((notice) => !notice.includes('bad.gz'))).toEqual([]);
    expect(listSparkRuns(context.store)).toMatchObject([WHOLE]);

    await undoImport(context, 2);
    expect(await importWhatIsNew(context, 'logs', [folder])).toBe('There is no new event log.');
    await expect(importWhatIsNew(context, 'logs', [join(folder, 'gone')])).rejects.toThrow('no such file or folder');
  });

  it('is read by each sync, which does not fail when the folder is gone', async () => {
    const context = testContext();
    const { tables } = demoEstate({ now: context.clock(), days: 2, metricDays: 0, scenarios: ['orders-nightly'] });
    const warehouse = await startWarehouse(tables);
    onTestFinished(warehouse.stop);
    const folder = folderWith(DELIVERED);
    for (const path of [folder, folder, join(folder, 'gone')]) {
      await sync(context, { env: { ...warehouse.env, BRICKWATCH_EVENT_LOGS: path } });
    }
    expect([listSparkRuns(context.store), listImports(context.store).length]).toMatchObject([[WHOLE], 1]);
    expect(context.notices.at(-1)).toMatch(/^BRICKWATCH_EVENT_LOGS: .*no such file or folder/);
  });
});

const SAMPLES = '../shared/data/event-logs';

describe.skipIf(!existsSync(SAMPLES))('real logs (skipped without ../shared/data)', () => {
  it.each([
    ['databricks-aws-job.gz', '0304-221748-fngq99ev', '703', 446, 0, 5311597, 86527, 47604767726, 4095569798],
    ['databricks-azure-notebook.zstd', '0207-201646-mku1a74m', null, 137, 0, 3510733, 110302, 7682771776, 194431],
    ['dataproc-query.zstd', null, null, 13504, 0, 8103020, 159362, 18367893385, 20593218111],
    ['failing-tasks.zstd', null, null, 8630, 53, 28326, 2291, 0, 44506],
  ])(
    '%s gives its known sums',
    async (name, clusterId, jobId, tasks, failedTasks, taskMs, gcMs, inputBytes, shuffleWriteBytes) => {
      const { runs, notices } = await imported(join(SAMPLES, name));
      const sums = { tasks, failedTasks, taskMs, gcMs, inputBytes, shuffleWriteBytes, diskSpillBytes: 0 };
      expect([runs, notices]).toMatchObject([[{ clusterId, jobId, ...sums }], []]);
    },
  );
});
