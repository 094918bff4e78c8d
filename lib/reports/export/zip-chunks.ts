import { pipeline, Readable } from 'node:stream';
import { crc32, createDeflateRaw } from 'node:zlib';

export interface ZipEntry {
  /** In ASCII. */
  name: string;
  text: Iterable<string> | AsyncIterable<string>;
}

const SIGNATURES = { entry: 0x04034b50, sizes: 0x08074b50, listed: 0x02014b50, end: 0x06054b50 };
/** The version that can read it, "its sizes follow it", deflated, and midnight of 1 January 1980. */
const KIND_OF_ENTRY = shorts(20, 8, 8, 0, 33);

/** A zip file whose entries are made one by one, no faster than it is read. It throws at 4 GB. */
export async function* zipChunks(entries: Iterable<ZipEntry>): AsyncGenerator<Buffer> {
  const listed: Buffer[] = [];
  let offset = 0;
  for (const entry of entries) {
    const name = Buffer.from(entry.name);
    const head = Buffer.concat([longs(SIGNATURES.entry), KIND_OF_ENTRY, longs(0, 0, 0), shorts(name.length, 0), name]);
    yield head;
    let [checksum, deflated, size] = [0, 0, 0];
    const bytes = async function* () {
      for await (const text of entry.text) {
        const chunk = Buffer.from(text);
        checksum = crc32(chunk, checksum);
        size += chunk.length;
        yield chunk;
      }
    };
    // A failure on either side ends the other, and reaches this loop.
    for await (const chunk of pipeline(Readable.from(bytes(), { objectMode: false }), createDeflateRaw(), () => {})) {
      deflated += (chunk as Buffer).length;
      yield chunk;
    }
    const sizes = longs(checksum, deflated, size);
    const tail = Buffer.concat([longs(SIGNATURES.sizes), sizes]);
    yield tail;
    const place = [shorts(name.length, 0, 0, 0, 0), longs(0, offset), name];
    listed.push(Buffer.concat([longs(SIGNATURES.listed), shorts(20), KIND_OF_ENTRY, sizes, ...place]));
    offset += head.length + deflated + tail.length;
  }
  const list = Buffer.concat(listed);
  const counts = shorts(0, 0, listed.length, listed.length);
  yield Buffer.concat([list, longs(SIGNATURES.end), counts, longs(list.length, offset), shorts(0)]);
}

function shorts(...values: number[]): Buffer {
  const bytes = Buffer.alloc(2 * values.length);
  values.forEach((value, place) => bytes.writeUInt16LE(value, 2 * place));
  return bytes;
}

function longs(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, place) => bytes.writeUInt32LE(value, 4 * place));
  return bytes;
}
