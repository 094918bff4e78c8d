import type { RecordKind, Records } from '@/lib/model/records';
import type { RequestHourRecord } from '@/lib/model/service-records';
import { HourFolder, type HourPart } from '../queries/hour-folder';
import type { RecordBatch } from '../rows/source-table';
import { RequestFolder } from '../services/request-folder';
import { queryHistoryTable } from '../tables/query-history';
import { endpointUsageTable } from '../tables/serving';

/** Few enough for a short transaction. An hour of queries is a large record. */
const PER_WRITE = { queryHours: 50, queryShapes: 2000, requestHours: 500 };

interface Folded {
  kind: RecordKind;
  records: Records[RecordKind][];
}

/** Holds back the statements and requests of one import or one answer, and gives them up by the hour. Other records pass. Close it when done. */
export class Folding {
  private readonly hours = new HourFolder();
  private readonly requests = new RequestFolder();

  /** Returns what is to be stored now. */
  pass(kind: RecordKind, records: Folded['records']): Folded['records'] {
    if (kind === 'requestHours') return (records as RequestHourRecord[]).filter((one) => !this.requests.takes(one));
    if (kind !== 'queryHours') return records;
    for (const part of records as HourPart[]) this.hours.add(part);
    return [];
  }

  *finish(): Generator<Folded> {
    yield* inWrites('queryHours', this.hours.hours());
    yield* inWrites('queryShapes', this.hours.shapes());
    for (const records of this.requests.finish(PER_WRITE.requestHours)) yield { kind: 'requestHours', records };
  }

  close(): void {
    this.hours.close();
  }
}

function* inWrites<Kind extends keyof typeof PER_WRITE>(kind: Kind, all: Iterable<Records[Kind]>): Generator<Folded> {
  let records: Records[Kind][] = [];
  for (const record of all) {
    if (records.push(record) < PER_WRITE[kind]) continue;
    yield { kind, records };
    records = [];
  }
  if (records.length > 0) yield { kind, records };
}

export async function* folded(
  batches: AsyncIterable<RecordBatch> | Iterable<RecordBatch>,
): AsyncGenerator<RecordBatch & { table: { kind: RecordKind } }> {
  const folding = new Folding();
  try {
    for await (const { table, records } of batches) {
      const { name, kind } = table;
      if (kind) yield { table: { name, kind }, records: folding.pass(kind, records) };
    }
    for (const { kind, records } of folding.finish()) {
      const table = kind === 'requestHours' ? endpointUsageTable : { ...queryHistoryTable, kind };
      yield { table, records };
    }
  } finally {
    folding.close();
  }
}
