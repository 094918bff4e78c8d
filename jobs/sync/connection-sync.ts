import { readPrunedDays } from '@/db/ingest/pruned-days';
import { RecordWriter } from '@/db/ingest/record-writer';
import { dropOutdoneSums } from '@/db/ingest/summed-days';
import { SyncLog } from '@/db/ingest/sync-log';
import { readSyncedUsageTotals } from '@/db/ingest/synced-usage-totals';
import { noteUnreadHistory } from '@/db/ingest/unread-history';
import { inTransaction } from '@/db/store';
import { formatCount } from '@/lib/base/format';
import { DAY, dayOf } from '@/lib/base/time';
import type { Connection } from '@/lib/ingest/databricks/connections';
import { isTableFailure, WarehouseError } from '@/lib/ingest/databricks/failures/warehouse-error';
import type { Patience } from '@/lib/ingest/databricks/patience';
import { reconcile, summarizeReconciliation } from '@/lib/ingest/databricks/reconcile';
import type { RecordSink } from '@/lib/ingest/databricks/row-reader';
import { workspaceUrl } from '@/lib/ingest/databricks/settings/workspace-address';
import type { RemoteTable } from '@/lib/ingest/databricks/statements';
import {
  CLUSTERS_PLAN,
  HISTORY_PLAN,
  JOBS_PLAN,
  RUNS_PLAN,
  SYNC_PLAN,
  USAGE_PLAN,
} from '@/lib/ingest/databricks/sync-plan';
import { unreadBefore, type Bookmark, type History } from '@/lib/ingest/databricks/sync-state';
import type { TablePlan } from '@/lib/ingest/databricks/table-plan';
import { describeProblem, type TableProblem } from '@/lib/ingest/databricks/table-problem';
import { TableReader } from '@/lib/ingest/databricks/table-reader';
import { Warehouse } from '@/lib/ingest/databricks/warehouse';
import { SYNCED } from '@/lib/model/records';
import type { JobContext } from '../run-job';
import { readDaysWithSums } from './day-summer';
import { HistorySums } from './history-sums';
import { syncRest } from './rest-sync';
import { syncTables } from './table-sync';

const ALL_DAYS_RECONCILED_EVERY_MS = 7 * DAY;

export interface SyncRun {
  patience: Patience;
  signal?: AbortSignal;
  readElsewhere: Set<string>;
  sumsHistory: boolean;
}

export interface ConnectionOutcome {
  rowsAdded: number;
  /** What ended it, or what it could not read and should have. */
  errors: string[];
  /** Why it has no usage. That is an error only if no other connection has any. */
  noUsage: string | null;
  hasUsage: boolean;
  /** What to say of usage that pruned days did not take. */
  heldBack: string | null;
}

/** Reads every planned table through one connection. */
export class ConnectionSync {
  readonly outcome: ConnectionOutcome = { rowsAdded: 0, errors: [], noUsage: null, hasUsage: false, heldBack: null };
  private readonly log: SyncLog;
  private readonly writer: RecordWriter;
  private readonly warehouse: Warehouse;
  private readonly covered = new Set<string>();
  /** The tables whose new rows are in. */
  private readonly upToDate = new Map<TablePlan, { message: string | null; rowsAdded: number }>();
  private readonly failed = new Set<TablePlan>();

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

  /** All that is new, or on a first sync the newest days. */
  async readNew(): Promise<void> {
    const { context, warehouse } = this;
    await this.inSession(async () => {
      context.report.progress('Connecting to the warehouse');
      await warehouse.connect();
      for (const plan of SYNC_PLAN) {
        await this.readTable(plan, `Reading ${plan.table.name}`, async (reader) => {
          await reader.readNew();
          if (plan === USAGE_PLAN) await this.reconcileUsage();
        });
      }
      await syncTables(context, warehouse, workspaceUrl(this.connection));
      await syncRest(context, this.connection, this.run);
    });
  }

  get hasHistoryLeft(): boolean {
    if (!this.isSumming) return this.tablesWithHistory().length > 0;
    return this.upToDate.has(USAGE_PLAN) && unreadBefore(this.bookmarkOf(USAGE_PLAN)?.history) !== null;
  }

  /** The history of its other tables then stays on the warehouse. */
  private get isSumming(): boolean {
    return this.run.sumsHistory && Boolean(this.bookmarkOf(USAGE_PLAN)?.history);
  }

  /** Call `readNew` of all connections first. It stops between two windows once it may not go on. */
  async readHistory(mayGoOn: () => boolean, all: ConnectionSync[]): Promise<void> {
    await this.inSession(async () => {
      if (this.isSumming) {
        const bookmark = this.bookmarkOf(USAGE_PLAN) as Bookmark & { history: History };
        const summing = all.filter((other) => other.isSumming);
        return this.checkSums(summing, (sums) =>
          sums.bringUpToDate(bookmark, (its) => this.save(USAGE_PLAN, its), mayGoOn),
        );
      }
      if (!all.some((other) => other.isSumming) && readDaysWithSums(this.context.store).length > 0) {
        const billed = all.filter((other) => other.upToDate.has(USAGE_PLAN));
        await this.checkSums(billed, (sums) => sums.keepUpRemaining());
      }
      for (const plan of this.tablesWithHistory()) {
        if (!mayGoOn()) return;
        await this.readTable(plan, `Reading the history of ${plan.table.name}`, async (reader) => {
          await reader.readHistory(mayGoOn);
          if (plan !== USAGE_PLAN || this.bookmarkOf(plan)?.history) return;
          this.log.update({ allDaysReconciledAt: null });
          await this.reconcileUsage();
        });
      }
    });
  }

  /** Each of the `summing` connections looks after the sums of its own region. */
  private async checkSums(summing: ConnectionSync[], check: (sums: HistorySums) => Promise<void>): Promise<void> {
    const joined = [CLUSTERS_PLAN, RUNS_PLAN, JOBS_PLAN];
    // Sums that were made without a table that has only failed for now would have the wrong teams.
    if (!this.upToDate.has(USAGE_PLAN) || joined.some((plan) => this.failed.has(plan))) return;
    const [clusters = null, runs = null, jobs = null] = joined.map((plan) =>
      this.upToDate.has(plan) ? this.sourceOf(plan) : null,
    );
    const covered = this.log.readCovered();
    const ofOthers = summing.flatMap((other) => [...other.log.readCovered()]);
    await this.readTable(USAGE_PLAN, 'Checking the sums of history', (_, usage) =>
      check(
        new HistorySums(this.context, {
          warehouse: this.warehouse,
          writer: this.writer,
          tables: { bill: this.sourceOf(USAGE_PLAN), clusters, runs, jobs },
          covered,
          summedElsewhere: new Set(ofOthers.filter((id) => !covered.has(id))),
          sinks: { usage, definitions: { write: this.writeFor(CLUSTERS_PLAN), skipped() {} } },
          onAdded: (rows) => (this.outcome.rowsAdded += rows),
        }),
      ),
    );
  }

  private tablesWithHistory(): TablePlan[] {
    return HISTORY_PLAN.filter((plan) => this.upToDate.has(plan) && this.bookmarkOf(plan)?.history);
  }

  private async inSession(work: () => Promise<void>): Promise<void> {
    const { outcome, context } = this;
    try {
      await work();
    } catch (error) {
      if (!(error instanceof WarehouseError)) throw error;
      outcome.errors.push(error.message);
      this.upToDate.clear();
    } finally {
      await this.warehouse.close();
    }
    outcome.heldBack = this.writer.prunedUsage.notice;
    const error = [outcome.noUsage ?? [], outcome.errors].flat().join('\n');
    this.log.update(error ? { error } : { error: null, syncedAt: context.clock() });
  }

  private async readTable(
    plan: TablePlan,
    label: string,
    read: (reader: TableReader, sink: RecordSink) => Promise<void>,
  ): Promise<void> {
    const { clock, report } = this.context;
    const { name } = plan.table;
    const addedBefore = this.outcome.rowsAdded;
    const skipped = { rows: 0, fault: '' };
    const sink: RecordSink = {
      write: this.writeFor(plan),
      skipped: (rows, fault) => Object.assign(skipped, { rows: skipped.rows + rows, fault: skipped.fault || fault }),
    };
    const reader = new TableReader(this.warehouse, {
      plan,
      sink,
      now: clock(),
      bookmark: this.bookmarkOf(plan),
      bill: this.upToDate.has(USAGE_PLAN)
        ? { source: this.sourceOf(USAGE_PLAN), before: this.bookmarkOf(USAGE_PLAN)?.history?.before ?? null }
        : null,
      readElsewhere: this.run.readElsewhere,
      save: (bookmark) => this.save(plan, bookmark),
      onProgress: (done, total) => report.progress(label, done, total),
    });
    report.progress(label);
    try {
      await read(reader, sink);
    } catch (error) {
      if (!isTableFailure(error)) throw error;
      this.upToDate.delete(plan);
      return this.noteProblem(plan, describeProblem(this.warehouse, plan, error));
    }
    const leftOut =
      skipped.rows > 0 ? `Left out ${formatCount(skipped.rows, 'row')} of ${name}, ${skipped.fault}` : null;
    if (leftOut) report.notice(leftOut);
    const earlier = this.upToDate.get(plan);
    const status = {
      message: leftOut ?? earlier?.message ?? null,
      rowsAdded: (earlier?.rowsAdded ?? 0) + this.outcome.rowsAdded - addedBefore,
    };
    this.upToDate.set(plan, status);
    this.log.updateTable(name, { state: 'ok', grants: [], syncedAt: clock(), ...status });
    this.outcome.hasUsage ||= plan.essential === true;
  }

  private save(plan: TablePlan, bookmark: Bookmark): void {
    const { store } = this.context;
    for (const [, { added }] of this.writer.flush()) this.outcome.rowsAdded += added;
    const [earlier, { history }] = [this.bookmarkOf(plan)?.history, bookmark];
    if (plan === USAGE_PLAN && earlier && earlier.before !== history?.before)
      dropOutdoneSums(store, history ? dayOf(history.before) : '');
    inTransaction(store, () => {
      this.log.updateTable(plan.table.name, { bookmark });
      if (plan === USAGE_PLAN) noteUnreadHistory(store);
    });
  }

  private bookmarkOf({ table }: TablePlan): Bookmark | null {
    return this.log.bookmarkOf(table.name);
  }

  private sourceOf(plan: TablePlan): RemoteTable {
    return { plan, catalog: this.connection.catalog, missingColumns: this.bookmarkOf(plan)?.missingColumns ?? [] };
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

  private async reconcileUsage(): Promise<void> {
    const { store, clock, report } = this.context;
    const bookmark = this.bookmarkOf(USAGE_PLAN);
    if (!bookmark) return;
    report.progress('Checking the store against the bill');
    const now = clock();
    const allDays = now - (this.log.allDaysReconciledAt() ?? -Infinity) >= ALL_DAYS_RECONCILED_EVERY_MS;
    const reconciliation = await reconcile(this.warehouse, {
      source: this.sourceOf(USAGE_PLAN),
      bookmark,
      allDays,
      prunedDays: readPrunedDays(store),
      now,
      // A row that is left out again shows as a day that still differs.
      sink: { write: this.writeFor(USAGE_PLAN), skipped() {} },
      storedTotals: (scope) => readSyncedUsageTotals(store, scope),
    });
    this.log.update({ reconciliation, ...(allDays && { allDaysReconciledAt: now }) });
    if (reconciliation.differences.length > 0) report.notice(summarizeReconciliation(reconciliation));
  }

  private noteProblem(plan: TablePlan, problem: TableProblem): void {
    this.log.updateTable(plan.table.name, { ...problem, rowsAdded: 0 });
    const remedy = problem.grants.length > 0 ? ' "brickwatch doctor" prints the GRANT statements.' : '';
    if (problem.state === 'failed') this.failed.add(plan);
    if (problem.state === 'failed') this.outcome.errors.push(problem.message);
    else if (plan.essential) this.outcome.noUsage = problem.message + remedy;
    else this.context.report.notice(problem.message + remedy);
  }
}
