import { formatCount, formatNumber } from '@/lib/base/format';
import type { SourceTable } from '../rows/source-table';
import { targetOf } from './formats/columns';
import { LIMITS } from './formats/limits';
import { Refusal } from './formats/refusal';
import type { Sheet, SheetRow } from './formats/sheet';

export const TOTAL_LABEL =
  /^\W*((grand|sub)[ -]?)?(totals?|totale|totaal|sum|summe|gesamt\w*|suma|somme|合計|合计)(?![a-z])/i;

/** "Total", or a pivot table's "NAME Total". */
export function isTotalLabel(text: string): boolean {
  return TOTAL_LABEL.test(text) || / total$/i.test(text);
}

export function isNumeral(text: string): boolean {
  return /^[-+(]?[\d.,\s']+(e[+-]?\d+)?\)?$/i.test(text);
}

export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === 'string' && value.trim() === '');
}

/** A Markdown fence, or the rule under the header of a printed table. */
const DRAWN = /^\s*((`{3,}|~{3,})\w*|[-+: ]*-{3}[-+: ]*)\s*$/;

/** Leaves out empty rows, drawn lines, and the header where it stands again in files that were joined end to end. */
export async function* dataRows(sheet: Sheet): AsyncGenerator<SheetRow[], undefined> {
  const isHeader = (value: unknown, index: number): boolean =>
    typeof value === 'string' && value.trim() === (sheet.columns[index] ?? value.trim());
  const isFiller = (value: unknown): boolean =>
    isBlank(value) || (typeof value === 'string' && value.length < 2000 && DRAWN.test(value));
  let surplus = 0;
  for await (const rows of sheet.batches) {
    const kept = rows.filter(({ values }) => !values.every(isFiller) && !values.every(isHeader));
    // Some tools write an empty line or two after each row.
    surplus = Math.max(0, surplus + rows.length - 4 * kept.length);
    if (surplus > LIMITS.emptyRows) {
      const limit = formatNumber(LIMITS.emptyRows);
      throw new Refusal({ file: sheet.name }, `it has over ${limit} empty rows. Export the table again.`);
    }
    yield kept;
  }
}

/** How many cells each row of a CSV file must have. A header may name one more than that, if we can do without it. */
export function widthOf(sheet: Sheet, table: SourceTable, sample: SheetRow[]): number {
  const { length } = sheet.columns;
  const last = targetOf(table, sheet.columns.at(-1) ?? '');
  const isSpare = !last || !table.required.includes(last.path.split('.')[0] ?? '');
  const allLackIt = sample.length > 0 && sample.every(({ values }) => values.length === length - 1);
  return isSpare && allLackIt ? length - 1 : length;
}

/** With a cell too few or too many, values would be read from the wrong columns. */
export function checkWidth(sheet: Sheet, width: number, { number, values }: SheetRow): void {
  if (values.length === width) return;
  const found = `has ${formatCount(values.length, 'cell')} where ${width} are expected.`;
  if (values.length < width) {
    throw new Refusal(
      { file: sheet.name, row: number, column: sheet.columns[values.length] },
      `the row ${found} The file may be cut short: download it again, and add no totals or notes below the rows.`,
    );
  }
  if (values.slice(width).every(isBlank)) return;
  throw new Refusal(
    { file: sheet.name, row: number, column: String(width + 1) },
    `the row ${found} A value with the separator in it may have lost its quotes. Export the table again.`,
  );
}
