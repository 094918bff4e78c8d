import { formatBytes, formatCount } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import { DAY, dayOf, type Instant } from '@/lib/base/time';
import { quoteIdentifier, quoteName } from '@/lib/ingest/tables/table-name';
import type { Finding } from '@/lib/model/finding';
import { resourceKey, type Subject } from '@/lib/model/subject';
import type { TableState } from '@/lib/workloads/estate/activity';
import { estateRule, type Absence, type AbsenceFacts, type Outcome, type RuleContext } from './engine/rule';

/** Each further column makes a Z-order worth less. */
const MOST_ORDER_COLUMNS = 2;
/** A handful of writes, or of files, leaves nothing worth the upkeep. */
const FEWEST_WRITES = 5;
const FEWEST_FILES = 10;

const THRESHOLDS = {
  files: { label: 'Many small files: at least', unit: 'files', fallback: 500, min: 2, max: 1e9 },
  fileMb: { label: 'That average under', unit: 'MB', fallback: 32, min: 1, max: 1000 },
  days: { label: 'Written to, but no OPTIMIZE or VACUUM for', unit: 'days', fallback: 14, min: 1, max: 365 },
  writesPerDay: { label: 'Auto-compaction from', unit: 'writes a day', fallback: 24, min: 1, max: 1e6 },
};

type Context = RuleContext<keyof typeof THRESHOLDS>;

export const tableMaintenance = estateRule({
  id: 'table-maintenance',
  name: 'Table upkeep',
  looksFor: 'Tables without upkeep',
  kinds: [],
  needs: ['table-details'],
  stage: 'week-2',
  evidence: {
    files: ['Files'],
    sizeGb: ['Size', 'GB'],
    writesPerDay: ['Writes a day', 'times'],
    lastOptimize: ['Last compacted (OPTIMIZE)', 'day'],
    lastVacuum: ['Last cleaned up (VACUUM)', 'day'],
  },
  proof: { whenAbsent },
  thresholds: THRESHOLDS,
  checkEstate(_workloads, context) {
    const tables = context.activity?.tables() ?? [];
    if (tables.length === 0) return [{ subject: tableSubject('*'), outcome: { needs: 'table-details' } }];
    return tables.map((table) => ({ subject: tableSubject(table.tableName), outcome: checkTable(table, context) }));
  },
});

function tableSubject(name: string): Subject {
  const key = resourceKey('table', name);
  return { key, resourceKey: key, ref: { kind: 'table', id: name, workspaceId: '', name }, owner: null, team: null };
}

/** A table has no bill, so only the details that showed the fault can show that it is gone. */
function whenAbsent({ subject, evidence }: Finding, { estate }: AbsenceFacts): Absence {
  const table = estate.activity?.tables().find(({ tableName }) => tableName === subject.ref.id);
  if (!table) return { state: 'withdrawn', note: 'Its details are no longer read.' };
  const lostFiles =
    evidence.files !== null && evidence.sizeGb !== null && (table.files === null || table.bytes === null);
  const lostHistory = evidence.writesPerDay !== null && !table.history;
  if ((lostFiles || lostHistory) && !table.predictiveOptimization) return { state: 'open' };
  return { state: 'resolved', note: 'Its upkeep has caught up.', fixedOn: null };
}

function checkTable(table: TableState, context: Context): Outcome<'table-details'> {
  const { tableName, files, bytes, history } = table;
  // A table that is only a path has no name to write a statement on.
  if (table.predictiveOptimization || (table.format ?? 'delta') !== 'delta' || tableName.includes('/'))
    return 'not-applicable';
  if (!history && (files === null || bytes === null)) return { needs: 'table-details' };
  const { smallFiles, noOptimize, noVacuum, noCompaction, writesPerDay } = faultsOf(table, context);
  const since = `in the last ${formatCount(context.limits.days, 'day')}`;
  const faults = those(
    smallFiles && `${formatCount(files ?? 0, 'file')} of ${formatBytes((bytes ?? 0) / (files ?? 1))} on average`,
    noOptimize && `No OPTIMIZE ${since}`,
    noVacuum && `No VACUUM ${since}`,
    noCompaction && `${formatCount(Math.round(writesPerDay), 'write')} a day without auto-compaction`,
  );
  if (!faults[0]) return [];

  const name = quoteName(tableName);
  const optimize = smallFiles || noOptimize;
  const order = optimize ? orderColumnsOf(table) : [];
  const statements = [
    optimize && {
      purpose:
        order.length > 0 ? 'Merge the files, ordered by the columns that queries filter on' : 'Merge the small files',
      sql: `OPTIMIZE ${name}${order.length > 0 ? ` ZORDER BY (${order.map(quoteIdentifier).join(', ')})` : ''};`,
    },
    noCompaction && {
      purpose: 'Merge small files after each write',
      sql: `ALTER TABLE ${name} SET TBLPROPERTIES ('delta.autoOptimize.autoCompact' = 'true');`,
    },
    noVacuum && { purpose: 'List what a VACUUM would delete', sql: `VACUUM ${name} DRY RUN;` },
    noVacuum && {
      purpose: 'Then weekly: delete those files. Older versions are lost for good',
      sql: `VACUUM ${name};`,
    },
  ].filter((statement) => statement !== false);
  const action = sentences(
    optimize && 'Run OPTIMIZE, which merges small files.',
    noCompaction && 'Turn auto-compaction on.',
    noVacuum && 'Run VACUUM weekly to delete replaced files, with DRY RUN first.',
  );
  const effects = sentences(
    (optimize || noCompaction) && 'Small files slow every read.',
    noVacuum && 'Replaced files stay in storage, and are paid for.',
  );
  const day = (time: Instant | null | undefined): string | null => (time ? dayOf(time) : null);
  return [
    {
      title: faults[0],
      summary: `${faults.join('. ')}. ${effects}`,
      action,
      risk: noVacuum
        ? "VACUUM deletes files for good: versions older than the table's retention, 7 days by default, can no longer be read or restored."
        : 'Merging files costs compute, and can conflict with an update or a merge that runs at the same time.',
      checks: those(
        table.predictiveOptimization === null &&
          'Check whether predictive optimization is on for it: then Databricks does this itself.',
        noVacuum && 'Check whether a stream, a shallow clone or an audit still needs older versions.',
        order.length > 0 && 'Check whether Delta keeps statistics on those columns: by default, on the first 32.',
      ),
      confidence: 'measured',
      evidence: {
        files,
        sizeGb: bytes === null ? null : bytes / 1e9,
        writesPerDay: history && writesPerDay,
        lastOptimize: day(history?.lastOptimize),
        lastVacuum: day(history?.lastVacuum),
      },
      change: { kind: 'sql', statements },
    },
  ];
}

function faultsOf(table: TableState, { limits, window }: Context) {
  const { files, bytes, history } = table;
  const now = table.readAt ?? Math.max(window.end, history?.lastWrite ?? 0);
  const recent = (time: Instant | null | undefined): boolean => now - (time ?? -Infinity) <= limits.days * DAY;
  const written = history !== null && history.writes >= FEWEST_WRITES && recent(history.lastWrite);
  // A history that is too short to show an OPTIMIZE or a VACUUM does not show that there was none.
  const neglected = written && !recent(history.start);
  const compacts = table.autoCompact === true || recent(history?.lastAutoCompact);
  const writesPerDay = history ? history.writes / Math.max(1, (now - history.start) / DAY) : 0;
  const fileMb = files && bytes !== null ? bytes / files / 1e6 : null;
  // Partitions can keep files small, however often they are merged.
  const merged = history?.lastOptimize && history.lastOptimize >= (history.lastWrite ?? 0);
  return {
    writesPerDay,
    smallFiles: (files ?? 0) >= limits.files && fileMb !== null && fileMb < limits.fileMb && !merged,
    noOptimize: neglected && !compacts && !recent(history.lastOptimize) && (files ?? Infinity) >= FEWEST_FILES,
    noVacuum: neglected && !recent(history.lastVacuum),
    noCompaction: written && !compacts && writesPerDay >= limits.writesPerDay,
  };
}

/** A clustered table refuses a Z-order, and so does a partition column. */
function orderColumnsOf({ clusteringColumns, partitionColumns, filteredColumns }: TableState): string[] {
  const partitions = partitionColumns.map((column) => column.toLowerCase());
  const free = filteredColumns.filter((column) => !partitions.includes(column));
  return clusteringColumns.length > 0 ? [] : free.slice(0, MOST_ORDER_COLUMNS);
}
