import { JsonDuckDBValueConverter, type DuckDBMaterializedResult } from '@duckdb/node-api';
import { arrow, compressLz4, Types } from './driver-packages';

interface Encoding {
  format: 'arrow' | 'columns';
  lz4: boolean;
  /** Spark writes a timestamp as the session's local time, without the offset that DuckDB adds. */
  dropsOffsets: boolean;
}

const TIME_WITH_OFFSET = /^(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(?:\.\d+)?)[+-]\d\d(?::\d\d)?$/;
const END_OF_STREAM_BYTES = 8;

const asText = (value: unknown) => (typeof value === 'object' ? JSON.stringify(value) : String(value));
const TEXT = { column: 'stringVal', arrow: 'Utf8', blank: '', cast: asText };
const WIRE_TYPES = [
  { duckDb: /\[\]$/, thrift: 'ARRAY', ...TEXT },
  { duckDb: /^BOOLEAN/, thrift: 'BOOLEAN', column: 'boolVal', arrow: 'Bool', blank: false, cast: Boolean },
  { duckDb: /^INTEGER/, thrift: 'INT', column: 'i32Val', arrow: 'Int32', blank: 0, cast: Number },
  { duckDb: /^(BIG|HUGE)INT/, thrift: 'BIGINT', column: 'i64Val', arrow: 'Int64', blank: 0, cast: Number },
  { duckDb: /^DOUBLE/, thrift: 'DOUBLE', column: 'doubleVal', arrow: 'Float64', blank: 0, cast: Number },
  ...['DECIMAL', 'TIMESTAMP', 'STRUCT', 'MAP'].map((name) => ({ duckDb: RegExp(`^${name}`), thrift: name, ...TEXT })),
  { duckDb: /^/, thrift: 'STRING', ...TEXT },
];

/** A statement's answer, handed out in Thrift row sets. */
export class ResultSet {
  sent = 0;
  private readonly types;

  constructor(
    private readonly result: DuckDBMaterializedResult,
    private readonly encoding: Encoding,
  ) {
    this.types = result.columnTypes().map((type) => WIRE_TYPES.find(({ duckDb }) => duckDb.test(String(type)))!);
  }

  get hasMore(): boolean {
    return this.sent < this.result.rowCount;
  }

  metadata() {
    const inArrow = this.encoding.format === 'arrow';
    const columns = this.result.columnNames().map((columnName, index) => ({
      columnName,
      position: index + 1,
      typeDesc: { types: [{ primitiveEntry: { type: Types.TTypeId[`${this.types[index].thrift}_TYPE`] } }] },
    }));
    return {
      schema: { columns },
      resultFormat: Types.TSparkRowSetType[inArrow ? 'ARROW_BASED_SET' : 'COLUMN_BASED_SET'],
      arrowSchema: inArrow ? this.arrowStream(this.types.map(() => [])).schema : undefined,
      lz4Compressed: inArrow && this.encoding.lz4,
    };
  }

  /** Whole chunks of DuckDB's, so, as from a real warehouse, there may be more rows than were asked for. */
  async next(rowsWanted: number) {
    const startRowOffset = this.sent;
    const values: unknown[][] = this.types.map(() => []);
    while (this.hasMore && this.sent - startRowOffset < rowsWanted) {
      const chunk = (await this.result.fetchChunk())!;
      chunk.convertColumns(JsonDuckDBValueConverter).forEach((column, index) => {
        for (const value of column) values[index].push(this.wireValue(value, index));
      });
      this.sent += chunk.rowCount;
    }
    if (this.encoding.format === 'columns') {
      return { startRowOffset, rows: [], columns: values.map((column, index) => this.thriftColumn(column, index)) };
    }
    const { batch } = this.arrowStream(values);
    const rowCount = this.sent - startRowOffset;
    const arrowBatches = rowCount ? [{ batch: this.encoding.lz4 ? compressLz4(batch) : batch, rowCount }] : [];
    return { startRowOffset, rows: [], arrowBatches };
  }

  private wireValue(value: unknown, index: number): unknown {
    if (value === null) return null;
    const cast = this.types[index].cast(value);
    return typeof cast === 'string' && this.encoding.dropsOffsets ? (TIME_WITH_OFFSET.exec(cast)?.[1] ?? cast) : cast;
  }

  private thriftColumn(values: unknown[], index: number) {
    const { column, blank } = this.types[index];
    const nulls = Buffer.alloc(Math.ceil(values.length / 8));
    values.forEach((value, row) => (nulls[row >> 3] |= Number(value === null) << (row % 8)));
    return { [column]: { values: values.map((value) => value ?? blank), nulls } };
  }

  /** Databricks sends the schema message once, and each batch without it. */
  private arrowStream(values: unknown[][]): { schema: Buffer; batch: Buffer } {
    const vectors = this.result.columnNames().map((name, index) => {
      const type = this.types[index].arrow;
      if (type === 'Utf8') return [name, textData(values[index] as (string | null)[])];
      const column = values[index].map((value) =>
        type === 'Int64' && value !== null ? BigInt(value as number) : value,
      );
      return [name, arrow.vectorFromArray(column, new arrow[type]()).data[0]];
    });
    const batch = new arrow.RecordBatch(Object.fromEntries(vectors));
    const stream = Buffer.from(arrow.RecordBatchStreamWriter.writeAll([batch]).toUint8Array(true));
    const schemaLength = 8 + stream.readInt32LE(4);
    return { schema: stream.subarray(0, schemaLength), batch: stream.subarray(schemaLength, -END_OF_STREAM_BYTES) };
  }
}

/** Arrow's own builder encodes each value apart, which is slower than the driver reads them. */
function textData(values: (string | null)[]) {
  const valueOffsets = new Int32Array(values.length + 1);
  const nullBitmap = new Uint8Array(Math.ceil(values.length / 8));
  let nullCount = 0;
  values.forEach((value, row) => {
    valueOffsets[row + 1] = valueOffsets[row] + Buffer.byteLength(value ?? '');
    if (value === null) nullCount += 1;
    else nullBitmap[row >> 3] |= 1 << (row % 8);
  });
  const data = Buffer.from(values.join(''));
  return arrow.makeData({ type: new arrow.Utf8(), length: values.length, nullCount, nullBitmap, valueOffsets, data });
}
