import { hash } from 'node:crypto';
import type { RecordBatch } from '../rows/source-table';
import { PRICE_COLUMNS } from '../tables/usage-query';
import { isSparkPart, type ReadOptions } from './formats/sheet';
import { SummaryTally } from './summary-tally';

/** These do not tell one row from another. */
const NOT_GROUPED_BY = new RegExp(
  `^(${PRICE_COLUMNS.join('|')}|price_|currency_code|record_|ingestion_date|usage_unit)`,
);

/** The summaries of one import, which are given up at its end. */
export class Summaries {
  private readonly tallies = new Map<string, SummaryTally>();

  constructor(private readonly options: Pick<ReadOptions, 'now' | 'notice'>) {}

  /** The parts of Spark's output are one table. Any other sheet stands alone, since it may be a copy of the last. */
  tallyOf(sheet: string, columns: string[]): SummaryTally {
    const grouped = [...new Set(columns.filter((column) => !NOT_GROUPED_BY.test(column)))].sort();
    const form = hash('sha256', grouped.join(), 'base64url').slice(0, 8);
    const name = (isSparkPart(sheet) && sheet.replace(/[\\/]?part-\d[^\\/]*$/, '')) || sheet;
    const key = isSparkPart(sheet) ? `${name}/${form}` : String(this.tallies.size);
    const tally = this.tallies.get(key) ?? new SummaryTally(name, form, this.options.now);
    this.tallies.set(key, tally);
    return tally;
  }

  *finish(): Generator<RecordBatch> {
    for (const tally of this.tallies.values()) yield* tally.finish(this.options.notice);
  }
}
