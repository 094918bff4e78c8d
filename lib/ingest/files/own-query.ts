import { textOf } from '../rows/json-text';
import { quote } from '../rows/row';
import { namesOfOwnQuery, tagKeyOf, type OwnQueryNames } from '../tables/own-query-names';
import { MASKED_ID, usageTable } from '../tables/usage';
import { PRICE_COLUMNS, usageQueryTable } from '../tables/usage-query';
import { recognize, targetOf } from './formats/columns';
import { NotATable, Refusal } from './formats/refusal';
import type { Sheet, SheetRow } from './formats/sheet';
import { isBlank, TOTAL_LABEL } from './row-shape';

/** A shop's sales have a day, a SKU and a quantity too. */
const KNOWN_SKU = /^(STANDARD|PREMIUM|ENTERPRISE)_|_(COMPUTE|SERVERLESS|EGRESS|USAGE|PROCESSED)|DATABRICKS/i;
const MONTH = /^(\d{4}[-/]\d\d?|\d\d?[-/]\d{4}|20\d{4}|[a-z]{3,9}[- ]\d{4})$/i;
const HOUR_ALONE = /^\d\d?(:\d\d){0,2}$/;
export const BY_DAY = 'Group it by usage_date too, or use the query from "brickwatch export-queries".';

export interface OwnQuery {
  /** The column of usage that a header stands for. */
  names: Map<string, string>;
  /** Its rows are the bill's own, each with its id and its hour. */
  hasRecords: boolean;
  /** Its rows have ids, even if no hours. */
  hasIds: boolean;
}

/** Null for a sheet that is not usage, and for billing.usage as it is. Throws for usage that cannot be placed or counted. */
export function recognizeOwnQuery(sheet: Sheet, constants: string[], sample: SheetRow[]): OwnQuery | null {
  const headers = [...sheet.columns, ...constants];
  const found = namesOfOwnQuery(headers);
  const { candidates } = found;
  const textsOf = (header = ''): string[] => {
    const index = sheet.columns.indexOf(header);
    return sample.map(({ values }) => (isBlank(values[index]) ? '' : textOf(values[index]).trim()));
  };
  const valuesOf = (column: string): string[] => textsOf(candidates.get(column)?.[0]);
  const headerOf = (column: string) => headers.find((header) => targetOf(usageQueryTable, header)?.path === column);

  const skus = valuesOf('sku_name');
  const isNamedSo = headerOf('sku_name') !== undefined && headerOf('usage_quantity') !== undefined;
  if (!candidates.has('sku_name')) return checkNearSummary(sheet.name, headers, found);
  const isBare = sample.length === 0 && candidates.has('usage_quantity');
  if (!isNamedSo && !isBare && !skus.some((sku) => KNOWN_SKU.test(sku))) return null;
  if (!candidates.has('usage_quantity') && headerOf('price_start_time')) return null;
  // Beside a date, `hour` may be no more than the number of the hour.
  if (candidates.has('usage_date') && valuesOf('usage_start_time').some((time) => HOUR_ALONE.test(time))) {
    candidates.delete('usage_start_time');
    candidates.delete('usage_end_time');
  }
  const timeColumn = candidates.has('usage_start_time') ? 'usage_start_time' : 'usage_date';
  if (!candidates.has(timeColumn) && headerOf('record_id')) return null;
  checkColumns(sheet.name, found, textsOf);
  if (valuesOf(timeColumn).some((day) => MONTH.test(day)))
    throw new Refusal({ file: sheet.name }, `it has a row for each month, and cost is kept by the day. ${BY_DAY}`);

  const isRow = (_: string, at: number): boolean => skus[at] !== '' && !TOTAL_LABEL.test(skus[at] ?? '');
  const [ids, times, quantities] = [textsOf(headerOf('record_id')), valuesOf(timeColumn), valuesOf('usage_quantity')];
  const hasIds = areIds(ids.filter(isRow), times.filter(isRow), quantities.filter(isRow));
  const hasRecords = (hasIds || sample.length === 0) && !!headerOf('record_id') && timeColumn === 'usage_start_time';
  const names = new Map([...candidates].map(([column, [header = '']]) => [header, column]));
  const isPriced = PRICE_COLUMNS.some((column) => candidates.has(column)) || headers.some(isPricing);
  if (hasRecords && !isPriced && usageTable.required.every(headerOf)) return null;

  // Beside its struct, such a column comes from a joined table.
  for (const [header, column] of names)
    if (column.includes('.') && headerOf(column.replace(/\..*/, ''))) names.delete(header);
  for (const header of headers) {
    const key = names.has(header) ? undefined : tagKeyOf(header);
    if (key) names.set(header, `custom_tags.${key}`);
  }
  return { names, hasRecords, hasIds };
}

/** Without a SKU there is no price. Among other files such a one is skipped, like any unknown table. */
function checkNearSummary(file: string, headers: string[], { candidates }: OwnQueryNames): null {
  const isOfDatabricks = candidates.get('usage_quantity')?.some((header) => /dbu|usage.?quantity/i.test(header));
  if (!isOfDatabricks || !candidates.has('usage_date') || recognize(headers)) return null;
  throw new NotATable(
    { file },
    'it looks like a summary of billing.usage, but its header has no column sku_name. Group it by sku_name too.',
  );
}

function isPricing(header: string): boolean {
  return targetOf(usageQueryTable, header)?.path.startsWith('pricing') ?? false;
}

function checkColumns(
  file: string,
  { candidates, period, doubtful }: OwnQueryNames,
  textsOf: (header: string) => string[],
) {
  const refuse = (problem: string): Refusal => new Refusal({ file }, problem);
  const quantities = candidates.get('usage_quantity') ?? [];
  const rename = 'Name the column with the sum of usage_quantity "usage_quantity".';
  if (!candidates.has('usage_date') && !candidates.has('usage_start_time')) {
    if (period) throw refuse(`it is grouped by ${quote(period)}, and cost is kept by the day. ${BY_DAY}`);
    const lacking = quantities.length > 0 ? 'usage_date' : 'usage_date or usage_quantity';
    throw refuse(`it looks like a summary of billing.usage, but its header has no column ${lacking}. ${BY_DAY}`);
  }
  if (quantities.length === 0 && doubtful.length > 0)
    throw refuse(`${doubtful.map(quote).join(' or ')} may be a quantity, an average or money. ${rename}`);
  if (quantities.length === 0)
    throw refuse('it looks like billing.usage, but its header has no column usage_quantity. Add it to the query.');
  if (new Set(quantities.map((header) => textsOf(header).join())).size > 1)
    throw refuse(`${quantities.map(quote).join(' and ')} differ, and each could be its quantity. ${rename}`);
}

/**
 * Not where one word stands in for them all, or stars for a part of each. An id that stands alone may be that of one
 * record, repeated or corrected.
 */
function areIds(ids: string[], times: string[], quantities: string[]): boolean {
  if (ids.every((id) => id.length < 100 && (MASKED_ID.test(id) || /^0[-0]+$|\*{3}/.test(id)))) return false;
  const isOneWord = ids.length > 1 && new Set(ids).size === 1;
  const isOneRow = new Set(times).size === 1 && new Set(quantities).size === 1;
  return !isOneWord || isOneRow || (/\d/.test(ids[0] ?? '') && new Set(times).size <= 2);
}
