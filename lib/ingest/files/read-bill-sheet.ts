import { formatCount, formatNumber } from '@/lib/base/format';
import { copyOf, memoized } from '@/lib/base/memoized';
import { dayOf, monthOf, startOfDay, type Instant, type Month } from '@/lib/base/time';
import type { BillCollector } from '../cloud-bills/bill-collector';
import { BillTally } from '../cloud-bills/bill-tally';
import type { BillRow } from '../cloud-bills/formats/format';
import type { BillLayout } from '../cloud-bills/layout';
import { isRoundedId } from '../cloud-bills/precedence';
import { TAG_SETS } from '../cloud-bills/subjects';
import { checkTime, Implausible, latestTime, LONGEST_PERIOD } from '../rows/plausible';
import { FieldError, quote } from '../rows/row';
import { SheetCells, withoutCurrency } from './bill-cells';
import { Refusal } from './formats/refusal';
import type { DateOrder, ReadOptions, Sheet, SheetRow } from './formats/sheet';
import { checkWidth, isBlank, isNumeral, TOTAL_LABEL } from './row-shape';
import { SetAsideRows } from './set-aside-rows';
import { Spelling } from './spelling';

export interface BillReading extends ReadOptions {
  bills: BillCollector;
  /** Of the file, on disk or inside an archive. */
  path: string;
  /** Other tables are not looked for. */
  billsOnly?: boolean;
}

/** A spreadsheet holds no more, and drops the rest when it saves. */
const SPREADSHEET_ROWS = 1_048_576;

/** Adds up a sheet of a cloud bill, one tally for each account and month, and hands them to the collector. */
export async function readBillSheet(
  sheet: Sheet,
  layout: BillLayout,
  sample: SheetRow[],
  rest: AsyncIterator<SheetRow[], undefined>,
  options: BillReading,
): Promise<void> {
  const { bills, path } = options;
  const { format, missing } = layout;
  const notice = (text: string): void => options.notice(`${sheet.name}: ${text}`);
  if (missing.length > 0) {
    throw new Refusal(
      { file: sheet.name },
      `it looks like ${format.title}, but its header has no column ${missing.join(' or ')}. Export the bill again, with all its columns.`,
    );
  }
  const cells = new SheetCells(layout, sheet.columns, spellingOf(sheet, layout, sample, options.dateOrder, notice));
  const reader = format.startReading(cells);
  const ofTagColumns = memoized(() => bills.subjects.ofPairs(cells.tagPairs(), 'aws'), TAG_SETS);
  const run = bills.runs.get(path) ?? undefined;
  const tallies = new Map<string, BillTally>();
  let last: BillTally | undefined;
  const latest = latestTime(options.now);
  const setAside = new SetAsideRows(sheet.name);

  const tallyOf = ({ provider, account, currency: spelt }: BillRow, month: Month): BillTally => {
    const known = last?.key;
    if (last && known?.month === month && known.account === account && known.provider === provider)
      if (known.currency === spelt) return last;
    if (spelt !== '' && !/^[a-z]{3}$/i.test(spelt))
      throw new FieldError('currency', `${quote(spelt)} is not a currency such as USD. Export the bill again.`);
    checkTime('billing period', startOfDay(`${month}-01`), latest + LONGEST_PERIOD);
    // Some rows, such as tax, leave it out.
    const currency = spelt.toUpperCase() || (known?.currency ?? 'USD');
    const name = [provider, account, month, currency].join('\n');
    if (!(last = tallies.get(name))) {
      last = new BillTally({ provider: copyOf(provider), account: copyOf(account), month, currency });
      tallies.set(name, last);
      // At once, so that the other parts of its bill are refused with a file that breaks off.
      bills.pieces.push({ name: sheet.name, path, source: bills.source, format, tally: last, run });
    }
    return last;
  };
  const add = (): void => {
    const start = cells.time('start');
    if (start === null) throw new FieldError('start', 'has no value, but every row needs one. Export the bill again.');
    const row = reader.row();
    // The fees of a commitment are billed for the whole month in advance.
    checkTime('start', start, row.isUsage ? latest : latest + LONGEST_PERIOD);
    const pairsKey = cells.tagPairsKey();
    const tagged =
      bills.subjects.ofText(cells.text('tags'), row.provider) ?? (pairsKey ? ofTagColumns(pairsKey) : null);
    const tally = tallyOf(row, cells.month('period') ?? monthOf(dayOf(start)));
    tally.add(row, start, cells.time('end'), tagged, reader.machine);
  };

  let [count, totalRows] = [0, 0];
  for (let rows: SheetRow[] | undefined = sample.splice(0); rows; rows = (await rest.next()).value) {
    for (const row of rows) {
      cells.moveTo(row.values);
      try {
        if (sheet.fixedWidth) checkWidth(sheet, sheet.columns.length, row);
        add();
        count += 1;
      } catch (error) {
        if (!(error instanceof FieldError || error instanceof Refusal)) throw error;
        if (error instanceof Implausible) setAside.add(row.number, error);
        else if (isTotalRow(row, sheet, layout)) totalRows += 1;
        else if (error instanceof Refusal) throw error;
        else
          throw new Refusal({ file: sheet.name, row: row.number, column: cells.headerOf(error.column) }, error.message);
      }
    }
    bills.noteRows(rows.length);
  }

  setAside.notices(count).forEach(notice);
  count += setAside.count;
  const listed = run?.parts.get(path) ?? count;
  if (listed !== count) {
    throw new Refusal(
      { file: sheet.name },
      `it has ${formatCount(count, 'row')}, but its manifest lists ${formatNumber(listed)}. Copy the delivery again.`,
    );
  }
  if (count === 0) notice('it has a header but no rows.');
  if (count > 0 && !cells.has('currency')) notice('it names no currency, and was read as US dollars.');
  if (totalRows > 0) notice(`${formatCount(totalRows, 'row')} of totals left out.`);
  if (count === SPREADSHEET_ROWS - 1)
    notice('it has as many rows as a spreadsheet holds, so it may be cut off. Import the file as the cloud wrote it.');
  if ([...tallies.values()].some(({ key }) => isRoundedId(key.account)))
    notice('a spreadsheet has rounded its account id. It counts as the account whose id rounds to that.');
}

/** It has no date, and either a label or nothing but numbers. A row that was cut short has neither. */
function isTotalRow({ values }: SheetRow, sheet: Sheet, { places }: BillLayout): boolean {
  const texts = values.filter((value) => !isBlank(value)).map((value) => withoutCurrency(String(value)));
  const start = values[places.get('start')?.index ?? -1];
  if (!isBlank(start) && !TOTAL_LABEL.test(String(start))) return false;
  const words = texts.filter((text) => !isNumeral(text));
  if (words.length > 0) return words.length <= 2 && words.some((word) => TOTAL_LABEL.test(word));
  return !sheet.fixedWidth || values.length >= sheet.columns.length;
}

function spellingOf(
  sheet: Sheet,
  layout: BillLayout,
  sample: SheetRow[],
  given: DateOrder | undefined,
  notice: (text: string) => void,
): Spelling {
  const taught = (order: DateOrder | undefined): Spelling => {
    const spelling = new Spelling(sheet, order);
    for (const [name, { index, type }] of layout.places) {
      for (const { values } of type ? sample : []) {
        const value = values[index];
        spelling.learn(name, type ?? 'string', typeof value === 'string' ? withoutCurrency(value) : value);
      }
    }
    return spelling;
  };
  const spelling = taught(given);
  if (!spelling.lacksDateOrder) return spelling;
  const [dayFirst, monthFirst] = [taught('dmy'), taught('mdy')];
  const fitOf = (it: Spelling): number => fitOfDates(new SheetCells(layout, sheet.columns, it), sample);
  const lead = fitOf(dayFirst) - fitOf(monthFirst);
  if (lead !== 0) return lead > 0 ? dayFirst : monthFirst;
  if (!layout.format.monthFirst || sheet.semicolons) return spelling;
  notice(
    'its dates were read month first, as Azure writes them. If the day is first, import it with --date-order dmy.',
  );
  return monthFirst;
}

/** Read the right way round, billing periods start on the first, rows lie within them, and months are few. */
function fitOfDates(cells: SheetCells, sample: SheetRow[]): number {
  const months = new Set<Month>();
  let fit = 0;
  const monthAt = (time: Instant): Month => monthOf(dayOf(time));
  for (const { values } of sample) {
    cells.moveTo(values);
    try {
      const [start, period] = [cells.time('start'), cells.month('period')];
      if (start === null) continue;
      months.add(monthAt(start));
      if (period === monthAt(start)) fit += 1;
      const periodStart = /^\d{6}$/.test(cells.text('period')) ? null : cells.time('period');
      if (periodStart !== null && dayOf(periodStart).endsWith('-01')) fit += 1;
    } catch (error) {
      // A bad row is refused when its turn comes.
      if (!(error instanceof FieldError)) throw error;
    }
  }
  return fit - months.size / (sample.length + 1);
}
