import { recognizeBill } from '../cloud-bills/layout';
import { textOf } from '../rows/json-text';
import { quote } from '../rows/row';
import { namesOfOwnQuery, tagKeyOf, type OwnQueryNames } from '../tables/own-query-names';
import { usageTable } from '../tables/usage';
import { PRICE_COLUMNS, usageQueryTable } from '../tables/usage-query';
import { recognize, targetOf } from './formats/columns';
import { NotATable, Refusal } from './formats/refusal';
import type { Sheet, SheetRow } from './formats/sheet';
import { areRecordIds } from './masked-ids';
import { isBlank, TOTAL_LABEL } from './row-shape';

/** A shop's sales have a day, a SKU and a quantity too. */
const KNOWN_SKU = /^(STANDARD|PREMIUM|ENTERPRISE)_|_(COMPUTE|SERVERLESS|EGRESS|USAGE|PROCESSED)|DATABRICKS/i;
const SKU_SPELLING = /^[A-Z][A-Z\d_()]+$/;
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
  if (!candidates.has('sku_name')) return checkNearSummary(sheet.name, headers, found, textsOf);
  const isBare = sample.length === 0 && candidates.has('usage_quantity');
  if (!isNamedSo && !isBare && !skus.some((sku) => KNOWN_SKU.test(sku)))
    return checkNearSummary(sheet.name, headers, found, textsOf);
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

  const [ids, types] = [textsOf(headerOf('record_id')), textsOf(headerOf('record_type'))];
  const isOfUsage = (header: string) => !/^(record_|ingestion_date|$)/.test(targetOf(usageTable, header)?.path ?? '');
  const usage = [...[timeColumn, 'usage_quantity'].map(valuesOf), skus, ...headers.filter(isOfUsage).map(textsOf)];
  const identified = skus.flatMap((sku, at) => {
    if (sku === '' || TOTAL_LABEL.test(sku)) return [];
    const isCorrection = /^(retraction|restatement)$/i.test(types[at] ?? '');
    return { id: ids[at] ?? '', isCorrection, usage: usage.map((texts) => texts[at]).join() };
  });
  const hasIds = areRecordIds(sheet.name, identified);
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
function checkNearSummary(
  file: string,
  headers: string[],
  { candidates }: OwnQueryNames,
  textsOf: (header: string) => string[],
): null {
  const [skuHeader] = candidates.get('sku_name') ?? [];
  const hasTime = candidates.has('usage_date') || candidates.has('usage_start_time');
  const quantities = candidates.get('usage_quantity') ?? [];
  const holder = headers.find((header) =>
    textsOf(header).some((text) => SKU_SPELLING.test(text) && KNOWN_SKU.test(text)),
  );
  const signs = [hasTime, skuHeader ?? holder, quantities[0] ?? candidates.get('list_cost')].filter(Boolean).length;
  const isOfDatabricks = quantities.some((header) => /dbu|usage.?quantity/i.test(header));
  if (recognize(headers) || (!isOfDatabricks && (signs < 2 || recognizeBill(headers)))) return null;
  const lacking = [
    !hasTime && 'usage_date',
    !skuHeader && 'sku_name',
    quantities.length === 0 && 'usage_quantity',
  ].filter(Boolean);
  const faults = [
    lacking.length > 0 && `its header has no column ${lacking.join(' or ')}`,
    skuHeader && `its column ${quote(skuHeader)} holds no SKU of Databricks, such as PREMIUM_JOBS_COMPUTE`,
  ].filter(Boolean);
  const remedy = holder
    ? `If ${quote(holder)} holds its SKUs, name that column sku_name.`
    : 'It needs the usage_date, sku_name and usage_quantity of billing.usage.';
  throw new NotATable({ file }, `it looks like a summary of billing.usage, but ${faults.join(', and ')}. ${remedy}`);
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
