import { formatCount, formatDay } from '@/lib/base/format';
import { parseBillionths, toAmount, type Billionths } from '@/lib/base/money';
import { addDays, DAY, dayOf, HOUR, startOfDay, type Day, type Instant } from '@/lib/base/time';
import { Row } from '../rows/row';
import { readRows, type RecordSink } from './row-reader';
import { columnOrNull, inWindow, selectStatement, unitNumber, type RemoteTable } from './statements';
import type { Bookmark, DayDifference, Reconciliation } from './sync-state';
import { RECENT_DAYS } from './table-reader';
import type { Warehouse } from './warehouse';
import { readInHalves, type ReadWindow } from './windows';

/** Databricks drops usage after 365 days, so older days would differ for no fault of ours. */
const OLDEST_DAYS = 360;
const BY_START = { column: 'usage_start_time' };

export interface DayTotal {
  rows: number;
  quantity: Billionths;
}

/** The stored usage that one connection answers for. Another may be on another account. */
export interface UsageScope {
  from: Day;
  cutoff: Day | null;
  workspaceIds: string[];
  /** For usage without a workspace. */
  accountIds: string[];
}

interface Reconciling {
  source: RemoteTable;
  bookmark: Bookmark;
  allDays: boolean;
  /** Their rows are gone from the store on purpose. */
  prunedDays: Day[];
  now: Instant;
  sink: RecordSink;
  storedTotals(scope: UsageScope): Map<Day, DayTotal>;
}

const NOTHING: DayTotal = { rows: 0, quantity: 0n };

/** Compares the store's usage with the source's, day by day, and fetches again the days that differ. */
export async function reconcile(warehouse: Warehouse, reconciling: Reconciling): Promise<Reconciliation> {
  const { source, bookmark, allDays, prunedDays, now, sink, storedTotals } = reconciling;
  const oldest = addDays(dayOf(now), -OLDEST_DAYS);
  const recent = addDays(dayOf(bookmark.newest ?? now), 1 - RECENT_DAYS);
  const read = bookmark.history ? dayOf(bookmark.history.before) : '';
  const from = [oldest, allDays ? '' : recent, read].sort()[2] as Day;
  const cutoff = bookmark.datedBy === 'ingestion_date' && bookmark.newest !== null ? dayOf(bookmark.newest) : null;
  const upToCutoff = cutoff ? [`(ingestion_date <= DATE '${cutoff}' OR ingestion_date IS NULL)`] : [];
  const inHalves = (window: ReadWindow, read: (conditions: string[]) => Promise<unknown>): Promise<void> =>
    readInHalves(window, {
      unit: HOUR,
      now,
      read: async (part) => void (await read([...inWindow(source, BY_START, part), ...upToCutoff])),
    });

  const totals = new Map<Day, DayTotal>();
  const owners = { workspaceIds: new Set<string>(), accountIds: new Set<string>() };
  await inHalves({ start: startOfDay(from), end: null }, async (conditions) => {
    const [days, itsOwners] = [
      await dayTotals(warehouse, source, conditions),
      await ownersOf(warehouse, source, conditions),
    ];
    for (const { day, rows, quantity } of days) {
      const earlier = totals.get(day) ?? NOTHING;
      totals.set(day, { rows: earlier.rows + rows, quantity: earlier.quantity + quantity });
    }
    for (const { workspaceId, accountId } of itsOwners) {
      if (workspaceId === null) owners.accountIds.add(accountId ?? '');
      else owners.workspaceIds.add(workspaceId);
    }
  });

  const scope = { from, cutoff, workspaceIds: [...owners.workspaceIds], accountIds: [...owners.accountIds] };
  const before = storedTotals(scope);
  const days = [...new Set([...totals.keys(), ...before.keys()])].filter((day) => !prunedDays.includes(day)).sort();
  const differing = days.filter((day) => !agree(totals.get(day), before.get(day)));
  for (const window of windowsOf(differing.filter((day) => totals.has(day)))) {
    await inHalves(window, (conditions) => readRows(warehouse, { source, conditions, now }, sink));
  }
  const after = differing[0] ? storedTotals({ ...scope, from: differing[0] }) : before;
  const differences = differing.map((day) => differenceOf(day, totals.get(day), before.get(day), after.get(day)));
  return { checkedAt: now, allDays, from, cutoff, daysChecked: days.length, differences };
}

/** Each row is rounded as the store rounds it. */
async function dayTotals(warehouse: Warehouse, source: RemoteTable, conditions: string[]) {
  const day = unitNumber(BY_START.column, DAY);
  const outputs = { day_number: day, row_count: 'COUNT(*)', quantity: 'SUM(CAST(usage_quantity AS DECIMAL(28, 9)))' };
  const rows = await warehouse.rows(selectStatement(source, outputs, conditions, [day]));
  return rows.map((cells) => ({
    day: dayOf(Number(cells.day_number) * DAY),
    rows: Number(cells.row_count),
    quantity: parseBillionths(String(cells.quantity)) ?? 0n,
  }));
}

async function ownersOf(warehouse: Warehouse, source: RemoteTable, conditions: string[]) {
  const outputs = { workspace: columnOrNull(source, 'workspace_id'), account: columnOrNull(source, 'account_id') };
  const rows = await warehouse.rows(selectStatement(source, outputs, conditions, Object.values(outputs)));
  return rows
    .map((cells) => new Row(cells))
    .map((row) => ({ workspaceId: row.text('workspace'), accountId: row.text('account') }));
}

function agree(source = NOTHING, stored = NOTHING): boolean {
  return source.rows === stored.rows && source.quantity === stored.quantity;
}

/** Days in a row are fetched together. */
function windowsOf(days: Day[]): ReadWindow[] {
  const windows: ReadWindow[] = [];
  for (const start of days.map(startOfDay)) {
    const last = windows.at(-1);
    if (last?.end === start) last.end += DAY;
    else windows.push({ start, end: start + DAY });
  }
  return windows;
}

function differenceOf(day: Day, source = NOTHING, before = NOTHING, after = NOTHING): DayDifference {
  const unmended = after.rows > source.rows ? 'store-has-more' : 'differs';
  return {
    day,
    outcome: agree(source, after) ? 'repaired' : unmended,
    sourceRows: source.rows,
    storedRows: after.rows,
    sourceQuantity: toAmount(source.quantity),
    storedQuantity: toAmount(after.quantity),
    rowsAdded: after.rows - before.rows,
  };
}

const DAYS_NAMED = 3;

const WORDS_OF_OUTCOME: Record<DayDifference['outcome'], string> = {
  repaired: 'Fetched again, and now equal',
  'store-has-more': 'Rows that Databricks no longer has were kept',
  differs: 'Still different after a new fetch, so the cost may not match the bill',
};

export function summarizeReconciliation({ daysChecked, differences }: Reconciliation): string {
  const checked = `Checked ${formatCount(daysChecked, 'day')} of usage against Databricks`;
  if (differences.length === 0) return `${checked}: no differences.`;
  const sentences = Object.entries(WORDS_OF_OUTCOME).flatMap(([outcome, words]) => {
    const days = differences.filter((it) => it.outcome === outcome).map(({ day }) => formatDay(day));
    const more = days.length > DAYS_NAMED ? ` and ${days.length - DAYS_NAMED} more` : '';
    return days.length > 0 ? [`${words}: ${days.slice(0, DAYS_NAMED).join(', ')}${more}.`] : [];
  });
  return [`${checked}.`, ...sentences].join(' ');
}
