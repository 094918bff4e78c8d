// Plain SQL only, and every value leaves as text: the driver would round ids and decimals.
import { DAY, dayOf, HOUR, type Instant } from '@/lib/base/time';
import type { ColumnType } from '../rows/source-table';
import type { Dating, HistoryPlan, TablePlan } from './table-plan';
import type { ReadWindow } from './windows';

/** A planned table as one catalog has it. */
export interface RemoteTable {
  plan: TablePlan;
  catalog: string;
  missingColumns: readonly string[];
}

/** An output that a reduction gets beside its own: the rows behind each of its rows. */
export const SOURCE_ROWS = 'source_rows';

const NULL_OF_TYPE: Partial<Record<ColumnType, string>> = { number: 'DOUBLE', timestamp: 'TIMESTAMP' };

export function catalogName(catalog: string): string {
  return /^[a-z_]\w*$/i.test(catalog) ? catalog : `\`${catalog}\``;
}

export function tableName({ catalog, plan }: Pick<RemoteTable, 'catalog' | 'plan'>): string {
  return `${catalogName(catalog)}.${plan.table.name}`;
}

export function hasColumn(source: RemoteTable, column: string): boolean {
  return !source.missingColumns.includes(column);
}

/** The smallest window that a column can tell apart. */
export function unitOf(source: RemoteTable, column: string): number {
  return source.plan.table.columns[column] === 'date' ? DAY : HOUR;
}

export function probeStatement(source: Pick<RemoteTable, 'catalog' | 'plan'>): string {
  return `SELECT * FROM ${tableName(source)} LIMIT 0`;
}

export function selectStatement(
  source: RemoteTable,
  outputs: Record<string, string>,
  conditions: string[],
  groups: string[] = [],
): string {
  const list = Object.entries(outputs).map(([name, value]) => `CAST(${value} AS STRING) AS ${name}`);
  const where = conditions.length > 0 ? ` WHERE ${conditions.join(' AND ')}` : '';
  const groupBy = groups.length > 0 ? ` GROUP BY ${groups.join(', ')}` : '';
  return `SELECT ${list.join(', ')} FROM ${tableName(source)}${where}${groupBy}`;
}

/** Structs leave whole, as JSON, since naming one field that a catalog lacks would fail the statement. */
export function rowsStatement(source: RemoteTable, conditions: string[]): string {
  const { table, reduction, grouping, where } = source.plan;
  const wanted = where ? [...conditions, where] : conditions;
  if (grouping) return grouping.statement(source, wanted);
  if (reduction) {
    const column = (name: string): string => columnOrNull(source, name);
    const outputs = { ...reduction.select(column), [SOURCE_ROWS]: 'COUNT(*)' };
    return selectStatement(source, outputs, wanted, reduction.groupBy(column));
  }
  const outputs = Object.entries(table.columns)
    .filter(([name]) => hasColumn(source, name))
    .map(([name, type]) => [name, type === 'nested' ? `to_json(${name})` : name]);
  return selectStatement(source, Object.fromEntries(outputs), wanted);
}

export function columnOrNull(source: RemoteTable, name: string): string {
  if (hasColumn(source, name)) return name;
  return `CAST(NULL AS ${NULL_OF_TYPE[source.plan.table.columns[name] ?? 'string'] ?? 'STRING'})`;
}

export function dateOf(source: RemoteTable, { column, orColumn }: Omit<Dating, 'overlapMs'>): string {
  return orColumn && hasColumn(source, orColumn) ? `COALESCE(${orColumn}, ${column})` : column;
}

/** No condition at all for a window that is open on both sides. */
export function inWindow(source: RemoteTable, dating: Omit<Dating, 'overlapMs'>, window: ReadWindow): string[] {
  const date = dateOf(source, dating);
  return [
    ...(window.start === null ? [] : [`${date} >= ${literal(source, dating.column, window.start)}`]),
    ...(window.end === null ? [] : [`${date} < ${literal(source, dating.column, window.end)}`]),
  ];
}

/** The rows that do not wait for the history before a time. */
export function outsideHistory(source: RemoteTable, history: HistoryPlan, before: Instant): string {
  const later = inWindow(source, history, { start: before, end: null });
  return `(${[...later, `${dateOf(source, history)} IS NULL`, history.unless ?? []].flat().join(' OR ')})`;
}

/** Counted from the epoch, so that it is the same in any session. */
export function unitNumber(time: string, unit: number): string {
  return `FLOOR(unix_seconds(${time}) / ${unit / 1000})`;
}

/** A time names its offset, so that it means the same in any session. */
function literal(source: RemoteTable, column: string, time: Instant): string {
  if (unitOf(source, column) === DAY) return `DATE '${dayOf(time)}'`;
  return `'${dayOf(time)} ${new Date(time).toISOString().slice(11, 19)}+00:00'`;
}

export function textLiteral(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

/** Never null, so that it can be negated. */
export function isAmong(value: string, texts: readonly string[]): string {
  return texts.length > 0 ? `COALESCE(${value} IN (${texts.map(textLiteral).join(', ')}), FALSE)` : 'FALSE';
}
