import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UserError } from '@/lib/base/errors';
import { formatBytes } from '@/lib/base/format';

/** File systems allow 255. */
const LONGEST_NAME_BYTES = 240;

/** The files of one upload share a folder, in which a cloud bill's manifest finds its parts. */
export function folderOfBatch(parent: string, batch: string): string {
  if (!/^[\w-]{8,64}$/.test(batch)) throw new UserError('This upload has no valid id. Reload the page, and try again.');
  return join(parent, `upload-${batch}`);
}

/** Streams a file into a folder, and returns its path. Nothing stays of one that fails. */
export async function saveUpload(
  folder: string,
  name: string,
  body: AsyncIterable<Uint8Array>,
  limitBytes: number,
): Promise<string> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const path = join(folder, safeName(name));
  if (existsSync(path)) throw new UserError(`Two files are named ${basename(path)}. Rename one, or upload them apart.`);
  try {
    await pipeline(limited(body, limitBytes), createWriteStream(path, { mode: 0o600 }));
    return path;
  } catch (error) {
    await rm(path, { force: true });
    if ((await readdir(folder)).length === 0) await rm(folder, { recursive: true });
    throw error;
  }
}

export function tooLarge(limitBytes: number): UserError {
  return new UserError(
    `An upload may be ${formatBytes(limitBytes)} at most. Compress it with gzip, or use "brickwatch import".`,
  );
}

async function* limited(body: AsyncIterable<Uint8Array>, limitBytes: number): AsyncIterable<Uint8Array> {
  let bytes = 0;
  for await (const chunk of body) {
    bytes += chunk.length;
    if (bytes > limitBytes) throw tooLarge(limitBytes);
    yield chunk;
  }
}

/** The name comes from the browser, so it must not lead out of the folder. Its end is kept, for the extension. */
function safeName(name: string): string {
  const characters = [...name.replace(/[\p{Cc}/\\:*?"<>|]/gu, '-')];
  const kept = characters.slice(-LONGEST_NAME_BYTES);
  while (Buffer.byteLength(kept.join('')) > LONGEST_NAME_BYTES) kept.shift();
  return kept.join('').replace(/^[.\s]+/, '') || 'upload';
}
