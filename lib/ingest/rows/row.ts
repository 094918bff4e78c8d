import { messageOf, UserError } from '@/lib/base/errors';
import { memoized } from '@/lib/base/memoized';
import { ONE, parseBillionths, type Billionths } from '@/lib/base/money';
import { dayOf, type Day, type Instant } from '@/lib/base/time';
import type { Tags } from '@/lib/model/records';
import { parseJsonText, textOf } from './json-text';
import { parseTimestamp } from './timestamp';

/** Cells by column name, as the table spells it. Structs, maps and arrays are JSON text or already parsed. */
export type Cells = Record<string, unknown>;

export class FieldError extends UserError {
  constructor(
    readonly column: string,
    problem: string,
  ) {
    super(problem);
  }
}

/** Far above any real quantity or price, and low enough that sums stay within SQLite's 64 bits. */
const LARGEST_DECIMAL = 100_000_000n * ONE;
/** A sample can overshoot 100 a little. Far more means that a decimal mark was lost. */
const LARGEST_PERCENT = 1000;
const LONGEST_TYPED_VALUE = 100;

const OTHER_BASE = /^0[box]/i;
const NULL = /^(null|NULL|Null|\\N)$/;
/** How pandas, R and spreadsheets write a missing value. In a name, these are words like any other. */
const NO_VALUE = /^(nan|nat|none|na|#?n\/a|<na>|-)$/i;
const LONGEST_NO_VALUE = 4;
/** Scientific notation, digits in groups, or a spreadsheet's error. A hex id may hold an `e`, but no sign or point. */
const DAMAGED_ID = /^(\d+[.,]\d+e[+-]?\d+|\d+e\+\d+|\d{1,3}([.,'\s]\d{3})+([.,]\d+)?|#.*)$/i;
/** Each of those has one of these, and so has a float. */
const SIGN_OF_A_NUMBER = /[.,'\s+#]/;
const FLOAT_ID = /^\d+\.00?$/;
const TRUE = /^(true|t|yes|y|1|1\.0|wahr|vrai|verdadero)$/i;
const FALSE = /^(false|f|no|n|0|0\.0|falsch|faux|falso)$/i;
const AGAIN = 'Export the table again, and import it without saving it from a spreadsheet.';

const toJson = memoized(parseJsonText);
const toFlag = memoized((text) => TRUE.test(text) || (FALSE.test(text) ? false : null));
/** A day of a large estate passes through about this many sets of tags. */
const TAG_SETS = 10_000;
const toTags = memoized((text) => tagsOf([['', mapOfTexts(text) ?? toNested('', text)]]), TAG_SETS);

/** Typed access to one source row. A path is a column or a struct field, such as `usage_metadata.job_id`. */
export class Row {
  private parsed: Record<string, Cells | null> | undefined;

  constructor(readonly cells: Cells) {}

  has(column: string): boolean {
    return column in this.cells;
  }

  /** The value of a column that may not be empty: `row.need('time', 'start_time')`. */
  need<Reader extends 'text' | 'id' | 'time' | 'decimal' | 'number' | 'count' | 'flag'>(
    reader: Reader,
    path: string,
  ): NonNullable<ReturnType<Row[Reader]>> {
    const value = this[reader](path);
    if (value === null) throw new FieldError(path, 'has no value, but every row needs one. Export the table again.');
    return value as NonNullable<ReturnType<Row[Reader]>>;
  }

  text(path: string): string | null {
    const value = this.value(path);
    return value === null || typeof value === 'string' ? value : textIn(path, value);
  }

  /** An enumeration's value, in upper case. */
  code(path: string): string | null {
    return this.text(path)?.toUpperCase() ?? null;
  }

  id(path: string): string | null {
    const text = this.text(path);
    if (text === null || (text.length <= LONGEST_NO_VALUE && NO_VALUE.test(text))) return null;
    if (!SIGN_OF_A_NUMBER.test(text) && typeof this.value(path) === 'string') return text;
    // pandas writes a column of ids that has gaps as floats.
    const isFloat = typeof this.value(path) === 'number' || FLOAT_ID.test(text);
    if (isFloat ? !Number.isSafeInteger(Number(text)) : DAMAGED_ID.test(text)) {
      throw new FieldError(path, `${quote(text)} is an id that was treated as a number and has lost digits. ${AGAIN}`);
    }
    return isFloat ? String(Number(text)) : text;
  }

  number(path: string): number | null {
    const value = this.value(path);
    if (value === null) return null;
    const number = typeof value === 'string' && value.length <= LONGEST_TYPED_VALUE ? toNumber(value) : value;
    if (typeof number === 'number' && Number.isFinite(number)) return number;
    return this.convert(path, 'a number', toNumber);
  }

  count(path: string): number | null {
    const value = this.number(path);
    if (value === null || Number.isSafeInteger(value)) return value;
    throw new FieldError(path, `${quote(this.text(path) ?? '')} is not a whole number. ${AGAIN}`);
  }

  percent(path: string): number | null {
    const value = this.number(path);
    if (value === null || Math.abs(value) <= LARGEST_PERCENT) return value;
    throw new FieldError(path, `${value} is not a percentage. ${AGAIN}`);
  }

  decimal(path: string): Billionths | null {
    const value = this.convert(path, 'a decimal number', parseBillionths);
    if (value === null || (value < LARGEST_DECIMAL && value > -LARGEST_DECIMAL)) return value;
    throw new FieldError(path, `${quote(this.text(path) ?? '')} is too large: its decimal mark may be lost. ${AGAIN}`);
  }

  flag(path: string): boolean | null {
    const cell = this.cells[path];
    if (typeof cell === 'boolean') return cell;
    return this.convert(path, 'true or false', toFlag);
  }

  time(path: string): Instant | null {
    return this.convert(path, 'a timestamp such as 2026-03-01T10:00:00Z', parseTimestamp);
  }

  day(path: string): Day | null {
    const time = this.time(path);
    return time === null ? null : dayOf(time);
  }

  /** Of several columns, the later wins a key that both have. */
  tags(...columns: string[]): Tags {
    const cell = columns.length === 1 && this.cells[columns[0] as string];
    try {
      if (typeof cell === 'string' && cell.startsWith('{')) return toTags(cell);
    } catch {
      // Refused below, by the name of its column.
    }
    return tagsOf(columns.map((column) => [column, this.nested(column)]));
  }

  list(column: string): string[] {
    // Spark prints an array of ids without quotes.
    const bare = /^\[([\w-]+(?:, ?[\w-]+)*)\]$/.exec(this.text(column) ?? '')?.[1];
    const items = bare?.split(',') ?? Object.values(this.nested(column) ?? {});
    return items.flatMap((item) => (present(item) === null ? [] : [textIn(column, present(item))]));
  }

  private convert<T>(path: string, expected: string, parse: (text: string) => T | null): T | null {
    const text = this.text(path);
    if (text === null) return null;
    const value = text.length > LONGEST_TYPED_VALUE ? null : parse(text);
    if (value !== null || NO_VALUE.test(text)) return value;
    throw new FieldError(path, `${quote(text)} is not ${expected}. ${AGAIN}`);
  }

  private value(path: string): unknown {
    const cell = present(this.cells[path]);
    if (cell !== null) return cell;
    const field = fieldOf(path);
    const struct = field && this.nested(field.parent);
    return field && struct && present(struct[field.name] ?? struct[field.upperName]);
  }

  nested(path: string): Cells | null {
    this.parsed ??= {};
    const known = this.parsed[path];
    return known === undefined ? (this.parsed[path] = toNested(path, this.value(path))) : known;
  }
}

interface Field {
  parent: string;
  name: string;
  upperName: string;
}

const FIELDS = new Map<string, Field | null>();

/** Paths are few and are asked for on every row, so each is split once. */
function fieldOf(path: string): Field | null {
  let field = FIELDS.get(path);
  if (field === undefined) {
    const dot = path.lastIndexOf('.');
    const name = path.slice(dot + 1);
    field = dot < 0 ? null : { parent: path.slice(0, dot), name, upperName: name.toUpperCase() };
    FIELDS.set(path, field);
  }
  return field;
}

function toNested(path: string, cell: unknown): Cells | null {
  if (cell === null || (typeof cell === 'string' && NO_VALUE.test(cell))) return null;
  let value: unknown = cell;
  try {
    if (typeof value === 'string') value = toJson(value);
    // to_json() of a column that was already JSON text.
    if (typeof value === 'string') value = parseJsonText(value);
  } catch {
    // Refused below, like any other value that is no struct.
  }
  if (typeof value === 'object') return value as Cells | null;
  throw new FieldError(path, `${quote(textOf(cell))} is not a JSON object or array. Export the column with to_json().`);
}

/** Nearly every map of tags is plain JSON without a number, and needs no search for digits that might be lost. */
function mapOfTexts(text: string): Cells | null {
  try {
    const map = JSON.parse(text) as Cells;
    for (const key in map) if (typeof map[key] !== 'string') return null;
    return map;
  } catch {
    return null;
  }
}

function tagsOf(maps: [column: string, map: Cells | null][]): Tags {
  const values = new Map<string, string>();
  for (const [column, map] of maps) {
    const add = (key: string, value: unknown): void => {
      if (value !== null && value !== undefined) values.set(key, textIn(column, value));
    };
    if (Array.isArray(map)) for (const entry of map) add(...entryOf(column, entry as Cells | null));
    else for (const key in map) add(key, map[key]);
  }
  return Object.fromEntries([...values.keys()].sort().map((key) => [key, values.get(key) as string]));
}

/** Tools write a map as an object, as a list of pairs, or as a list of `{key, value}`. */
function entryOf(column: string, entry: Cells | null): [string, unknown] {
  const [key, value] = Array.isArray(entry) ? entry : [entry?.key, entry?.value];
  if (typeof key === 'string') return [key, value];
  throw new FieldError(column, 'is a list, not a map of tags. Export the column with to_json().');
}

function textIn(path: string, value: unknown): string {
  try {
    return textOf(value);
  } catch (error) {
    throw new FieldError(path, `${messageOf(error)} Export the table again.`);
  }
}

function toNumber(text: string): number | null {
  // Besides decimals, `Number` reads only such as 0x1f.
  const number = text[0] === '0' && OTHER_BASE.test(text) ? NaN : Number(text);
  return Number.isFinite(number) ? number : null;
}

function present(cell: unknown): unknown {
  if (typeof cell !== 'string') return cell ?? null;
  const text = cell.trim();
  return text === '' || (text.length <= 4 && NULL.test(text)) ? null : text;
}

/** A user's value inside a message: short, and without control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
