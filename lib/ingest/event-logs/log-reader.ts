import { dirname } from 'node:path';
import { messageOf } from '@/lib/base/errors';
import { formatCount } from '@/lib/base/format';
import { parseJson } from '@/lib/base/json';
import type { Instant } from '@/lib/base/time';
import type { SparkLogPartRecord } from '@/lib/model/spark-records';
import { Implausible, latestTime } from '../rows/plausible';
import { amountOf, fieldsOf, type EventFields } from './fields';
import { LineSplitter } from './lines';
import { isLogPart, isRolledOver, numberedPart } from './log-names';
import { isRead, LogPart } from './log-part';
import { checkEventTimes, withoutTimes } from './plausible-events';

const ROLLOVER_HEADER = 'DBCEventLoggingListenerMetadata';
const SPARK_HEADER = 'SparkListenerLogStart';
/** It has 19 digits, which a parsed number would round. */
const CONTEXT_ID = /"SparkContext Id"\s*:\s*"?(-?\d+)/;

/** Whether it is what gzip and zstd say of a file that was cut. */
export function endsEarly(error: unknown): boolean {
  return /^unexpected (end of file|EOF)/.test(messageOf(error));
}

/** Reads the event logs of one import, file after file. A header begins a part, wherever in a file it stands. */
export class LogReader {
  private open: { part: LogPart; file: string } | null = null;
  private readonly finished: SparkLogPartRecord[] = [];
  /** Of the file that is being read. */
  private setAside = { events: 0, firstProblem: '' };

  constructor(
    private readonly notice: (text: string) => void,
    private readonly now: Instant,
  ) {}

  /** Gives the parts that are finished. The last may go on in the next file, so it waits for that, or for `finish`. */
  async *read(file: string, bytes: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<SparkLogPartRecord> {
    if (!this.goesOnIn(file)) this.close();
    this.setAside = { events: 0, firstProblem: '' };
    const faults = { lines: 0, atEnd: false };
    const note = (isWhole: boolean): void => {
      faults.lines += isWhole ? 0 : 1;
      faults.atEnd = !isWhole;
    };
    const splitter = new LineSplitter({
      wants: (event) => event === ROLLOVER_HEADER || event === SPARK_HEADER || isRead(event),
      read: (line) => {
        if (line?.trim() !== '') note(line !== null && this.readLine(file, line));
      },
      pass: (isWhole) => {
        if (isWhole) this.partIn(file).events += 1;
        note(isWhole);
      },
    });
    let isBroken = false;
    try {
      for await (const chunk of bytes) {
        splitter.push(chunk);
        yield* this.finished.splice(0);
      }
    } catch (error) {
      isBroken = endsEarly(error);
      if (!isBroken) {
        // After a wrong checksum, no figure can be trusted.
        this.open = null;
        throw error;
      }
    }
    splitter.endLine();

    const cutOff = isBroken || faults.atEnd;
    const damaged = faults.lines - (faults.atEnd ? 1 : 0);
    if (cutOff) this.say(file, 'the log is cut off, and was read as far as it goes. A longer copy will replace it.');
    if (damaged > 0) this.say(file, `passed over ${formatCount(damaged, 'line')} that could not be read.`);
    const { events, firstProblem } = this.setAside;
    if (events > 0)
      this.say(file, `set aside ${formatCount(events, 'event')} that cannot be true. The first: ${firstProblem}`);
    if (this.open) {
      this.open.part.cutOff ||= cutOff;
      this.open.part.rolledOver = isRolledOver(file);
    }
    yield* this.finished.splice(0);
  }

  finish(): SparkLogPartRecord[] {
    this.close();
    return this.finished.splice(0);
  }

  private goesOnIn(file: string): boolean {
    const { open } = this;
    return open !== null && open.part.rolledOver && isLogPart(file) && dirname(file) === dirname(open.file);
  }

  private readLine(file: string, line: string): boolean {
    const event = fieldsOf(parseJson(line.trimStart()));
    if (typeof event.Event !== 'string') return false;
    if (event.Event === ROLLOVER_HEADER) this.beginRollover(file, event, line);
    // Databricks' header says more, where a log has both.
    else if (event.Event === SPARK_HEADER && this.open?.part.events !== 1) this.close();
    this.partIn(file).read(this.believed(event));
    return true;
  }

  private believed(event: EventFields): EventFields {
    try {
      checkEventTimes(event, latestTime(this.now));
      return event;
    } catch (error) {
      if (!(error instanceof Implausible)) throw error;
      this.setAside.events += 1;
      this.setAside.firstProblem ||= error.message;
      return withoutTimes(event);
    }
  }

  private beginRollover(file: string, header: EventFields, line: string): void {
    const part = new LogPart(CONTEXT_ID.exec(line)?.[1] ?? null, amountOf(header['Rollover Number']));
    const before = this.open?.part;
    if (before && part.number > 0 && before.id === part.id) part.origin = before.origin;
    this.close();
    this.open = { part, file };
  }

  private partIn(file: string): LogPart {
    if (this.open) return this.open.part;
    const { id, number } = numberedPart(file) ?? { id: null, number: 0 };
    this.open = { part: new LogPart(id, number), file };
    return this.open.part;
  }

  private close(): void {
    if (!this.open) return;
    const record = this.open.part.finish();
    if (record) this.finished.push(record);
    else if (this.open.part.events > 1) {
      this.say(this.open.file, 'its events do not say which Spark application they are of. Import its whole folder.');
    }
    this.open = null;
  }

  private say(file: string, text: string): void {
    this.notice(`${file.replace(/\p{Cc}/gu, ' ')}: ${text}`);
  }
}
