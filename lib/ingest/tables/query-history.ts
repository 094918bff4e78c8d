import { hash } from 'node:crypto';
import { DAY, floorTo, HOUR, type Instant, type Period } from '@/lib/base/time';
import type { CallerUse, QueryShapeRecord } from '@/lib/model/query-records';
import { NO_WORKSPACE, type Tags } from '@/lib/model/records';
import { lastingTags } from '../queries/callers';
import type { HourPart } from '../queries/hour-folder';
import type { Execution } from '../queries/hour-load';
import { hasOwnTag, OWN_SHAPE } from '../queries/own-statements';
import { isPlaceholder, shapeOf, withheldShape } from '../queries/shape';
import { Implausible, implausiblePeriod } from '../rows/plausible';
import type { Row } from '../rows/row';
import type { SourceTable } from '../rows/source-table';

/** Databricks ends a statement after two days, unless told otherwise. A far longer one has a wrong time. */
export const LONGEST_STATEMENT = 7 * DAY;
/** 100,000 cores for all that time, and an exabyte. */
export const MOST = {
  total_task_duration_ms: 100_000 * LONGEST_STATEMENT,
  read_bytes: 1e18,
  spilled_local_bytes: 1e18,
};
const WITHHELD = /^(<redacted>|__redacted__)$/i;
const SOURCES = {
  'query_source.sql_query_id': 'saved query',
  'query_source.dashboard_id': 'dashboard',
  'query_source.legacy_dashboard_id': 'dashboard',
  'query_source.alert_id': 'alert',
  'query_source.job_info.job_id': 'job',
  'query_source.notebook_id': 'notebook',
  'query_source.genie_space_id': 'Genie space',
};

export const queryHistoryTable: SourceTable<'queryHours'> = {
  name: 'query.history',
  kind: 'queryHours',
  columns: {
    workspace_id: 'string',
    statement_id: 'string',
    compute: 'nested',
    executed_by: 'string',
    execution_status: 'string',
    statement_text: 'string',
    statement_type: 'string',
    client_application: 'string',
    query_source: 'nested',
    query_tags: 'nested',
    start_time: 'timestamp',
    end_time: 'timestamp',
    total_duration_ms: 'number',
    waiting_for_compute_duration_ms: 'number',
    waiting_at_capacity_duration_ms: 'number',
    total_task_duration_ms: 'number',
    from_result_cache: 'boolean',
    read_bytes: 'number',
    read_files: 'number',
    pruned_files: 'number',
    spilled_local_bytes: 'number',
    shuffle_read_bytes: 'number',
  },
  fields: Object.fromEntries(['compute.warehouse_id', ...Object.keys(SOURCES)].map((path) => [path, 'string'])),
  required: ['statement_id', 'compute', 'start_time', 'end_time'],
  // `Folding` adds these up before they are stored.
  parse(row): HourPart[] {
    const warehouseId = row.id('compute.warehouse_id');
    const period = warehouseId === null ? null : periodOf(row);
    if (warehouseId === null || period === null) return [];
    const hour = floorTo(period.end, HOUR);
    const shape = shapeIn(row, textShapeIn(row));
    const execution = row.flag('from_result_cache') ? null : executionIn(row, period, hour);
    const [readFiles, prunedFiles] = [row.number('read_files'), row.number('pruned_files')];
    // Without a task time, the statement counts as one core for as long as it ran.
    const taskMs = row.number('total_task_duration_ms') ?? (execution ? ranMs(row, execution) : 0);
    const use = {
      shapeId: shape.shapeId,
      runs: 1,
      taskMs: spreadOverHours(Math.max(0, taskMs), period),
      user: row.text('executed_by'),
      readBytes: row.number('read_bytes'),
      readFiles: prunedFiles === null ? null : readFiles,
      prunedFiles: readFiles === null ? null : prunedFiles,
      spilledBytes: row.number('spilled_local_bytes'),
      shuffledBytes: row.number('shuffle_read_bytes'),
    };
    const busy: HourPart['busy'] = [[Math.floor((period.start - hour) / 1000), Math.ceil((period.end - hour) / 1000)]];
    const digest = hash('sha256', row.need('text', 'statement_id'));
    return [
      {
        workspaceId: row.id('workspace_id') ?? NO_WORKSPACE,
        warehouseId,
        hour,
        identity: parseInt(digest.slice(0, 13), 16),
        fingerprint: parseInt(digest.slice(0, 8), 16) | 0,
        busy,
        shapes: [use],
        callers: [{ ...callerIn(row), runs: 1, taskMs: use.taskMs, busy }],
        execution,
        shape,
      },
    ];
  },
};

/** Null for a statement that has not ended. */
function periodOf(row: Row): Period | null {
  const start = row.need('time', 'start_time');
  const duration = row.number('total_duration_ms');
  const end = row.time('end_time') ?? (duration === null ? null : start + Math.round(duration));
  if (end === null) return null;
  // The two times come from different clocks.
  if (end - start < -HOUR || end - start > LONGEST_STATEMENT) throw implausiblePeriod(end - start);
  for (const [column, most] of Object.entries(MOST)) {
    const value = row.number(column) ?? 0;
    if (Math.abs(value) > most)
      throw new Implausible(column, `its ${column} of ${value} is more than any statement has.`);
  }
  return { start: Math.min(end, start), end };
}

function ranMs(row: Row, [arrival, end, queuedMs]: Execution): number {
  const ran = end - arrival - (queuedMs ?? 0);
  // Where a cancelled statement mostly waited, or may have, the rest of its time is no sign that it ever started.
  const neverStarted = row.code('execution_status') === 'CANCELED' && ran < (queuedMs ?? Infinity);
  return neverStarted ? 0 : ran;
}

export function spreadOverHours(taskMs: number, { start, end }: Period): number[] {
  if (start === end) return [taskMs];
  const parts: number[] = [];
  for (let hour = floorTo(end, HOUR); hour + HOUR > start; hour -= HOUR) {
    parts.push(Math.round((taskMs * (Math.min(end, hour + HOUR) - Math.max(start, hour))) / (end - start)));
  }
  return parts;
}

export function callerIn(row: Row): Pick<CallerUse, 'user' | 'source' | 'client' | 'tags'> {
  const [user, client] = [row.text('executed_by'), row.text('client_application')];
  return { user, source: sourceIn(row), client, tags: lastingTags(tagsIn(row)) };
}

/** Tags that cannot be read are no reason to refuse the row. */
function tagsIn(row: Row): Tags {
  try {
    return row.tags('query_tags');
  } catch {
    return {};
  }
}

/** A dashboard or an alert says more than the saved query that it runs. */
function sourceIn(row: Row): CallerUse['source'] {
  const sources = Object.entries(SOURCES).flatMap(([path, kind]) => {
    const id = row.text(path);
    return id === null ? [] : { kind, id };
  });
  return sources.find(({ kind }) => kind !== 'saved query') ?? sources[0] ?? null;
}

function executionIn(row: Row, { start, end }: Period, hour: Instant): Execution {
  const amount = (column: string): number | null => {
    const value = row.number(column);
    return value === null ? null : Math.max(0, Math.round(value));
  };
  const arrival = Math.min(end, start + (amount('waiting_for_compute_duration_ms') ?? 0));
  const queuedMs = amount('waiting_at_capacity_duration_ms');
  return [
    arrival - hour,
    end - hour,
    queuedMs === null ? null : Math.min(queuedMs, end - arrival),
    amount('total_task_duration_ms'),
    amount('read_bytes'),
    amount('shuffle_read_bytes'),
    amount('spilled_local_bytes'),
  ];
}

/** Null where Databricks withheld the text. */
export function textShapeIn(row: Row): QueryShapeRecord | null {
  const text = row.text('statement_text');
  return text === null || WITHHELD.test(text) ? null : shapeOf(text);
}

/** That of its text, or else one that says who sent it. */
export function shapeIn(row: Row, shape: QueryShapeRecord | null): QueryShapeRecord {
  if (hasOwnTag(tagsIn(row))) return OWN_SHAPE;
  if (shape && !isPlaceholder(shape.text)) return shape;
  const [source] = Object.entries(SOURCES).flatMap(([path, name]) =>
    row.text(path) ? `${name} ${row.text(path)}` : [],
  );
  const from = source ?? row.text('client_application') ?? 'an unnamed client';
  const sentAs = shape ? `, sent as ${shape.text}` : '';
  return withheldShape(`${row.code('statement_type') ?? 'All'} statements from ${from}${sentAs}`);
}
