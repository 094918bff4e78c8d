import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  lstatSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, UserError } from '@/lib/base/errors';
import type { FileChange } from '@/lib/fixes/patch/make-patch';

/** All of them or none: every new text is on disk, beside its file, before the first file is replaced. */
export function writeFiles(top: string, changes: FileChange[], rename = renameSync): void {
  const staged = changes.map((change) => {
    const file = join(top, change.path);
    const beside = (): string => join(dirname(file), `.brickwatch-${randomUUID()}`);
    return { ...change, file, next: beside(), previous: beside() };
  });
  const replaced: typeof staged = [];
  try {
    for (const { path, file, before, after, next, previous } of staged) {
      if (realpathSync(file) !== file || readFileSync(file, 'utf8') !== before) {
        throw new Error(`${path} has changed since it was read`);
      }
      writeLike(file, next, after);
      writeLike(file, previous, before);
    }
    for (const change of staged) {
      rename(change.next, change.file);
      replaced.push(change);
    }
  } catch (error) {
    for (const { previous, file } of replaced) renameSync(previous, file);
    throw new UserError(`Nothing was written: ${messageOf(error)}. Put that right and run it again.`);
  } finally {
    for (const { next, previous } of staged) [next, previous].forEach((file) => rmSync(file, { force: true }));
  }
}

function writeLike(model: string, file: string, text: string): void {
  const { mode, uid, gid } = lstatSync(model);
  writeFileSync(file, text, { flag: 'wx', mode: 0o600, flush: true });
  // In a container, root often works on somebody else's checkout.
  if (process.getuid?.() === 0) chownSync(file, uid, gid);
  chmodSync(file, mode & 0o7777);
}
