import type { Import } from '@/db/ingest/imports';
import { isOtherLog } from '@/lib/ingest/event-logs/log-names';
import { LIMITS } from '@/lib/ingest/files/formats/limits';
import { nameOf, readLogsAmong } from '@/lib/ingest/files/read-path';
import type { RecordBatch } from '@/lib/ingest/rows/source-table';
import type { JobContext } from '../run-job';
import type { FolderLook } from './folder-look';
import { load } from './load';
import { noticeMissingParts } from './missing-parts';
import { withScratchFolder } from './scratch-folder';

/** Gives one import, or none. */
export async function loadNewLogs(job: JobContext, { folder, files, done }: FolderLook): Promise<Import[]> {
  const fresh = files.filter(({ isNew, path }) => isNew && !isOtherLog(path)).slice(0, LIMITS.files);
  const imports = await withScratchFolder(job.store, async (scratchFolder) => {
    const batches = readLogsAmong(folder, fresh, { scratchFolder, now: job.clock(), notice: job.report.notice }, done);
    const first = await batches.next();
    return first.done ? [] : [await load(job, nameOf(folder), resumed(first.value, batches))];
  });
  noticeMissingParts(job, imports);
  return imports;
}

async function* resumed(first: RecordBatch, rest: AsyncIterable<RecordBatch>): AsyncGenerator<RecordBatch> {
  yield first;
  yield* rest;
}
