import type { WarehouseError } from './failures/warehouse-error';
import { grantsFor } from './grants';
import { tableName } from './statements';
import type { TablePlan } from './table-plan';
import type { Warehouse } from './warehouse';

export interface TableProblem {
  /** `missing` and `denied` wait for an admin. `failed` is anything else. */
  state: 'missing' | 'denied' | 'failed';
  message: string;
  /** Statements for an admin to run. */
  grants: string[];
}

export function describeProblem(warehouse: Warehouse, plan: TablePlan, error: WarehouseError): TableProblem {
  const name = tableName({ catalog: warehouse.catalog, plan });
  const loss = `Without it, ${plan.without}.`;
  if (error.kind === 'denied') {
    return { state: 'denied', message: `${name} is not granted. ${loss}`, grants: grantsOf(warehouse, plan) };
  }
  if (error.kind === 'missing') {
    // Databricks gives the same answer for a table that only lacks its grant.
    const message = `${name} was not found: it is not granted, or its schema is not enabled. ${loss}`;
    return { state: 'missing', message, grants: grantsOf(warehouse, plan) };
  }
  const state = error.kind === 'unusable' ? 'missing' : 'failed';
  return { state, message: `${name} could not be read. ${error.message} ${loss}`, grants: [] };
}

function grantsOf({ catalog, tokens }: Warehouse, plan: TablePlan): string[] {
  return grantsFor(catalog, plan.table.name, tokens.credentials?.principal ?? "<the token's owner>");
}
