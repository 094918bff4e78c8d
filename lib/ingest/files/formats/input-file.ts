import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { formatBytes } from '@/lib/base/format';
import { LIMITS } from './limits';
import { Refusal } from './refusal';

/** Each read is a round trip to another thread, so reads are large. Small pieces of text are the cheapest to collect. */
const READ_BYTES = 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;

export type Bytes = AsyncIterable<Buffer>;

/** A file on disk or inside an archive. The bytes of a pipe or a packed stream can be read once. */
export interface InputFile {
  /** For messages. */
  name: string;
  bytes: Bytes;
  /** Only for a file that lies on disk as it is. */
  path?: string;
  /** How many archives it is inside. */
  depth: number;
  /** What the outermost archive may still unpack to. */
  allowance: { bytes: number };
}

export function fileOnDisk(path: string, name: string, size: number): InputFile {
  if (size > LIMITS.fileBytes) {
    throw new Refusal(
      { file: name },
      `it is over the limit of ${formatBytes(LIMITS.fileBytes)}. Export fewer days to each file.`,
    );
  }
  const bytes = { [Symbol.asyncIterator]: () => chunksOf(path) };
  const allowed = Math.min(LIMITS.fileBytes, Math.max(LIMITS.unpackAllowanceBytes, size * LIMITS.unpackRatio));
  return { name, path, bytes, depth: 0, allowance: { bytes: allowed } };
}

async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  for await (const read of createReadStream(path, { highWaterMark: READ_BYTES }) as Bytes) {
    for (let at = 0; at < read.length; at += CHUNK_BYTES) yield read.subarray(at, at + CHUNK_BYTES);
  }
}

/** A file that comes out of an archive, counted against the archive's allowance. */
export function unpackedFrom(archive: InputFile, name: string, bytes: Bytes): InputFile {
  if (archive.depth >= LIMITS.archiveDepth) {
    throw new Refusal({ file: archive.name }, `archives nest over ${LIMITS.archiveDepth} deep. Unpack it first.`);
  }
  async function* counted(): AsyncGenerator<Buffer> {
    let blank = 0;
    for await (const chunk of bytes) {
      blank = chunk.every(isWhiteSpace) ? blank + chunk.length : 0;
      if (blank > LIMITS.blankBytes) {
        const problem = `it unpacks to over ${formatBytes(LIMITS.blankBytes)} of blank lines. Export the table again.`;
        throw new Refusal({ file: name }, problem);
      }
      archive.allowance.bytes -= chunk.length;
      checkAllowance(archive, 0);
      yield chunk;
    }
  }
  return { name, bytes: { [Symbol.asyncIterator]: counted }, depth: archive.depth + 1, allowance: archive.allowance };
}

function isWhiteSpace(byte: number): boolean {
  return byte === 0x20 || (byte >= 0x09 && byte <= 0x0d);
}

export function checkAllowance({ name, allowance }: InputFile, bytes: number): void {
  if (bytes <= allowance.bytes) return;
  const limits = `${LIMITS.unpackRatio} times its size or ${formatBytes(LIMITS.fileBytes)}`;
  throw new Refusal(
    { file: name },
    `it unpacks to more than the limit of ${limits}. Unpack it first, or export fewer days.`,
  );
}

/** Looks at the start of a stream without using it up. */
export async function peek<Chunk extends { length: number }>(
  stream: AsyncIterable<Chunk>,
  length: number,
): Promise<{ head: Chunk[]; rest: AsyncIterable<Chunk>; all: AsyncIterable<Chunk>; close(): Promise<unknown> }> {
  const iterator = stream[Symbol.asyncIterator]();
  const head: Chunk[] = [];
  for (let seen = 0; seen < length;) {
    const { done, value } = await iterator.next();
    if (done) break;
    head.push(value);
    seen += value.length;
  }
  const rest = { [Symbol.asyncIterator]: () => iterator };
  async function* all(): AsyncGenerator<Chunk> {
    yield* head;
    yield* rest;
  }
  return { head, rest, all: all(), close: async () => iterator.return?.() };
}

/** For formats that are read out of order. A file from an archive is written to the scratch folder for the while. */
export async function* withPath<Item>(
  file: InputFile,
  scratchFolder: string,
  read: (path: string) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  if (file.path) return yield* read(file.path);
  const path = join(scratchFolder, randomUUID());
  try {
    await pipeline(file.bytes, createWriteStream(path, { mode: 0o600 }));
    yield* read(path);
  } finally {
    await rm(path, { force: true });
  }
}
