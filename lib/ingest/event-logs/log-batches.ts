import type { Instant } from '@/lib/base/time';
import type { SparkLogPartRecord } from '@/lib/model/spark-records';
import type { RecordBatch } from '../rows/source-table';
import { LogReader } from './log-reader';

export const EVENT_LOGS = { name: 'spark.event_logs', kind: 'sparkLogParts' } as const;

export function batchOf(records: SparkLogPartRecord[]): RecordBatch {
  return { table: EVENT_LOGS, records };
}

/** For logs that are at hand as text. */
export async function* readLogTexts(
  logs: Iterable<{ path: string; text: string }>,
  notice: (text: string) => void,
  now: Instant,
): AsyncGenerator<RecordBatch> {
  const reader = new LogReader(notice, now);
  for (const { path, text } of logs) {
    for await (const part of reader.read(path, [Buffer.from(text)])) yield batchOf([part]);
  }
  for (const part of reader.finish()) yield batchOf([part]);
}
