import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import type { Import } from '@/db/ingest/imports';
import { readKnownVersions, saveKnownVersions } from '@/db/ingest/read-log-files';
import { UserError } from '@/lib/base/errors';
import { unreadable } from '@/lib/ingest/files/read-file';
import { walk, type FoundFile } from '@/lib/ingest/files/read-path';
import { WATCHED, type WatchedKind } from '@/lib/ingest/loads/watched-folders';
import { analyze } from '../analyze';
import { runJob, type JobContext } from '../run-job';
import { summarize } from './load';
import { loadNewBills } from './new-cloud-bills';
import { loadNewLogs } from './new-event-logs';
import type { FolderLook } from './folder-look';

const LOADERS = { logs: loadNewLogs, bills: loadNewBills };

/** Imports what is new or has changed under these folders, and analyses if there was any. */
export function importWhatIsNew(context: JobContext, kind: WatchedKind, folders: string[]): Promise<string> {
  return runJob('import', context, async (job) => {
    const imports: Import[] = [];
    for (const folder of folders) imports.push(...(await loadWhatIsNew(job, kind, folder)));
    return imports.length > 0 ? `${summarize(imports)} ${analyze(job)}` : `There is no new ${WATCHED[kind].noun}.`;
  });
}

/** A file that is refused gets a notice, and is tried again next time. Needs the data lock. */
export async function loadWhatIsNew(job: JobContext, kind: WatchedKind, folder: string): Promise<Import[]> {
  // One folder may serve both kinds, and each passes over the other's files.
  const folderId = hashOf(`${kind} ${resolve(folder)}`);
  const vanished = readKnownVersions(job.store, folderId);
  const files: FolderLook['files'] = [];
  try {
    for await (const file of walk(folder)) files.push({ ...file, isNew: !vanished.delete(versionOf(file)) });
  } catch (error) {
    throw error instanceof UserError ? error : unreadable((error as NodeJS.ErrnoException).path ?? folder, error);
  }
  const read: string[] = [];
  const imports = await LOADERS[kind](job, { folder, files, done: (file) => read.push(versionOf(file)) });
  // A share that is not mounted looks like an empty folder, and what it held must not be read again.
  saveKnownVersions(job.store, folderId, read, read.length > 0 ? [...vanished] : []);
  return imports;
}

function versionOf({ path, size, changedAt }: FoundFile): string {
  return hashOf(`${path} ${size} ${changedAt}`);
}

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 16);
}
