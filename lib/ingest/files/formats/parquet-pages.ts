// The library decodes a whole column of a row group at once. This has it decode one page at a time.
import { readSync } from 'node:fs';
import type { ColumnMetaData, DecodedArray, SchemaElement } from 'hyparquet';
import { assembleLists } from 'hyparquet/src/assemble.js';
import { readPage } from 'hyparquet/src/column.js';
import { Encodings, PageTypes } from 'hyparquet/src/constants.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage, readDataPageV2 } from 'hyparquet/src/datapage.js';
import { getMaxDefinitionLevel, getSchemaPath } from 'hyparquet/src/schema.js';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { CODECS } from './parquet-codecs';

type PageHeader = Parameters<typeof readPage>[1];
type Decoder = Parameters<typeof readPage>[2];

/** Each entry is a value or a null. The levels are Parquet's own, and empty where they would all be the same. */
interface Page {
  entries: number;
  definitions: Uint8Array;
  /** 0 where a row starts. */
  repetitions: Uint8Array;
  /** Of the entries that are not null, or else their places in the dictionary. */
  values: ArrayLike<unknown>;
  isListed: boolean;
  nextEntry: number;
  nextValue: number;
}

/** A header is some dozens of bytes, unless it quotes the page's least and greatest value. */
const HEADER_BYTES = [4096, 16_000_000];
/** Roughly what an entry takes in memory beside its text: while its page is decoded, and afterwards. */
const ENTRY_BYTES = {
  listed: { decoding: 24, held: 6 },
  number: { decoding: 24, held: 40 },
  text: { decoding: 150, held: 40 },
};
/** Of one batch of rows, which can span any number of pages. */
const MOST_ENTRIES_TAKEN = 2_000_000;

/** The values of one leaf column in one row group. */
export class PageReader {
  private readonly held = { dictionary: 0, page: 0 };
  private dictionary: DecodedArray = [];
  private page: Page | null = null;
  private offset: number;
  private readonly end: number;
  private readonly decoder: Decoder;

  constructor(
    private readonly descriptor: number,
    readonly column: ColumnMetaData,
    schema: SchemaElement[],
    /** Told of the further bytes that will be needed, before they are. It throws if they are too many. */
    private readonly makeRoom: (bytes: number) => void,
  ) {
    const { path_in_schema: pathInSchema, type, codec } = column;
    const schemaPath = getSchemaPath(schema, pathInSchema);
    const element = schemaPath.at(-1)?.element as SchemaElement;
    const options = { parsers: DEFAULT_PARSERS, compressors: CODECS, utf8: false };
    this.decoder = { pathInSchema, type, codec, element, schemaPath, ...options };
    this.offset = Number(column.dictionary_page_offset || column.data_page_offset);
    this.end = this.offset + Number(column.total_compressed_size);
  }

  /** What its dictionary and its page take. */
  heldBytes(): number {
    return this.held.dictionary + this.held.page;
  }

  /** The next rows. In a nested column each is a list, as `assembleNested` takes it. */
  take(count: number): unknown[] {
    const { schemaPath } = this.decoder;
    const isDefined = getMaxDefinitionLevel(schemaPath);
    let [rows, started, taken]: [unknown[], number, number] = [[], 0, 0];
    // Until a further row starts, since a list may go on in the next page.
    for (let page = this.unreadPage(); page; page = this.unreadPage()) {
      const { entries, definitions, repetitions, nextEntry: from } = page;
      const values: unknown[] = [];
      let to = from;
      for (; to < entries && (repetitions[to] || started < count); to += 1) {
        if (!repetitions[to]) started += 1;
        if ((taken += 1) > MOST_ENTRIES_TAKEN) this.makeRoom(Infinity);
        if ((definitions[to] ?? isDefined) !== isDefined) continue;
        const value = page.values[page.nextValue++];
        values.push(page.isListed ? this.dictionary[value as number] : value);
      }
      if (to === from) break;
      page.nextEntry = to;
      const levels = (all: Uint8Array): number[] => Array.from(all.subarray(from, to));
      const assembled = assembleLists(rows, levels(definitions), levels(repetitions), values, schemaPath);
      if (assembled !== rows) rows = rows.concat(assembled);
    }
    if (rows.length !== count) throw new Error('rows are missing');
    return rows;
  }

  private unreadPage(): Page | null {
    while (!this.page || this.page.nextEntry === this.page.entries) {
      [this.page, this.held.page] = [null, 0];
      if (this.offset >= this.end - 1) break;
      this.readNextPage();
    }
    return this.page;
  }

  private readNextPage(): void {
    const header = this.readHeader();
    const { compressed_page_size: packed, uncompressed_page_size: unpacked, data_page_header: first } = header;
    const { num_values: entries = -1, encoding = '' } =
      first ?? header.data_page_header_v2 ?? header.dictionary_page_header ?? {};
    if (![entries, packed, unpacked].every((size) => size >= 0)) throw new Error('a page has an impossible header');
    const isDictionary = header.type === 'DICTIONARY_PAGE';
    const isListed = !isDictionary && encoding.endsWith('_DICTIONARY');
    const each = ENTRY_BYTES[isListed ? 'listed' : this.column.type.endsWith('BYTE_ARRAY') ? 'text' : 'number'];
    const held = unpacked + entries * each.held;
    this.makeRoom(held + packed + unpacked + entries * each.decoding);
    this.held[isDictionary ? 'dictionary' : 'page'] = held;

    const { decoder } = this;
    const view = this.bytesAhead(packed);
    this.offset += packed;
    if (isDictionary) {
      const { data = [] } = readPage({ view, offset: 0 }, header, decoder, undefined, undefined, 0);
      this.dictionary = convert(data, decoder);
      return;
    }
    const bytes = new Uint8Array(view.buffer);
    const { definitionLevels, repetitionLevels, dataPage } = first
      ? readDataPage(decompressPage(bytes, unpacked, decoder.codec, CODECS), first, decoder)
      : readDataPageV2(bytes, header, decoder);
    this.page = {
      entries,
      definitions: new Uint8Array(definitionLevels ?? []),
      repetitions: new Uint8Array(repetitionLevels),
      values: isListed ? new Uint32Array(dataPage as number[]) : convert(dataPage, decoder),
      isListed,
      nextEntry: 0,
      nextValue: 0,
    };
  }

  private readHeader(): PageHeader {
    for (const size of HEADER_BYTES) {
      const reader = { view: this.bytesAhead(Math.min(size, this.end - this.offset)), offset: 0 };
      try {
        const fields = deserializeTCompactProtocol(reader);
        if (reader.offset >= size) continue;
        this.offset += reader.offset;
        return headerOf(fields);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
    }
    throw new Error('a page has no header');
  }

  private bytesAhead(length: number): DataView {
    const view = new DataView(new ArrayBuffer(length));
    if (readSync(this.descriptor, view, 0, length, this.offset) < length) throw new Error('a page is missing');
    return view;
  }
}

/** By the numbers of the fields in parquet.thrift. */
function headerOf(fields: ReturnType<typeof deserializeTCompactProtocol>): PageHeader {
  const { field_5: data, field_7: dictionary, field_8: second } = fields;
  return {
    type: PageTypes[fields.field_1],
    uncompressed_page_size: fields.field_2,
    compressed_page_size: fields.field_3,
    data_page_header: data && { num_values: data.field_1, encoding: Encodings[data.field_2] },
    dictionary_page_header: dictionary && { num_values: dictionary.field_1, encoding: Encodings[dictionary.field_2] },
    data_page_header_v2: second && {
      num_values: second.field_1,
      num_nulls: second.field_2,
      num_rows: second.field_3,
      encoding: Encodings[second.field_4],
      definition_levels_byte_length: second.field_5,
      repetition_levels_byte_length: second.field_6,
      is_compressed: second.field_7 ?? true,
    },
  } as PageHeader;
}
