import { formatCount } from '@/lib/base/format';
import type { Day } from '@/lib/base/time';
import { billedHourOf, isSummary } from '@/lib/ingest/loads/precedence';
import { hasKey } from '@/lib/ingest/loads/row-keys';
import type { UsageRecord } from '@/lib/model/records';
import type { Store } from '../store';
import { readPrunedRows, type PrunedRows } from './pruned-days';

/** Keeps usage that a pruned day has already counted from being stored again. Late corrections pass. */
export class PrunedUsageGate {
  private readonly days = new Map<Day, PrunedRows | null>();
  private displaced = 0;

  constructor(private readonly store: Store) {}

  admits(record: UsageRecord): boolean {
    // These are never pruned, and give way when they are read.
    if (isSummary(record)) return true;
    if (!this.days.has(record.day)) this.days.set(record.day, readPrunedRows(this.store, record.day));
    const pruned = this.days.get(record.day);
    if (!pruned) return true;
    if (hasKey(pruned.keys, record)) return false;
    const counted = pruned.hours[billedHourOf(record)] ?? record.context.origin;
    if (counted === 'legacy' && record.context.origin === 'system') this.displaced += 1;
    return counted === record.context.origin;
  }

  /** What the user should know of the rows that were held back. */
  get notice(): string | null {
    if (this.displaced === 0) return null;
    return `Left out ${formatCount(this.displaced, 'usage row')} of pruned days. Those hours were counted from the account console's CSV, which can no longer give way to them.`;
  }
}
