import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { UserError } from '@/lib/base/errors';
import { formatNumber } from '@/lib/base/format';
import { BillCollector } from '../cloud-bills/bill-collector';
import { batchOf } from '../event-logs/log-batches';
import { inReadingOrder, isLogPart } from '../event-logs/log-names';
import { LogReader } from '../event-logs/log-reader';
import type { RecordBatch } from '../rows/source-table';
import type { ListedFile } from './bill-runs';
import { isHidden, partitionsOf } from './file-names';
import { fileOnDisk, type InputFile } from './formats/input-file';
import { LIMITS } from './formats/limits';
import { NotATable, Refusal } from './formats/refusal';
import type { ReadOptions } from './formats/sheet';
import type { BillReading } from './read-bill-sheet';
import { orRefuse, readFile, readFiles, unreadable } from './read-file';
import { Summaries } from './summaries';

export function nameOf(path: string): string {
  return basename(resolve(path));
}

/** The records in a file, or in all the files under a folder. Its cloud bills go to `bills`. Throws a Refusal for the first fault. */
export async function* readPath(path: string, given: Omit<BillReading, 'path'>): AsyncGenerator<RecordBatch> {
  const options = {
    ...given,
    logs: new LogReader(given.notice, given.now),
    summaries: new Summaries(given),
    path: resolve(path),
  };
  const name = nameOf(path);
  try {
    const found = await stat(path);
    if (found.isDirectory()) {
      const files = await filesUnder(path);
      const batches = readFiles(files, partitionsOf(`${resolve(path)}/`), options, (inside) => resolve(path, inside));
      // It may hold nothing but the manifests of another path's parts.
      const isPlanned = files.some(([inside]) => options.bills.runs.has(resolve(path, inside)));
      yield* isPlanned ? batches : orRefuse(name, batches);
    } else if (options.bills.runs.get(options.path) !== null) {
      const file = fileOnDisk(path, name, found.size);
      // A pipe has no size, and cannot be read twice.
      yield* readFile(found.isFile() ? file : { ...file, path: undefined }, partitionsOf(resolve(path)), options);
    }
    yield* options.summaries.finish();
    for (const part of options.logs.finish()) yield batchOf([part]);
  } catch (error) {
    throw error instanceof UserError ? error : unreadable((error as NodeJS.ErrnoException).path ?? path, error);
  }
}

/** The event logs among some of a folder's files. A file that is refused gets a notice, and is not `done`. */
export async function* readLogsAmong(
  root: string,
  files: FoundFile[],
  options: ReadOptions,
  done: (file: FoundFile) => void,
): AsyncGenerator<RecordBatch> {
  const logs = new LogReader(options.notice, options.now);
  for (const [path, file] of inReadingOrder(files.map((one): [string, FoundFile] => [one.path, one]))) {
    try {
      yield* readFile(
        inputOf(root, file),
        {},
        { ...options, logs, logsOnly: true, bills: new BillCollector(), summaries: new Summaries(options), path },
      );
      done(file);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error instanceof NotATable) done(file);
      if (!(error instanceof NotATable) || isLogPart(path)) options.notice(`Skipped ${error.message}`);
    }
  }
  for (const part of logs.finish()) yield batchOf([part]);
}

export interface FoundFile {
  /** Inside the folder. */
  path: string;
  size: number;
  changedAt: number;
}

/** The files at or under a path, for the search for manifests. A fault is left for the reading of the path to name. */
export async function listFiles(path: string): Promise<ListedFile[]> {
  const files: ListedFile[] = [];
  try {
    const found = await stat(path);
    if (found.isFile()) return [listed('', { path, size: found.size, changedAt: found.mtimeMs })];
    for await (const file of walk(path)) if (files.push(listed(path, file)) > LIMITS.files) break;
  } catch {
    return [];
  }
  return files;
}

export function listed(root: string, file: FoundFile): ListedFile {
  const path = resolve(root, file.path);
  return { path, changedAt: file.changedAt, open: () => fileOnDisk(path, basename(path), file.size) };
}

function inputOf(root: string, { path, size }: FoundFile): InputFile {
  return fileOnDisk(join(root, path), join(nameOf(root), path), size);
}

async function filesUnder(root: string): Promise<[string, InputFile][]> {
  const files: [string, InputFile][] = [];
  for await (const file of walk(root)) {
    if (files.push([file.path, inputOf(root, file)]) <= LIMITS.files) continue;
    throw new Refusal(
      { file: nameOf(root) },
      `it holds over ${formatNumber(LIMITS.files)} files. Import its folders one by one.`,
    );
  }
  return files;
}

/** In the order of their names, so that of two dated downloads the later is read last. */
export function walk(root: string): AsyncGenerator<FoundFile> {
  const visited = new Set<string>();
  async function* visit(folder: string, depth: number): AsyncGenerator<FoundFile> {
    const real = await realpath(join(root, folder));
    if (visited.has(real)) return;
    visited.add(real);
    if (depth > LIMITS.folderDepth) {
      throw new Refusal(
        { file: nameOf(root) },
        `its folders nest over ${LIMITS.folderDepth} deep. Name the folder that holds the exports.`,
      );
    }
    for (const entry of (await readdir(real)).filter((entry) => !isHidden(entry)).sort()) {
      const path = join(folder, entry);
      const found = await stat(join(root, path));
      if (found.isDirectory()) yield* visit(path, depth + 1);
      else if (found.isFile()) yield { path, size: found.size, changedAt: found.mtimeMs };
    }
  }
  return visit('', 0);
}
