import { NO_WORKSPACE, type UsageContext } from '@/lib/model/records';
import { hasColumn, tableName, type RemoteTable } from '../statements';
import type { Warehouse } from '../warehouse';

export const BY_START = { column: 'usage_start_time' };
export const BY_INGESTION = { column: 'ingestion_date' };

/** The bill, and those of the tables that attribute it which the connection can read. */
export interface SumSources {
  bill: RemoteTable;
  /** Those of the bill's `usage_metadata`. */
  fields: string[];
  clusters: RemoteTable | null;
  runs: RemoteTable | null;
  jobs: RemoteTable | null;
}

/** Naming a field that a catalog lacks would fail a statement. */
export async function probeFields(warehouse: Warehouse, bill: RemoteTable): Promise<string[]> {
  if (!hasColumn(bill, 'usage_metadata')) return [];
  return warehouse.columnsOf(`SELECT usage_metadata.* FROM ${tableName(bill)} LIMIT 0`);
}

export const NO_TEXT = 'CAST(NULL AS STRING)';

/** A field of `usage_metadata`. As in a row that is read, a blank is no value. */
export function billField({ fields }: SumSources, name: string): string {
  return fields.includes(name) ? `NULLIF(TRIM(CAST(usage_metadata.${name} AS STRING)), '')` : NO_TEXT;
}

/** Sums are kept and replaced by day and part: the workspace, or the account for usage without one. */
export function partOfBill(bill: RemoteTable): string {
  const column = (name: string): string => (hasColumn(bill, name) ? `CAST(${name} AS STRING)` : NO_TEXT);
  return `COALESCE(NULLIF(${column('workspace_id')}, ''), CONCAT('account ', COALESCE(${column('account_id')}, '')))`;
}

/** The same, of a row that the store has. */
export function partOfUsage({ workspaceId, accountId }: UsageContext): string {
  return workspaceId === NO_WORKSPACE ? `account ${accountId ?? ''}` : workspaceId;
}
