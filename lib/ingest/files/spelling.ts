import { DAY } from '@/lib/base/time';
import type { ColumnType } from '../rows/source-table';
import { dayOfNumber, orderOf, respellTime } from './date-spelling';
import type { DateOrder, Sheet } from './formats/sheet';
import { markOf, respellNumber, type DecimalMark } from './number-spelling';

/** Longer text is no number or date, and is not worth a search. */
const LONGEST_VALUE = 100;
const LAST_SERIAL_DAY = 2_958_465;
/** Spreadsheets keep 15 digits of a number, and turn the rest into zeros. */
const FIRST_SIXTEEN_DIGITS = 1e15;
/** How people make a spreadsheet keep an id as text. */
const KEPT_AS_TEXT = /^(?:="(.*)"|'(\d+))$/s;
/** Of someone's own query, which may have formatted them. */
const DOLLAR_COLUMNS = ['unit_price', 'list_cost'];
const DOLLAR_SIGN = /(?:US)?\$ ?| ?USD ?/;
/** Where a file has shown that its decimal mark is the point, and no other, these need no thought. */
const WITH_POINT_ALONE = /^-?\d+(?:\.\d+)?$/;
const POINT = new Set<DecimalMark>(['.']);

/** How one sheet writes numbers and dates. Values such as 1,234 and 03/01/2026 are read in the light of the others. */
export class Spelling {
  /** The date columns in which days were counted, and not written out. */
  readonly dayNumberColumns = new Set<string>();
  private readonly marksByColumn = new Map<string, Set<DecimalMark>>();
  private readonly marks = new Set<DecimalMark>();
  private doubts = { mark: false, order: false };

  constructor(
    private readonly sheet: Pick<Sheet, 'serialEpoch' | 'semicolons'>,
    private order: DateOrder | undefined,
  ) {}

  /** False while a value has been seen that only a later one can explain. */
  get isSettled(): boolean {
    return !(this.doubts.mark && this.marks.size === 0) && !this.lacksDateOrder;
  }

  get lacksDateOrder(): boolean {
    return this.doubts.order && !this.order;
  }

  learn(column: string, type: ColumnType, value: unknown): void {
    if (typeof value !== 'string' || value.length > LONGEST_VALUE) return;
    if (type === 'number' || type === 'decimal') {
      const mark = markOf(withoutDollars(column, value));
      if (mark === 'either') this.doubts.mark ||= value.includes(',') || this.sheet.semicolons === true;
      else if (mark) {
        this.marks.add(mark);
        this.marksByColumn.set(column, (this.marksByColumn.get(column) ?? new Set<DecimalMark>()).add(mark));
      }
    } else if (type === 'timestamp' || type === 'date') {
      const order = orderOf(value);
      if (order === 'either') this.doubts.order = true;
      else if (order) this.order ??= order;
    }
  }

  /** The value as Databricks would have written it. */
  respell(column: string, type: ColumnType, value: unknown): unknown {
    const counted = type === 'date' && this.sheet.serialEpoch === undefined ? dayOfNumber(value) : null;
    if (counted !== null) {
      this.dayNumberColumns.add(column);
      return counted;
    }
    if (typeof value === 'number') return this.respellNumeric(column, type, value);
    const isTime = type === 'timestamp' || type === 'date';
    if (typeof value === 'bigint' && isTime) return respellTime(String(value), this.order, column);
    if (typeof value !== 'string' || value === '' || value.length > LONGEST_VALUE) return value;
    const text = value[0] === '=' || value[0] === "'" ? value.replace(KEPT_AS_TEXT, '$1$2') : value;
    if (isTime) return respellTime(text, this.order, column);
    if (type !== 'number' && type !== 'decimal') return text;
    if (this.marks.size === 1 && this.marks.has('.') && WITH_POINT_ALONE.test(text)) return text;
    const marks = this.marks.size > 0 || this.sheet.semicolons ? this.marks : POINT;
    return respellNumber(withoutDollars(column, text), this.marksByColumn.get(column) ?? marks, column);
  }

  private respellNumeric(column: string, type: ColumnType, value: number): unknown {
    const { serialEpoch } = this.sheet;
    if (type === 'timestamp' || type === 'date') {
      const isSerial = serialEpoch !== undefined && value >= 0 && value <= LAST_SERIAL_DAY;
      return isSerial
        ? new Date(serialEpoch + Math.round(value * DAY))
        : respellTime(String(value), this.order, column);
    }
    const isRounded = serialEpoch !== undefined && value >= FIRST_SIXTEEN_DIGITS && value % 10 === 0;
    return type === 'string' && isRounded ? value.toExponential() : value;
  }
}

function withoutDollars(column: string, text: string): string {
  return DOLLAR_COLUMNS.includes(column) ? text.replace(DOLLAR_SIGN, '') : text;
}
