import type { QueryShapeRecord } from '@/lib/model/query-records';
import type { RecordKind, Records } from '@/lib/model/records';
import type { RequestHourRecord } from '@/lib/model/service-records';
import { HourFolder } from '../queries/hour-folder';
import type { RecordBatch } from '../rows/source-table';
import { RequestFolder } from '../services/request-folder';
import { endpointUsageTable } from '../tables/serving';
import { queryHistoryTable, type StatementRecord } from '../tables/query-history';

/** An hour's record is large, so few of them make a short transaction. */
const RECORDS_PER_WRITE = 500;

interface Folded {
  kind: RecordKind;
  records: Records[RecordKind][];
}

/** Holds back the statements and requests of one import or one answer, and gives them up by the hour. Other records pass. */
export class Folding {
  private readonly hours = new HourFolder();
  private readonly requests = new RequestFolder();
  private readonly shapes = new Map<string, QueryShapeRecord>();

  /** Returns what is to be stored now. */
  pass(kind: RecordKind, records: Folded['records']): Folded['records'] {
    if (kind === 'requestHours') return (records as RequestHourRecord[]).filter((one) => !this.requests.takes(one));
    if (kind !== 'queryHours') return records;
    for (const { shape, ...statement } of records as StatementRecord[]) {
      this.hours.add(statement);
      if (!this.shapes.has(shape.shapeId)) this.shapes.set(shape.shapeId, shape);
    }
    return [];
  }

  *finish(): Generator<Folded> {
    const hours = this.hours.finish();
    const used = new Set(hours.flatMap((hour) => hour.shapes.map((use) => use.shapeId)));
    const shapes = [...this.shapes.values()].filter((shape) => used.has(shape.shapeId));
    while (shapes.length > 0) yield { kind: 'queryShapes', records: shapes.splice(0, RECORDS_PER_WRITE) };
    while (hours.length > 0) yield { kind: 'queryHours', records: hours.splice(0, RECORDS_PER_WRITE) };
    for (const records of this.requests.finish(RECORDS_PER_WRITE)) yield { kind: 'requestHours', records };
  }
}

export async function* folded(
  batches: AsyncIterable<RecordBatch> | Iterable<RecordBatch>,
): AsyncGenerator<RecordBatch & { table: { kind: RecordKind } }> {
  const folding = new Folding();
  for await (const { table, records } of batches) {
    const { name, kind } = table;
    if (kind) yield { table: { name, kind }, records: folding.pass(kind, records) };
  }
  for (const { kind, records } of folding.finish()) {
    const table = kind === 'requestHours' ? endpointUsageTable : { ...queryHistoryTable, kind };
    yield { table, records };
  }
}
