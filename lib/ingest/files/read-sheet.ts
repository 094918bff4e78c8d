import { sum } from '@/lib/base/collections';
import { formatNumber } from '@/lib/base/format';
import { CLOUD_BILLS } from '../cloud-bills/bill-collector';
import { recognizeBill } from '../cloud-bills/layout';
import { textOf } from '../rows/json-text';
import { FieldError, quote, Row } from '../rows/row';
import { parserFor, type RecordBatch, type SourceTable } from '../rows/source-table';
import { legacyUsageTable } from '../tables/legacy-usage';
import { usageQueryTable, usageSummaryTable } from '../tables/usage-query';
import { CellPlan, type Constants } from './cell-plan';
import { recognize, type TableMatch } from './formats/columns';
import { LIMITS, sizeOf, tooManyColumns } from './formats/limits';
import { NotATable, Refusal } from './formats/refusal';
import { isSparkPart, type Sheet, type SheetRow } from './formats/sheet';
import { OddRows } from './odd-rows';
import { ownQueryReader, unreadMoneyNotices, type OwnQueryReader, type SummaryReading } from './own-query-reader';
import { recognizeOwnQuery } from './own-query';
import { readBillSheet, type BillReading } from './read-bill-sheet';
import { checkWidth, dataRows, widthOf } from './row-shape';
import { Spelling } from './spelling';

/** Rows are held back to learn a file's columns and spelling; more of them while a date or number is in doubt. */
const SAMPLE_ROWS = { usual: 1000, inDoubt: 20_000 };
const RECORDS_PER_BATCH = 4000;
/** Ends a sample or a batch of very large rows early. */
const BYTES_PER_BATCH = 32 * 1024 * 1024;
/** The default limit of the SQL editor, a notebook's result table, and the SQL editor's. */
const ROW_LIMITS = [1000, 10_000, 64_000];

/** Knows a sheet's table by its columns, and parses its rows. Yields at least once. A cloud bill goes to `options.bills`. */
export async function* readSheet(
  sheet: Sheet,
  constants: Constants,
  options: BillReading & SummaryReading,
): AsyncGenerator<RecordBatch> {
  const notice = (text: string): void => options.notice(`${sheet.name}: ${text}`);
  const batches = dataRows(sheet);
  try {
    let sample: SheetRow[] = [];
    let bytes = 0;
    const sampleMore = async (): Promise<SheetRow[] | null> => {
      const rows = bytes < BYTES_PER_BATCH ? (await batches.next()).value : undefined;
      if (!rows) return null;
      sample = sample.concat(rows);
      bytes += sum(rows, ({ values }) => sizeOf(values));
      return rows;
    };
    while (sample.length < SAMPLE_ROWS.usual && (await sampleMore()));

    if (sheet.columns.length > LIMITS.columns) throw tooManyColumns(sheet.name);
    const bill = recognizeBill(sheet.columns);
    const known = recognize([...sheet.columns, ...Object.keys(constants)]);
    const isOtherTable =
      bill?.missing.length === 0 || (known?.table === legacyUsageTable && known.missing.length === 0);
    const own = isOtherTable || options.billsOnly ? null : recognizeOwnQuery(sheet, Object.keys(constants), sample);
    if (bill && (bill.missing.length === 0 || !(known ?? own))) {
      await readBillSheet(sheet, bill, sample, batches, options);
      return yield { table: CLOUD_BILLS, records: [] };
    }
    if (options.billsOnly) throw new NotATable({ file: sheet.name }, 'it is not a cloud bill.');
    const table = own ? usageQueryTable : tableOf(sheet, known);
    if (table.kind === 'prices') checkListPrices(sheet, sample, notice);
    const width = sheet.fixedWidth ? widthOf(sheet, table, sample) : null;
    if (width !== null && width < sheet.columns.length) {
      notice(
        `the header ends with ${quote(sheet.columns.pop() ?? '')}, which no row has. It was read without that column.`,
      );
    }
    const plan = new CellPlan(table, sheet.columns, constants, own?.names);
    for (const header of plan.repeatedHeaders) notice(`column ${quote(header)} stands twice. The first was read.`);
    const spelling = new Spelling(sheet, options.dateOrder);
    for (let rows: SheetRow[] | null = sample; rows;) {
      for (const { values } of rows) plan.teach(spelling, values);
      rows = spelling.isSettled || sample.length >= SAMPLE_ROWS.inDoubt ? null : await sampleMore();
    }

    const reader = own && ownQueryReader(sheet.name, own, plan, options);
    const parse: OwnQueryReader['parse'] = reader?.parse ?? parserFor(table, options.now);
    const listedAs = own && !own.hasRecords ? usageSummaryTable : table;
    const odd = new OddRows(sheet, (index) => plan.typeAt(index));
    let records: RecordBatch['records'] = [];
    let count = 0;
    bytes = 0;
    for (let rows: SheetRow[] | undefined = sample.splice(0); rows; rows = (await batches.next()).value) {
      for (const row of rows) {
        try {
          if (width !== null) checkWidth(sheet, width, row);
          const parsed = parse(new Row(plan.cellsOf(row.values, spelling)), row.values);
          if (parsed) records.push(...parsed);
          else odd.addTotal(row);
        } catch (error) {
          if (!(error instanceof FieldError || error instanceof Refusal)) throw error;
          if (odd.excuses(row, error, count === 0)) continue;
          if (error instanceof Refusal) throw error;
          throw new Refusal({ file: sheet.name, row: row.number, column: plan.headerOf(error.column) }, error.message);
        }
        count += 1;
        bytes += sizeOf(row.values);
        if (records.length < RECORDS_PER_BATCH && bytes < BYTES_PER_BATCH) continue;
        yield { table: listedAs, records };
        [records, bytes] = [[], 0];
      }
    }
    odd.notices(count).forEach(notice);
    for (const column of spelling.dayNumberColumns)
      notice(`column ${plan.headerOf(column)} holds day numbers, which were read as dates.`);
    yield { table: listedAs, records };
    if (isSparkPart(sheet.name)) return;
    reader?.notices().forEach(notice);
    if (table.kind === 'usage') unreadMoneyNotices(sheet.columns, plan).forEach(notice);
    const lacking = (listedAs === table && table.valuable?.filter((column) => !plan.has(column))) || [];
    if (lacking.length > 0)
      notice(`it has no column ${lacking.join(', ')}, so results will say less. Export all columns.`);
    if (count === 0) notice('it has a header but no rows.');
    if (ROW_LIMITS.includes(count)) {
      options.cutOff?.(listedAs.name);
      notice(
        `it has exactly ${formatNumber(count)} rows, so the download may have been cut off at a row limit, and totals may be too low. Remove the limit and download all rows.`,
      );
    }
  } finally {
    await batches.return(undefined);
  }
}

function tableOf({ name: file, columns }: Sheet, match: TableMatch | null): SourceTable {
  if (!match) {
    const found = columns.slice(0, 5).map(quote).join(', ') + (columns.length > 5 ? ', …' : '');
    throw new NotATable(
      { file },
      `its columns (${found || 'none'}) are not those of a table that Brickwatch reads. It needs a header row with Databricks' column names, or those of a cloud's bill: see "brickwatch export-queries".`,
    );
  }
  if (match.missing.length === 0) return match.table;
  throw new Refusal(
    { file },
    `it looks like ${match.table.name}, but its header has no column ${match.missing.join(' or ')}. Export the table again with the query from "brickwatch export-queries".`,
  );
}

// `billing.account_prices` has the columns of `list_prices`, but holds contract prices, and no `effective_list`.

const PRICE_TABLE = /(account|list)[\W_]?prices/gi;
const EFFECTIVE_LIST = /effective[\W_]?list/i;

/** For a sheet with the columns of a price list. Only its name can be trusted to refuse it: exports drop null fields. */
export function checkListPrices(sheet: Sheet, sample: SheetRow[], notice: (text: string) => void): void {
  const named = [...sheet.name.matchAll(PRICE_TABLE)].at(-1)?.[1]?.toLowerCase();
  const says = (cell: unknown): boolean => cell !== null && cell !== undefined && EFFECTIVE_LIST.test(textOf(cell));
  if (sample.length === 0 || sheet.columns.some(says) || sample.some(({ values }) => values.some(says))) return;
  if (named === 'account') {
    throw new NotATable(
      { file: sheet.name },
      'it holds billing.account_prices, which are not list prices. Import billing.list_prices, and enter your contract under Settings, Discounts.',
    );
  }
  if (named === 'list') return;
  notice(
    'it has no effective_list prices, so promotions are left out. If it is billing.account_prices, undo this import: they would show as list prices.',
  );
}
