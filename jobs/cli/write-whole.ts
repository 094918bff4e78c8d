import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { messageOf, UserError } from '@/lib/base/errors';

/** The file gets its name only once it is complete. */
export async function writeWhole(content: Readable, path: string): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    await pipeline(content, createWriteStream(partial));
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true });
    throw new UserError(`Cannot write ${path}: ${messageOf(error)}. Name a file in a folder that you can write to.`);
  }
}
