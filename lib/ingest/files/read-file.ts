import { messageOf, UserError } from '@/lib/base/errors';
import { isNumberedPart } from '../cloud-bills/part-names';
import { batchOf } from '../event-logs/log-batches';
import { inReadingOrder, isLogPart, isOtherLog, startsAsEventLog } from '../event-logs/log-names';
import { endsEarly, type LogReader } from '../event-logs/log-reader';
import type { RecordBatch } from '../rows/source-table';
import { planBillRuns } from './bill-runs';
import type { Constants } from './cell-plan';
import { isDataFile, isHidden, partitionsOf } from './file-names';
import { gunzipped, unzstded } from './formats/compression';
import { readCsv } from './formats/csv';
import { peek, unpackedFrom, withPath, type InputFile } from './formats/input-file';
import { readJson } from './formats/json';
import { asRefusal, NotATable, Refusal } from './formats/refusal';
import { isSparkPart, type ReadOptions, type Sheet } from './formats/sheet';
import { decodeText, wideOrMarkedEncoding } from './formats/text';
import { readWorkbook, WORKBOOK_INDEX } from './formats/workbook';
import { openZip, type Zip } from './formats/zip';
import type { SummaryReading } from './own-query-reader';
import type { BillReading } from './read-bill-sheet';
import { readSheet } from './read-sheet';

const SIGNATURE_BYTES = 512;
/** Enough text to find the header and see how quotes are written. */
const HEAD_CHARACTERS = 128 * 1024;
const MOST_NAMED_SKIPS = 10;
/** The signatures of Spark's other ways to pack a log. */
const OTHER_CODECS = /^(4c5a3442|5a560[01]|82534e41)/;
const NOT_DATA = 'its name does not end as that of a data file.';
/** With a comment or a Markdown fence before it, too, so that the message is about JSON. */
const STARTS_AS_JSON = /^\s*(?:(?:\/[/*]|#|```).*[\r\n]\s*)?(\{\s*["}]|\[\s*[[{\]])/;

const MARKDOWN = /^```(?:csv|tsv|jsonl?|text)?\r?\n.*[,;\t|[{]|^\| ?:?---/m;
const MARKDOWN_CHARACTERS = 2000;

type Batches = AsyncGenerator<RecordBatch>;

export interface Reading extends BillReading, SummaryReading {
  /** One for all the files of an import, since a log can go on from file to file. */
  logs: LogReader;
  /** Tables are not looked for. */
  logsOnly?: boolean;
}

/** The records in a file of any format. The format is known by the content, since names often lie. */
export async function* readFile(input: InputFile, constants: Constants, options: Reading): Batches {
  let close: (() => Promise<unknown>) | undefined;
  try {
    const start = await peek(input.bytes, SIGNATURE_BYTES);
    close = start.close;
    yield* readByFormat({ ...input, bytes: start.all }, Buffer.concat(start.head), constants, options);
  } catch (error) {
    // A part that is still being delivered must not hold up the others.
    if (isLogPart(input.name) && endsEarly(error)) {
      throw new NotATable({ file: input.name }, 'it is cut off before its first event. Copy it again.');
    }
    throw error instanceof UserError ? error : unreadable(input.name, error);
  } finally {
    await close?.();
  }
}

async function* readByFormat(file: InputFile, head: Buffer, constants: Constants, options: Reading): Batches {
  const { name } = file;
  const signature = head.toString('hex', 0, 4);
  const readSheets = (sheets: AsyncIterable<Sheet> | Sheet[]): Batches =>
    readMembers(sheets, (sheet) => readSheet(sheet, constants, options), options);

  const unpack = signature.startsWith('1f8b') ? gunzipped : signature === '28b52ffd' ? unzstded : null;
  if (unpack) return yield* readFile(unpackedFrom(file, name, unpack(file)), constants, options);
  if (startsAsEventLog(head.subarray(0, SIGNATURE_BYTES))) {
    for await (const part of options.logs.read(name, file.bytes)) yield batchOf([part]);
    // Its last part is still open, and the file must not pass for one that held nothing.
    return yield batchOf([]);
  }
  if (OTHER_CODECS.test(signature)) {
    throw new NotATable(
      { file: name },
      'it is packed with lz4, lzf or snappy. Set spark.eventLog.compression.codec to zstd.',
    );
  }
  if (options.logsOnly && !name.toLowerCase().endsWith('.zip')) {
    throw new NotATable({ file: name }, head.length === 0 && isLogPart(name) ? 'it is empty.' : NOT_DATA);
  }
  if (signature === '50415231') {
    const { readParquet } = await import('./formats/parquet');
    return yield* withPath(file, options.scratchFolder, (path) => readSheets(readParquet(name, path)));
  }
  if (signature === '504b0304' || signature === '504b0506') {
    return yield* withPath(file, options.scratchFolder, async function* (path) {
      const zip = await openZip(file, path);
      try {
        if (zip.files.has(WORKBOOK_INDEX) && !options.logsOnly)
          yield* orRefuse(name, readSheets(readWorkbook(name, zip)));
        else yield* orRefuse(name, readArchive(zip, constants, options));
      } finally {
        zip.close();
      }
    });
  }
  if (signature === 'd0cf11e0') {
    throw new NotATable({ file: name }, 'it is an old or password-protected Excel file. Save it as plain xlsx or CSV.');
  }
  // A stray control byte can stand in a name; several mean a binary file.
  if (head.subarray(0, SIGNATURE_BYTES).filter((byte) => byte < 9).length > 2 && !wideOrMarkedEncoding(head)) {
    throw new NotATable(
      { file: name },
      'it is not CSV, JSON, Parquet, xlsx, gzip or zip. Export the table as one of these.',
    );
  }

  const text = await peek(decodeText(file, head, options), HEAD_CHARACTERS);
  const start = text.head.join('');
  if (start.length < HEAD_CHARACTERS && start.trim() === '') {
    if (isSparkPart(name)) return;
    throw new NotATable({ file: name }, 'it is empty. Download it again.');
  }
  if (MARKDOWN.test(start.slice(0, MARKDOWN_CHARACTERS)))
    options.notice(`${name}: it is written as Markdown, whose fences and rules were left out.`);
  yield* readSheets(STARTS_AS_JSON.test(start) ? readJson(name, text.all, options) : [readCsv(name, start, text.rest)]);
}

async function* readArchive(zip: Zip, constants: Constants, options: Reading): Batches {
  const files = [...zip.files].filter(([path]) => !isHidden(path)).sort(([a], [b]) => (a < b ? -1 : 1));
  // The legacy report packs each of its parts by itself, and its manifest lists the archives.
  if (files.length === 1 && options.bills.runs.get(options.path))
    return yield* readFiles(files, constants, options, () => options.path);
  const pathOf = (inside: string): string => `${options.path}/${inside}`;
  const listed = files.map(([inside, file]) => ({ path: pathOf(inside), open: () => file }));
  const [broken] = options.logsOnly ? [] : await planBillRuns(listed, options.bills, options.notice);
  if (broken) throw broken.refusal;
  // Loose parts that are packed one by one are still neighbours.
  const isPackedPart = files.length === 1 && isNumberedPart(options.path);
  yield* readFiles(files, constants, options, isPackedPart ? () => options.path : pathOf);
}

/** The files of a folder or an archive, each with its path inside it. `pathOf` gives its whole path. */
export function readFiles(
  files: Iterable<[string, InputFile]>,
  constants: Constants,
  options: Reading,
  pathOf: (inside: string) => string,
): Batches {
  const isWanted = (path: string): boolean =>
    !isHidden(path) && !isOtherLog(path) && options.bills.runs.get(pathOf(path)) !== null;
  return readMembers(
    inReadingOrder([...files].filter(([path]) => isWanted(path))),
    async function* ([path, file]) {
      // An event log can have any name.
      const logsOnly = options.logsOnly || !isDataFile(path);
      try {
        yield* readFile(file, { ...constants, ...partitionsOf(path) }, { ...options, logsOnly, path: pathOf(path) });
      } catch (error) {
        // A delivery is whole or not at all, so a part is never skipped.
        if (error instanceof NotATable && options.bills.isPart(pathOf(path))) throw asRefusal(error);
        if (isDataFile(path) || isLogPart(path) || error instanceof NotATable) throw error;
        throw new NotATable({ file: file.name }, `it cannot be read, and ${NOT_DATA}`);
      }
    },
    options,
  );
}

/** Skips the members that hold no table, with a notice, as long as some member does hold one. */
async function* readMembers<Member>(
  members: AsyncIterable<Member> | Iterable<Member>,
  read: (member: Member) => Batches,
  { notice }: ReadOptions,
): Batches {
  const skipped: NotATable[] = [];
  let found = false;
  for await (const member of members) {
    try {
      for await (const batch of read(member)) {
        found = true;
        yield batch;
      }
    } catch (error) {
      if (!(error instanceof NotATable)) throw error;
      skipped.push(error);
    }
  }
  if (!found && skipped[0]) throw skipped[0];
  for (const { message } of skipped.slice(0, MOST_NAMED_SKIPS)) notice(`Skipped ${message}`);
  if (skipped.length > MOST_NAMED_SKIPS)
    notice(`Skipped ${skipped.length - MOST_NAMED_SKIPS} more that hold no table.`);
}

export async function* orRefuse(file: string, batches: Batches): Batches {
  let found = false;
  for await (const batch of batches) {
    found = true;
    yield batch;
  }
  if (!found)
    throw new NotATable({ file }, 'it holds no table. Export one with a query from "brickwatch export-queries".');
}

export function unreadable(file: string, error: unknown): Refusal {
  const { syscall, code } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT') return new Refusal({ file }, 'there is no such file or folder. Check the path.');
  if (syscall)
    return new Refusal({ file }, `it cannot be read (${code}). Check its permissions and the free disk space.`);
  return new Refusal({ file }, `it is damaged or cut short (${messageOf(error).slice(0, 100)}). Download it again.`);
}
