// What a team lead or an owner may read of each table. Their connection has a temporary view in place of every table
// that is not open, and SQLite looks for a name among temporary views first.
import type Database from 'better-sqlite3';

const is = (person: 'owner' | 'lead'): string => `= (select lower(viewer_scope() ->> '${person}'))`;

const IS_THEIRS = `team in (select value from json_each(viewer_scope(), '$.teams')) or lower(owner) ${is('owner')}`;
const IS_THEIR_FINDING = `${IS_THEIRS} or lower(assignee) ${is('owner')}`;
const ofTheirWorkload = (table: string): string => `exists (select 1 from workloads where key = ${table}.key)`;

/** A team lead also opens the findings that they are emailed, which stay out of their figures. */
const OPENABLE_FINDINGS = `create temp view openable_findings as select key from main.findings
  where ${IS_THEIR_FINDING} or lower(owner) ${is('lead')} or lower(assignee) ${is('lead')}`;

/** With the condition on the rows that are seen. */
export const SCOPED_TABLES: Record<string, string> = {
  findings: IS_THEIR_FINDING,
  finding_events: 'exists (select 1 from openable_findings where key = finding_key)',
  fixes: IS_THEIRS,
  job_reports: IS_THEIRS,
  workloads: IS_THEIRS,
  tunings: ofTheirWorkload('tunings'),
  warehouse_summaries: ofTheirWorkload('warehouse_summaries'),
  workload_hours: ofTheirWorkload('workload_hours'),
  workload_outlines: ofTheirWorkload('workload_outlines'),
};

export const OPEN_TABLES = [
  // They belong to no team.
  ...['analyses', 'node_types', 'prices', 'pruned_days', 'runs', 'settings', 'workspaces'],
  ...['record_totals', 'sync_connections', 'sync_coverage', 'sync_tables', 'summed_days', 'cloud_deliveries'],
  // Their team follows from rules, not from a column, so the tally of cost narrows them by `store.scope`.
  ...['cost_runs', 'cost_days', 'cost_groups', 'machine_uses', 'usage', 'usage_contexts'],
  ...['context_shapes', 'tag_bases', 'tag_sets'],
  ...['cloud_days', 'idle_vm_days', 'cost_tags', 'cost_months', 'cost_summaries', 'cost_day_dependencies'],
  ...['one_off_runs', 'run_families', 'run_forms'],
  // Source rows, which are read for a workload that was found in a scoped table.
  ...['clusters', 'jobs', 'pipelines', 'warehouses', 'live_settings', 'job_run_slices', 'task_run_slices'],
  ...['minute_packs', 'pending_changes', 'query_hours', 'query_shapes'],
  ...['cluster_events', 'pipeline_events', 'warehouse_events', 'spark_log_parts'],
  ...['account_rates', 'served_entities', 'request_hours', 'pools', 'instance_events', 'update_slices'],
];

export const CLOSED_TABLES = [
  // Of the whole estate.
  ...['idle_days', 'reviews', 'optimizations', 'table_commits', 'table_details'],
  ...['imports', 'row_claims', 'set_aside_rows', 'read_log_files', 'cloud_bill_days'],
  // A team's part of these is read through its statement.
  ...['booked_entries', 'month_closes'],
  'first_teams',
  // Of other people.
  ...['api_tokens', 'audit_events', 'outbox', 'sign_in_links', 'told_news', 'users'],
];

/** The connection must have the function `viewer_scope()`, which gives a scope as JSON. An unclassed table is closed. */
export function shadowTables(client: Database.Database): void {
  client.exec(OPENABLE_FINDINGS);
  for (const table of readTableNames(client).filter((name) => !OPEN_TABLES.includes(name))) {
    const seen = SCOPED_TABLES[table];
    // A view has no rowid to sort by unless it selects one. A view of nothing fails, with these words, when it is read.
    const rows = seen
      ? `select rowid as rowid, * from main.${table} where ${seen}`
      : `select * from "${table}, which is closed to a viewer with a scope"`;
    client.exec(`create temp view "${table}" as ${rows}`);
  }
}

export function readTableNames(client: Database.Database): string[] {
  const names = `select name from main.sqlite_master where type = 'table' and name not glob 'sqlite_*'`;
  return client.prepare<[], string>(names).pluck().all();
}
