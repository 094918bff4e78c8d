import { createWriteStream, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify';
import { messageOf, UserError } from '@/lib/base/errors';
import { demoEstate, type EstateOptions } from '@/lib/demo/estate';
import type { SimulatedFile } from '@/lib/demo/simulation/scenario';
import type { Cells } from '@/lib/ingest/rows/row';

/** Writes one CSV file for each table that has rows, the event logs and the cloud bills, into a new or empty folder. Returns their paths. */
export async function writeDemoFiles(folder: string, options: EstateOptions): Promise<string[]> {
  claimFolder(folder);
  const { tables, eventLogs, cloudBills } = demoEstate(options);
  const delivered = Object.entries({ 'cluster-logs': eventLogs(), 'cloud-bills': cloudBills() }).flatMap(
    ([name, its]) => (its.length > 0 ? { path: join(folder, name), files: its } : []),
  );
  const files = Object.entries(tables)
    .filter(([, rows]) => !rows[Symbol.iterator]().next().done)
    .map(([table, rows]) => ({ rows, path: join(folder, `${table}.csv`), draft: join(folder, `.${table}.partial`) }));
  try {
    for (const { rows, draft } of files) await writeCsv(draft, rows);
    for (const its of delivered) writeFiles(its.path, its.files);
    for (const { draft, path } of files) renameSync(draft, path);
  } catch (error) {
    for (const { draft } of files) rmSync(draft, { force: true });
    for (const { path } of delivered) rmSync(path, { recursive: true, force: true });
    throw cannotWrite(folder, error);
  }
  return [...files, ...delivered].map(({ path }) => path);
}

export function writeFiles(folder: string, files: SimulatedFile[]): void {
  for (const { path, text } of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** Simulated rows must neither replace real exports nor be imported along with them. */
function claimFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    if (readdirSync(folder).length === 0) return;
  } catch (error) {
    throw cannotWrite(folder, error);
  }
  throw new UserError(`${folder} is not empty. Name a new or empty folder for the demo files.`);
}

function writeCsv(path: string, rows: Iterable<Cells>): Promise<void> {
  return pipeline(Readable.from(rows), stringify({ header: true, cast: { boolean: String } }), createWriteStream(path));
}

function cannotWrite(folder: string, error: unknown): UserError {
  return new UserError(`Cannot write to ${folder}: ${messageOf(error)}. Name a folder that you can write to.`);
}
