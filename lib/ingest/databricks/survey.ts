import type { Instant } from '@/lib/base/time';
import { Row } from '../rows/row';
import { failedWith, WarehouseError } from './failures/warehouse-error';
import { probeStatement, selectStatement, type RemoteTable } from './statements';
import type { TablePlan } from './table-plan';
import type { Warehouse } from './warehouse';

/** The first and last date of some rows, so that a range comes from the data. Null without any. */
export async function spanOf(
  warehouse: Warehouse,
  source: RemoteTable,
  date: string,
  conditions: string[] = [],
): Promise<{ first: Instant; last: Instant } | null | 'too-much-data'> {
  const outputs = { first_date: `MIN(${date})`, last_date: `MAX(${date})` };
  try {
    const [cells = {}] = await warehouse.rows(selectStatement(source, outputs, conditions));
    const [first, last] = [new Row(cells).time('first_date'), new Row(cells).time('last_date')];
    return first === null || last === null ? null : { first, last };
  } catch (error) {
    if (failedWith(error, 'too-much-data')) return 'too-much-data';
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
