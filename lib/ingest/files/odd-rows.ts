import { formatCount } from '@/lib/base/format';
import { Implausible } from '../rows/plausible';
import type { ColumnType } from '../rows/source-table';
import { withoutCurrency } from './bill-cells';
import type { Sheet, SheetRow } from './formats/sheet';
import { isBlank, isNumeral, TOTAL_LABEL } from './row-shape';
import { MOST_NAMED, SetAsideRows } from './set-aside-rows';

/** What SQL clients print under a result. */
const ROW_COUNT = /^\(?[\d,]+ rows?( \w+){0,2}\)?\.?$/i;
/** The digits that a unit or a type may have. */
const FORMAT_DIGITS = /\(\d+(, ?\d+)?\)|8601|(int|float|datetime)(32|64)|0 ?[-–] ?100/gi;

/** The rows of one sheet that are not stored, though the sheet is: totals, units, and those that cannot be true. */
export class OddRows {
  private readonly totals: number[] = [];
  private units: number | null = null;
  private readonly setAside: SetAsideRows;

  constructor(
    private readonly sheet: Sheet,
    private readonly typeAt: (index: number) => ColumnType | undefined,
  ) {
    this.setAside = new SetAsideRows(sheet.name);
  }

  /** For a row that could not be read. False if that is a fault of the file. */
  excuses(row: SheetRow, error: unknown, isFirst: boolean): boolean {
    if (error instanceof Implausible) this.setAside.add(row.number, error);
    else if (this.isTotal(row)) this.addTotal(row);
    else if (isFirst && this.isUnits(row)) this.units = row.number;
    else return false;
    return true;
  }

  addTotal({ number }: SheetRow): void {
    this.totals.push(number);
  }

  /** `kept` is the number of rows that were read. Throws where too few are left. */
  notices(kept: number): string[] {
    const { setAside, totals, units } = this;
    const rows = totals.slice(0, MOST_NAMED).join(', ') + (totals.length > MOST_NAMED ? ', …' : '');
    return [
      units !== null && `row ${units} holds units or types, and was left out.`,
      totals.length > 0 && `${formatCount(totals.length, 'row')} of totals left out (row ${rows}).`,
      ...setAside.notices(kept),
    ].filter((text) => text !== false);
  }

  /** It has no date, and either a label or nothing but sums. A row that was cut short has neither. */
  private isTotal({ values }: SheetRow): boolean {
    const cells = this.cellsOf(values);
    if (cells.length === 1 && ROW_COUNT.test(cells[0]?.text ?? '')) return true;
    const words = cells.filter(({ text }) => !isNumeral(withoutCurrency(text)));
    if (words.some(({ text }) => TOTAL_LABEL.test(text))) return words.length <= 3;
    const isSum = ({ type }: (typeof cells)[number]) => type === undefined || type === 'decimal' || type === 'number';
    const isWhole = !this.sheet.fixedWidth || values.length >= this.sheet.columns.length;
    return isWhole && words.length === 0 && cells.every(isSum);
  }

  private isUnits({ values }: SheetRow): boolean {
    const cells = this.cellsOf(values);
    const hasDigits = ({ text }: (typeof cells)[number]) => /\d/.test(text.replace(FORMAT_DIGITS, ''));
    return cells.some(({ type }) => type !== 'string' && type !== 'nested') && !cells.some(hasDigits);
  }

  private cellsOf(values: unknown[]): { text: string; type: ColumnType | undefined }[] {
    const textOf = (value: unknown): string => (typeof value === 'object' ? '{0}' : String(value).trim());
    return values.flatMap((value, index) =>
      isBlank(value) || value === 'null' ? [] : { text: textOf(value), type: this.typeAt(index) },
    );
  }
}
