import type { Instant } from '@/lib/base/time';
import { Row } from '../rows/row';
import { failedWith, WarehouseError } from './failures/warehouse-error';
import { probeStatement, selectStatement, type RemoteTable } from './statements';
import type { TablePlan } from './table-plan';
import type { Warehouse } from './warehouse';

/** What there is to read, so that the range comes from the data and not from today's date. */
interface Survey {
  rows: number;
  undatedRows: number;
  span: { first: Instant; last: Instant } | null;
  /** Equal for two connections that see the same rows. */
  fingerprint: string | null;
}

/** Null when the warehouse finds even this too broad. */
export async function surveyTable(
  warehouse: Warehouse,
  source: RemoteTable,
  column: string,
  conditions: string[],
): Promise<Survey | null> {
  const { uniqueId } = source.plan;
  const outputs = {
    first_date: `MIN(${column})`,
    last_date: `MAX(${column})`,
    all_rows: 'COUNT(*)',
    dated_rows: `COUNT(${column})`,
    ...(uniqueId && { first_id: `MIN(${uniqueId})`, last_id: `MAX(${uniqueId})` }),
  };
  try {
    const [cells = {}] = await warehouse.rows(selectStatement(source, outputs, conditions));
    const row = new Row(cells);
    const [first, last, rows] = [row.time('first_date'), row.time('last_date'), row.number('all_rows') ?? 0];
    return {
      rows,
      undatedRows: rows - (row.number('dated_rows') ?? 0),
      span: first === null || last === null ? null : { first, last },
      fingerprint: uniqueId ? JSON.stringify([source.plan.table.name, conditions, cells]) : null,
    };
  } catch (error) {
    if (failedWith(error, 'too-much-data')) return null;
    throw error;
  }
}

/** Finds which of our columns this catalog lacks, without reading a row. Throws if the table cannot be used. */
export async function probeTable(warehouse: Warehouse, plan: TablePlan, wasReadable = false): Promise<RemoteTable> {
  const table = { plan, catalog: warehouse.catalog };
  const present = await warehouse.columnsOf(probeStatement(table)).catch((error: unknown) => {
    // Previews, views and proxies each have their own words for a table that is not on offer.
    throw !wasReadable && failedWith(error, 'statement') ? new WarehouseError('unusable', error.message) : error;
  });
  const missingColumns = Object.keys(plan.table.columns).filter((name) => !present.includes(name));
  const needed = plan.table.required.filter((name) => missingColumns.includes(name));
  if (needed.length === 0) return { ...table, missingColumns };
  throw new WarehouseError('unusable', `It lacks ${needed.join(', ')}. If it is a view, add that to the view.`);
}
