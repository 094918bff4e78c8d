import { readPrunedDays } from '@/db/ingest/pruned-days';
import { RecordWriter, SYNCED } from '@/db/ingest/record-writer';
import { SyncLog } from '@/db/ingest/sync-log';
import { readSyncedUsageTotals } from '@/db/ingest/synced-usage-totals';
import { formatCount } from '@/lib/base/format';
import { DAY, type Instant } from '@/lib/base/time';
import type { Connection } from '@/lib/ingest/databricks/connections';
import { isTableFailure, WarehouseError } from '@/lib/ingest/databricks/failures/warehouse-error';
import type { Patience } from '@/lib/ingest/databricks/patience';
import { reconcile, summarizeReconciliation } from '@/lib/ingest/databricks/reconcile';
import type { RecordSink } from '@/lib/ingest/databricks/row-reader';
import { workspaceUrl } from '@/lib/ingest/databricks/settings/workspace-address';
import { SYNC_PLAN } from '@/lib/ingest/databricks/sync-plan';
import type { TablePlan } from '@/lib/ingest/databricks/table-plan';
import { describeProblem, type TableProblem } from '@/lib/ingest/databricks/table-problem';
import { TableReader } from '@/lib/ingest/databricks/table-reader';
import { Warehouse } from '@/lib/ingest/databricks/warehouse';
import type { JobContext } from '../run-job';
import { syncRest } from './rest-sync';
import { syncTables } from './table-sync';

const ALL_DAYS_RECONCILED_EVERY_MS = 7 * DAY;

export interface SyncRun {
  patience: Patience;
  signal?: AbortSignal;
  readElsewhere: Map<string, Instant | null>;
}

export interface ConnectionOutcome {
  rowsAdded: number;
  /** What ended it, or what it could not read and should have. */
  errors: string[];
  /** Why it has no usage. That is an error only if no other connection has any. */
  noUsage: string | null;
  hasUsage: boolean;
}

/** Reads every planned table through one connection. */
export class ConnectionSync {
  private readonly outcome: ConnectionOutcome = { rowsAdded: 0, errors: [], noUsage: null, hasUsage: false };
  private readonly log: SyncLog;
  private readonly writer: RecordWriter;
  private readonly warehouse: Warehouse;
  private readonly covered = new Set<string>();

  constructor(
    private readonly context: JobContext,
    private readonly connection: Connection,
    private readonly run: SyncRun,
  ) {
    const { store, clock, report } = context;
    this.log = new SyncLog(store, connection);
    this.writer = new RecordWriter(store, SYNCED);
    this.warehouse = new Warehouse(connection, { ...run, clock, onWait: (reason) => report.progress(reason) });
  }

  async read(): Promise<ConnectionOutcome> {
    const { outcome, context } = this;
    try {
      context.report.progress('Connecting to the warehouse');
      await this.warehouse.connect();
      for (const plan of SYNC_PLAN) await this.readTable(plan);
      await syncTables(context, this.warehouse, workspaceUrl(this.connection));
      await syncRest(context, this.connection, this.run);
    } catch (error) {
      if (!(error instanceof WarehouseError)) throw error;
      outcome.errors.push(error.message);
    } finally {
      await this.warehouse.close();
    }
    const { notice } = this.writer.prunedUsage;
    if (notice) context.report.notice(notice);
    const error = [outcome.noUsage ?? [], outcome.errors].flat().join('\n');
    this.log.update(error ? { error } : { error: null, syncedAt: context.clock() });
    return outcome;
  }

  private async readTable(plan: TablePlan): Promise<void> {
    const { clock, report } = this.context;
    const { name, kind } = plan.table;
    const addedBefore = this.outcome.rowsAdded;
    const skipped = { rows: 0, fault: '' };
    const sink: RecordSink = {
      write: this.writeFor(plan),
      skipped: (rows, fault) => Object.assign(skipped, { rows: skipped.rows + rows, fault: skipped.fault || fault }),
    };
    report.progress(`Reading ${name}`);
    try {
      await new TableReader(this.warehouse, {
        plan,
        sink,
        now: clock(),
        bookmark: this.log.bookmarkOf(name),
        readElsewhere: this.run.readElsewhere,
        save: (bookmark) => {
          for (const [, { added }] of this.writer.flush()) this.outcome.rowsAdded += added;
          this.log.updateTable(name, { bookmark });
        },
        onProgress: (done, total) => report.progress(`Reading ${name}`, done, total),
      }).read();
      if (kind === 'usage') await this.reconcileUsage(plan);
    } catch (error) {
      if (!isTableFailure(error)) throw error;
      return this.noteProblem(plan, describeProblem(this.warehouse, plan, error));
    }
    const message =
      skipped.rows > 0 ? `Left out ${formatCount(skipped.rows, 'row')} of ${name}, ${skipped.fault}` : null;
    if (message) report.notice(message);
    const rowsAdded = this.outcome.rowsAdded - addedBefore;
    this.log.updateTable(name, { state: 'ok', message, grants: [], syncedAt: clock(), rowsAdded });
    this.outcome.hasUsage ||= plan.essential === true;
  }

  private writeFor({ accountWide }: TablePlan): RecordSink['write'] {
    return (kind, records) => {
      this.outcome.rowsAdded += this.writer.write(kind, records).added;
      for (const record of accountWide ? [] : records) {
        if (!('workspaceId' in record) || record.workspaceId === null || this.covered.has(record.workspaceId)) continue;
        this.covered.add(record.workspaceId);
        this.log.cover(record.workspaceId);
      }
    };
  }

  private async reconcileUsage(plan: TablePlan): Promise<void> {
    const { store, clock, report } = this.context;
    const bookmark = this.log.bookmarkOf(plan.table.name);
    if (!bookmark) return;
    report.progress('Checking the store against the bill');
    const now = clock();
    const allDays = now - (this.log.allDaysReconciledAt() ?? -Infinity) >= ALL_DAYS_RECONCILED_EVERY_MS;
    const reconciliation = await reconcile(this.warehouse, {
      source: { plan, catalog: this.connection.catalog, missingColumns: bookmark.missingColumns ?? [] },
      bookmark,
      allDays,
      prunedDays: readPrunedDays(store),
      now,
      // A row that is left out again shows as a day that still differs.
      sink: { write: this.writeFor(plan), skipped() {} },
      storedTotals: (scope) => readSyncedUsageTotals(store, scope),
    });
    this.log.update({ reconciliation, ...(allDays && { allDaysReconciledAt: now }) });
    if (reconciliation.differences.length > 0) report.notice(summarizeReconciliation(reconciliation));
  }

  private noteProblem(plan: TablePlan, problem: TableProblem): void {
    this.log.updateTable(plan.table.name, { ...problem, rowsAdded: 0 });
    const remedy = problem.grants.length > 0 ? ' "brickwatch doctor" prints the GRANT statements.' : '';
    if (problem.state === 'failed') this.outcome.errors.push(problem.message);
    else if (plan.essential) this.outcome.noUsage = problem.message + remedy;
    else this.context.report.notice(problem.message + remedy);
  }
}
