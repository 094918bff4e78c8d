import { hash } from 'node:crypto';
import { formatCount, formatNumber } from '@/lib/base/format';
import { copyOf } from '@/lib/base/memoized';
import { divideRounded, ONE, type Billionths } from '@/lib/base/money';
import { DAY, dayOf, floorTo, HOUR, startOfDay, type Instant } from '@/lib/base/time';
import { SUMMARY_ID, type UsageContext, type UsageRecord } from '@/lib/model/records';
import { checkPlausible } from '../rows/plausible';
import { FieldError, type Row } from '../rows/row';
import type { RecordBatch } from '../rows/source-table';
import { contextOf } from '../tables/usage';
import { impliedPrice, isInDollars, statedPrice, usageSummaryTable } from '../tables/usage-query';
import { Refusal } from './formats/refusal';
import { BY_DAY } from './own-query';
import { unpricedCostNotices } from './priced-usage';
import { isTotalLabel } from './row-shape';
import { SubtotalCheck } from './subtotal-check';

/** They are all held in memory. */
const MOST_LINES = 1_000_000;
const RECORDS_PER_BATCH = 4000;
/** Sums of the same rows differ by less than one part in this many, in whatever order they were added. */
const SAME_SUM = 1_000_000n;
const MONDAY = 1;
const MIDNIGHT = /^\d{4}-\d\d-\d\d[T ]00:00/;

interface Sums {
  quantity: Billionths;
  /** Null once a row has none. */
  cost: Billionths | null;
  /** The one price that all its rows state. */
  price: Billionths | null;
}

/** The rows of a line that a join has paired with one price. */
interface Pairing {
  currency: string;
  from: Instant;
  until: Instant;
  sums: Sums;
}

interface Line extends Pick<UsageRecord, 'start' | 'end' | 'clusterId' | 'jobRunId' | 'context'> {
  byPrice: Pairing[];
}

/**
 * Adds up usage rows that have no id or no hour. Rows that agree in every column that is read become one record, whose
 * id follows from those columns: so the same query gives the same ids, whatever else it grouped by, and in any order.
 */
export class SummaryTally {
  private readonly lines = new Map<string, Line>();
  private readonly contexts = new Map<string, UsageContext>();
  private readonly ids = new Set<string>();
  private readonly tagKeys = new Set<string>();
  private readonly subtotals = new SubtotalCheck();
  private readonly seen = { hour: false, longerThanHour: false };

  /** `form` names the columns that it has. */
  constructor(
    private readonly file: string,
    private readonly form: string,
    private readonly now: Instant,
  ) {}

  /** True for a subtotal, as ROLLUP and pivot tables write them. A row that was cut short has no quantity. */
  takeSubtotal(row: Row): boolean {
    if (row.text('record_id') !== null || row.text('usage_quantity') === null) return false;
    const sku = row.text('sku_name');
    const time = row.text(timeColumnOf(row));
    if ([sku, time].every((text) => text === null || isTotalLabel(text))) {
      this.subtotals.addGrandTotal(row.need('decimal', 'usage_quantity'));
      return true;
    }
    if (sku !== null && isTotalLabel(sku)) return true;
    if (sku !== null && time === null)
      throw new FieldError(timeColumnOf(row), 'has no value. If the row is a subtotal, export the table without them.');
    if (sku !== null) return false;
    const period = this.periodOf(row);
    checkPlausible('usage', period, this.now);
    this.subtotals.addWithoutSku(period.start, row.need('decimal', 'usage_quantity'));
    return true;
  }

  /** `cells` are all of the row's, those of columns that are not read too. */
  add(row: Row, hasIds: boolean, cells: unknown[]): void {
    const { start, end } = this.periodOf(row);
    const quantity = row.need('decimal', 'usage_quantity');
    checkPlausible('usage', { start, end }, this.now);
    if (end - start > DAY + HOUR) throw new FieldError('usage_end_time', `the row covers several days. ${BY_DAY}`);
    const [stated, price] = isInDollars(row) ? [row.decimal('list_cost'), statedPrice(row)] : [null, null];
    checkPlausible('prices', { price: price ?? impliedPrice(stated ?? 0n, quantity, true) }, this.now);
    const cost = stated ?? (price === null && quantity !== 0n ? null : divideRounded((price ?? 0n) * quantity, ONE));
    const json = JSON.stringify(this.contextIn(row));
    const [clusterId, jobRunId] = [row.id('usage_metadata.cluster_id'), row.id('usage_metadata.job_run_id')];
    const currency = row.code('currency_code') ?? 'USD';
    const [from, until] = [row.time('price_start_time') ?? -Infinity, row.time('price_end_time') ?? Infinity];
    const pairing = `${currency}/${from}/${until}`;
    if (hasIds && this.isRepeat(row, pairing)) return;
    if (row.text('record_id') === null)
      this.subtotals.addUsage(idOf([start, row.text('sku_name'), pairing]), start, quantity, cells);

    this.seen.hour ||= start % DAY !== 0 || (end > start && end - start <= HOUR);
    this.seen.longerThanHour ||= end - start > HOUR;
    const context = this.contexts.get(json) ?? (JSON.parse(json) as UsageContext);
    this.contexts.set(json, context);
    const key = idOf([start, end, clusterId, jobRunId, json]);
    const ids = { clusterId: clusterId && copyOf(clusterId), jobRunId: jobRunId && copyOf(jobRunId) };
    const line = this.lines.get(key) ?? { start, end, ...ids, context, byPrice: [] };
    if (this.lines.set(key, line).size > MOST_LINES || this.ids.size > MOST_LINES) {
      const problem = `it has over ${formatNumber(MOST_LINES)} rows. Export record_id and usage_start_time too.`;
      throw new Refusal({ file: this.file }, problem);
    }
    const sums = { quantity, cost, price: stated === null ? price : null };
    const known = line.byPrice.find((its) => its.currency === currency && its.from === from && its.until === until);
    if (known) known.sums = added(known.sums, sums);
    else line.byPrice.push({ currency, from, until, sums });
  }

  *finish(notice: (text: string) => void): Generator<RecordBatch> {
    for (const doubt of this.subtotals.check(this.file)) notice(`${this.file}: ${doubt}`);
    const hasHours = this.seen.hour && !this.seen.longerThanHour;
    const origin = hasHours ? 'unkeyed' : 'summary';
    const merged = new Map<string, Omit<Line, 'byPrice'> & { sums: Sums }>();
    for (const { byPrice, ...line } of this.lines.values()) {
      const start = hasHours ? line.start : floorTo(line.start, DAY);
      const end = hasHours ? (line.end > start ? line.end : start + HOUR) : start + DAY;
      const sums = countedOnce(byPrice, start, end);
      const id = SUMMARY_ID + idOf([this.form, start, end, line.clusterId, line.jobRunId, line.context]);
      const before = merged.get(id)?.sums;
      merged.set(id, { ...line, start, end, sums: before ? added(before, sums) : sums });
    }
    this.lines.clear();
    const days = [...new Set([...merged.values()].map(({ start }) => floorTo(start, DAY)))].sort((a, b) => a - b);
    if (!hasHours) checkDays(this.file, days);

    let records: UsageRecord[] = [];
    let unpricedCost = 0n;
    for (const [recordId, { sums, context, ...line }] of merged) {
      const price = sums.price ?? (sums.cost === null ? null : impliedPrice(sums.cost, sums.quantity, !hasHours));
      if (sums.quantity === 0n) unpricedCost += sums.cost ?? 0n;
      records.push({
        ...{ ...line, recordId, recordType: 'ORIGINAL', day: dayOf(line.start), quantity: sums.quantity },
        ...{ ingestionDay: null, clusterName: null, machineHours: null },
        // The rest of today is not billed yet.
        end: hasHours ? line.end : Math.min(line.end, this.now > line.start ? this.now : line.end),
        context: {
          ...context,
          origin,
          form: this.form,
          ...(price !== null && price >= 0n && { ownPrice: String(price) }),
        },
      });
      if (records.length < RECORDS_PER_BATCH) continue;
      yield { table: usageSummaryTable, records };
      records = [];
    }
    yield { table: usageSummaryTable, records };
    for (const text of unpricedCostNotices(unpricedCost)) notice(`${this.file}: ${text}`);
    if (days.length === 0) return;
    const span = formatCount(days.length, 'day');
    notice(
      hasHours
        ? `${this.file}: it has no record ids, or one word for them all, so every row counts. It gives way to rows of billing.usage for the same hours.`
        : `${this.file}: it was read as a summary of ${span}. It gives cost, but no findings or sizing, which need hours. It gives way to rows of billing.usage for the same days.`,
    );
  }

  /** Without an end, it ends where it starts. */
  private periodOf(row: Row): { start: Instant; end: Instant } {
    const column = timeColumnOf(row);
    const [time, text] = [row.need('time', column), row.text(column) ?? ''];
    // A date that a tool has turned into its own zone's midnight.
    const start = column === 'usage_date' && MIDNIGHT.test(text) ? startOfDay(text.slice(0, 10)) : time;
    if (column === 'usage_date') return { start: floorTo(start, DAY), end: floorTo(start, DAY) + DAY };
    return { start, end: row.time('usage_end_time') ?? start };
  }

  private contextIn(row: Row): UsageContext {
    const context = contextOf(row);
    const [key, value] = [row.text('tag_key'), row.text('tag_value')];
    if (key !== null && this.tagKeys.add(key).size > 1) {
      throw new FieldError(
        'tag_key',
        'its usage stands once for each tag, and would count as often. Keep one tag key.',
      );
    }
    const unit = row.code('usage_unit') ?? unitOfSku(context.sku);
    return { ...context, unit, ...(key !== null && value !== null && { tags: { [key]: value } }) };
  }

  private isRepeat(row: Row, pairing: string): boolean {
    const id = row.text('record_id');
    const { size } = this.ids;
    return (
      id !== null &&
      this.ids.add(idOf([id, row.code('record_type'), row.text('usage_quantity'), pairing])).size === size
    );
  }
}

function timeColumnOf(row: Row): string {
  return row.has('usage_start_time') ? 'usage_start_time' : 'usage_date';
}

/**
 * A join without dates repeats the whole quantity for every price that the SKU ever had. A join with dates divides it
 * between the prices of a day on which they changed: by the end of usage, that includes one that starts at its end.
 */
function countedOnce(pairings: Pairing[], start: Instant, end: Instant): Sums {
  const currency = pairings.some((its) => its.currency === 'USD') ? 'USD' : pairings[0]?.currency;
  const own = pairings.filter((its) => its.currency === currency).sort((a, b) => b.from - a.from || a.until - b.until);
  const current = own.filter(({ from, until }) => from <= end && until > start);
  const chosen = current.find(({ from }) => from <= start) ?? current.at(-1);
  if (!chosen) return { quantity: own[0]?.sums.quantity ?? 0n, cost: null, price: null };
  // Where the ends of prices were not exported, older ones seem to be in force too.
  const parts = current.filter(({ from }) => from >= chosen.from).map(({ sums }) => sums);
  const sizeOf = (quantity: Billionths): Billionths => (quantity < 0n ? -quantity : quantity);
  const isRepeat = ({ quantity }: Sums) => sizeOf(quantity - chosen.sums.quantity) * SAME_SUM <= sizeOf(quantity);
  // A left join gives no price to the hours before the first.
  const unpriced = current.filter(({ from }) => from === -Infinity && from < chosen.from).map(({ sums }) => sums);
  return [...(parts.every(isRepeat) ? [chosen.sums] : parts), ...unpriced].reduce(added);
}

function added(a: Sums, b: Sums): Sums {
  return {
    quantity: a.quantity + b.quantity,
    cost: a.cost === null || b.cost === null ? null : a.cost + b.cost,
    price: a.price === b.price ? a.price : null,
  };
}

function idOf(parts: unknown[]): string {
  return copyOf(hash('sha256', JSON.stringify(parts), 'base64url').slice(0, 22));
}

function unitOfSku(sku: string): string {
  if (sku.includes('DATABRICKS_STORAGE')) return 'DSU';
  return /EGRESS|DATA_PROCESSED/.test(sku) ? 'GB' : 'DBU';
}

/** `date_trunc` leaves a month's or a week's usage under the name of a day. */
function checkDays(file: string, days: Instant[]): void {
  const isMonthly = days.length > 1 && days.every((day) => dayOf(day).endsWith('-01'));
  const isWeekly = days.length > 2 && days.every((day) => new Date(day).getUTCDay() === MONDAY);
  if (!isMonthly && !isWeekly) return;
  const period = isMonthly ? 'month' : 'week';
  throw new Refusal({ file }, `it has one day in each ${period}, so it seems to be grouped by ${period}. ${BY_DAY}`);
}
