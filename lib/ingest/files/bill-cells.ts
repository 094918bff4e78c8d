import { memoized } from '@/lib/base/memoized';
import { parseBillionths, type Billionths } from '@/lib/base/money';
import { dayOf, HOUR, isMonth, monthOf, type Instant, type Month } from '@/lib/base/time';
import type { BillCells } from '../cloud-bills/formats/format';
import { layoutOf, type BillLayout } from '../cloud-bills/layout';
import type { TagPair } from '../cloud-bills/formats/tag-pairs';
import { FieldError, quote, Row } from '../rows/row';
import { parseTimestamp } from '../rows/timestamp';
import type { Spelling } from './spelling';

const NULL = /^(null|\\N|nan|none|#?n\/a|<na>|nat)$/i;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?$/i;
/** Up to here a float holds every billionth. */
const LARGEST_EXACT = 100_000;
/** Above any real row, even in rupiah. */
const LARGEST_AMOUNT = 1e13;
/** East of Greenwich a month starts on the day before, in UTC. */
const EASTMOST_ZONE = 14 * HOUR;
const YEARS = { from: Date.UTC(2000, 0), to: Date.UTC(2200, 0) };
const AGAIN = 'Export the bill again, and import it without saving it from a spreadsheet.';

/** A sheet's row as a bill's format reads it. Bills are long, so one of these moves from row to row. */
export class SheetCells implements BillCells<string> {
  values: unknown[] = [];
  private planned: number;
  private readonly times = memoized((text) => this.timeOf(text), 5000);
  private readonly months = memoized((text) => this.monthOf(text));
  private readonly ids = memoized((text) => idOf(this.spelling.respell('', 'string', text) as string), 10_000);
  /** The column that is being read, for messages. */
  private column = '';

  constructor(
    private layout: BillLayout,
    private readonly headers: string[],
    private readonly spelling: Spelling,
  ) {
    this.planned = headers.length;
  }

  moveTo(values: unknown[]): void {
    this.values = values;
    if (this.planned === this.headers.length) return;
    [this.layout, this.planned] = [layoutOf(this.layout.format, this.headers), this.headers.length];
  }

  /** The file's own name for a column, or else the cloud's. */
  headerOf(name: string): string {
    return (
      this.headers[this.layout.places.get(name)?.index ?? -1] ?? this.layout.format.columns[name]?.names[0] ?? name
    );
  }

  has(name: string): boolean {
    return this.layout.places.has(name);
  }

  text(name: string): string {
    return textIn(name, this.value(name));
  }

  id(name: string): string {
    const text = this.text(name);
    return text === '' ? '' : this.ids(text);
  }

  amount(name: string): Billionths | null {
    const text = this.numberText(name);
    if (text === null) return null;
    const size = Math.abs(Number(text));
    if (size >= LARGEST_EXACT) return parseBillionths(text);
    const whole = Math.round(size * 1e9);
    return BigInt(text[0] === '-' ? -whole : whole);
  }

  needAmount(name: string): Billionths {
    const amount = this.amount(name);
    if (amount !== null) return amount;
    throw new FieldError(
      name,
      'has no value, but this row’s cost is in it. Export the bill again, with all its columns.',
    );
  }

  quantity(name: string): number {
    return Number(this.numberText(name));
  }

  time(name: string): Instant | null {
    const value = this.value(name);
    this.column = name;
    if (value instanceof Date || typeof value === 'number') return this.timeOf(value);
    const text = textIn(name, value);
    return text === '' ? null : this.times(text);
  }

  month(name: string): Month | null {
    const value = this.value(name);
    this.column = name;
    if (value instanceof Date) return this.monthOf(value);
    const text = textIn(name, value);
    if (text === '') return null;
    return typeof value === 'number' && text.length !== 6 ? this.monthOf(value) : this.months(text);
  }

  /** The tags of a report that has a column for each. */
  tagPairs(): TagPair[] {
    return this.layout.tagColumns.map(({ index, key }) => [key, textIn('tags', this.values[index])]);
  }

  /** The same for rows with the same `tagPairs`, and much cheaper. Empty when the row has none. */
  tagPairsKey(): string {
    let key = '';
    for (const { index } of this.layout.tagColumns) {
      const value = textIn('tags', this.values[index]);
      if (value !== '') key += `${index} ${value}\0`;
    }
    return key;
  }

  private value(name: string): unknown {
    const place = this.layout.places.get(name);
    if (place === undefined) return null;
    const value = this.values[place.index];
    if (place.field === undefined) return value;
    // Another tool's flattening may give the parent's name to the one field that matters.
    if (typeof value === 'string' && !/^[[{]/.test(value)) return place.field === 'description' ? value : null;
    return new Row({ [name]: value }).nested(name)?.[place.field];
  }

  private numberText(name: string): string | null {
    const value = this.value(name);
    let text = textIn(name, value);
    if (text === '') return null;
    if (typeof value === 'string') text = this.spelling.respell(name, 'decimal', withoutCurrency(text)) as string;
    if (!NUMBER.test(text)) throw new FieldError(name, `${quote(textIn(name, value))} is not a number. ${AGAIN}`);
    if (Math.abs(Number(text)) < LARGEST_AMOUNT) return text;
    throw new FieldError(name, `${quote(text)} is too large: its decimal mark may be lost. ${AGAIN}`);
  }

  private timeOf(value: unknown): Instant {
    const respelt = this.spelling.respell(this.column, 'timestamp', value);
    const time = respelt instanceof Date ? respelt.getTime() : parseTimestamp(String(respelt));
    if (time !== null && time >= YEARS.from && time < YEARS.to) return time;
    throw new FieldError(this.column, `${quote(String(value))} is not a date such as 2026-03-01. ${AGAIN}`);
  }

  private monthOf(value: unknown): Month {
    const [, year, month] =
      /^(20\d\d)-?(\d\d)(?:[.,]0+)?$/.exec(String(value).replace(/^(\d{3})[,.\s'’](\d{3})$/, '$1$2')) ?? [];
    if (isMonth(`${year}-${month}`)) return `${year}-${month}`;
    return monthOf(dayOf(this.timeOf(value) + EASTMOST_ZONE));
  }
}

function textIn(name: string, value: unknown): string {
  if (value === '' || value === null || value === undefined) return '';
  if (typeof value === 'number') return Number.isNaN(value) ? '' : String(value);
  if (typeof value !== 'string') return new Row({ [name]: value }).text(name) ?? '';
  const text = value.trim();
  return text.length <= 4 && NULL.test(text) ? '' : text;
}

/** As a spreadsheet formats money. Its accountants write zero as a dash. */
export function withoutCurrency(text: string): string {
  if (!/[$€£¥₹]/.test(text)) return text;
  return text.replace(/\s*[$€£¥₹]\s*/, '').replace(/^-$/, '0');
}

function idOf(text: string): string {
  if (/^\d{1,3}([,.\s]\d{3})+$/.test(text)) return text.replace(/\D/g, '');
  return text
    .toLowerCase()
    .replace(/^(\d+)[.,]0+$/, '$1')
    .replace(/^(\d),(\d+e)/, '$1.$2');
}
