import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bumpRevision } from '@/db/settings';
import { openStore } from '@/db/access/open-store';
import type { Store } from '@/db/store';
import { storeFile } from '@/db/store-files';
import type { BenchEstate } from './estate';
import { estateFiles, type EstateFiles } from './estate-files';
import { measure, type Measured } from './measure';

export interface LoadedEstate extends BenchEstate {
  /** Holds everything that is made of this estate. */
  home: string;
  files: EstateFiles;
  dataFolder: string;
  firstLoad: Measured<string>;
  storeBytes: number;
}

export function homeOf({ name, workloads, lastDay }: BenchEstate, folder: string): string {
  return join(folder, `${name.toLowerCase().replaceAll(' ', '-')}-${workloads.length}-to-${lastDay}`);
}

/** Imports an estate into a new store, unless an earlier run's store is to be used. */
export async function loadEstate(estate: BenchEstate, folder: string, afresh: boolean): Promise<LoadedEstate> {
  const home = homeOf(estate, folder);
  mkdirSync(home, { recursive: true });
  const files = estateFiles(estate, home);
  const [dataFolder, record] = [join(home, 'data'), join(home, 'first-load.json')];
  if (afresh || !existsSync(record)) {
    for (const path of [record, dataFolder]) rmSync(path, { recursive: true, force: true });
    const firstLoad = await measure('import', files.folder, { BRICKWATCH_DATA_DIR: dataFolder });
    writeFileSync(record, JSON.stringify({ firstLoad, storeBytes: statSync(storeFile(dataFolder)).size }));
  }
  const recorded = JSON.parse(readFileSync(record, 'utf8')) as Pick<LoadedEstate, 'firstLoad' | 'storeBytes'>;
  return { ...estate, home, files, dataFolder, ...recorded };
}

/** Gives the work a store of its own, so that a kept one stays as it was imported. */
export async function withScratchStore<Result>(
  imported: LoadedEstate,
  start: 'empty' | 'copied',
  work: (estate: LoadedEstate) => Promise<Result>,
): Promise<Result> {
  const dataFolder = mkdtempSync(join(imported.home, 'scratch-'));
  try {
    if (start === 'copied') cpSync(imported.dataFolder, dataFolder, { recursive: true });
    return await work({ ...imported, dataFolder });
  } finally {
    rmSync(dataFolder, { recursive: true, force: true });
  }
}

/** Gives the store a new revision, as a load does. No answer from before that is used again. */
export function imitateLoad({ dataFolder }: LoadedEstate): void {
  withStore(dataFolder, bumpRevision);
}

export function withStore<Result>(dataFolder: string, read: (store: Store) => Result): Result {
  const store = openStore(dataFolder);
  try {
    return read(store);
  } finally {
    store.$client.close();
  }
}
