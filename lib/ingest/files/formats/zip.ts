import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { formatNumber } from '@/lib/base/format';
import { checkAllowance, unpackedFrom, type Bytes, type InputFile } from './input-file';
import { LIMITS } from './limits';
import { Refusal } from './refusal';

export interface Zip {
  /** By their paths inside the archive. Nothing is ever written under those paths. */
  files: Map<string, InputFile>;
  close(): void;
}

export async function openZip(archive: InputFile, path: string): Promise<Zip> {
  const zip = await promisify<string, Options, ZipFile>(yauzl.open)(path, { autoClose: false, lazyEntries: true });
  try {
    if (zip.entryCount > LIMITS.files) {
      throw new Refusal({ file: archive.name }, `it holds over ${formatNumber(LIMITS.files)} files. Split it.`);
    }
    const entries: Entry[] = [];
    await new Promise((resolve, reject) => {
      zip.on('error', reject).on('end', resolve);
      zip.on('entry', (entry: Entry) => {
        entries.push(entry);
        zip.readEntry();
      });
      zip.readEntry();
    });
    if (entries.some((entry) => entry.isEncrypted())) {
      throw new Refusal({ file: archive.name }, 'it is protected by a password. Unpack it first.');
    }
    checkAllowance(
      archive,
      entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0),
    );
    const files = entries
      .filter(({ fileName }) => !fileName.endsWith('/'))
      .map(
        (entry) =>
          [
            entry.fileName,
            unpackedFrom(archive, `${archive.name}/${entry.fileName}`, {
              [Symbol.asyncIterator]: () => bytesOf(zip, entry),
            }),
          ] as const,
      );
    return { files: new Map(files), close: () => zip.close() };
  } catch (error) {
    zip.close();
    throw error;
  }
}

/** The library checks sizes but not checksums, and a changed digit must not pass. */
async function* bytesOf(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  const stream = await new Promise<Bytes>((resolve, reject) =>
    zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
  );
  let checksum = 0;
  for await (const chunk of stream) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new Error('wrong checksum');
}
