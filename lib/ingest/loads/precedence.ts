// Which rows of a day count, where sources that share no record id cover the same usage.
import { groupBy } from '@/lib/base/collections';
import { formatDay, formatPercent } from '@/lib/base/format';
import type { Billionths } from '@/lib/base/money';
import { floorTo, HOUR } from '@/lib/base/time';
import { NO_WORKSPACE, WAREHOUSE_SUMS, type UsageContext, type UsageRecord } from '@/lib/model/records';

/** Two queries round their sums differently: they agree if they differ by less than one part in this many. */
const ROUNDING = 1000n;
/** The bill's rows that hold less than this share of what they displace are worth a notice. */
const WHOLE_SHARE = 0.99;

export function billedHourOf({ context, start }: UsageRecord): string {
  return `${context.workspaceId}/${floorTo(start, HOUR)}`;
}

/** It comes from someone's own query or from a sync's sums, and has no id of Databricks. */
export function isSummary({ context }: UsageRecord): boolean {
  return context.form !== undefined;
}

export function isWarehouseSum({ context }: UsageRecord): boolean {
  return context.form === WAREHOUSE_SUMS;
}

/** `prunedHours` gives, by `billedHourOf`, the hours whose rows have been counted and pruned. */
export function countedUsage(
  records: UsageRecord[],
  prunedHours: () => string[],
  notice?: (text: string) => void,
): UsageRecord[] {
  if (records.every(({ context }) => context.origin === 'system')) return records;
  const sums = records.filter(isWarehouseSum);
  if (sums.length === 0) return countedRows(records, prunedHours, notice);
  // They go before any other source, which may lack rows, columns or the definitions of its clusters.
  const workspaces = new Set(sums.map(({ context }) => context.workspaceId));
  const accounts = new Set(sums.map(({ context }) => context.accountId));
  const isSummed = ({ workspaceId, accountId }: UsageContext): boolean =>
    workspaceId === NO_WORKSPACE ? accountId === null || accounts.has(accountId) : workspaces.has(workspaceId);
  const others = records.filter(({ context }) => !isSummed(context));
  return [...sums, ...countedRows(others, prunedHours, notice)];
}

function countedRows(
  records: UsageRecord[],
  prunedHours: () => string[],
  notice?: (text: string) => void,
): UsageRecord[] {
  const bySystem = new Set(records.filter(({ context }) => context.origin === 'system').map(billedHourOf));
  const billed = records.filter(
    (record) => record.context.origin === 'system' || (!isSummary(record) && !bySystem.has(billedHourOf(record))),
  );
  const summaries = records.filter(isSummary);
  if (summaries.length === 0) return billed;
  const originals = billed.filter(({ recordType }) => recordType === 'ORIGINAL');
  const pruned = prunedHours();
  const billedHours = [...new Set([...originals.map(billedHourOf), ...pruned])];
  const covered = new Set(billedHours.flatMap(placesCoveredBy));
  const namesWorkspaces = billedHours.some((hour) => !hour.startsWith(`${NO_WORKSPACE}/`));
  const placeOf = (summary: UsageRecord): string => placeOfSummary(summary, namesWorkspaces);
  // Of pruned rows, the quantity is no longer at hand.
  if (notice && pruned.length === 0) {
    const displaced = fullestOfEachSku(summaries.filter((record) => covered.has(placeOf(record))));
    noticeShortfall(groupBy(displaced, placeOf), billed, notice);
  }
  return [...billed, ...fullestOfEachSku(summaries.filter((record) => !covered.has(placeOf(record))))];
}

/** A summary's row gives way for its day, or its hour if it has one. Where a side names no workspace, it stands for all. */
function placeOfSummary({ context: { workspaceId, origin }, start }: UsageRecord, namesWorkspaces: boolean): string {
  const workspace = namesWorkspaces && workspaceId !== NO_WORKSPACE ? workspaceId : '*';
  return `${workspace}/${origin === 'summary' ? '' : floorTo(start, HOUR)}`;
}

function placesCoveredBy(billedHour: string): string[] {
  const [workspace, hour] = billedHour.split(/\/(?=\d+$)/);
  return [`${workspace}/${hour}`, `${workspace}/`, `*/${hour}`, '*/'];
}

/** A download that was cut off or filtered displaces the summary of its whole day. */
function noticeShortfall(
  displaced: Map<string, UsageRecord[]>,
  billed: UsageRecord[],
  notice: (text: string) => void,
): void {
  const held = new Map<string, Billionths>();
  for (const [hour, rows] of groupBy(billed, billedHourOf))
    for (const place of placesCoveredBy(hour)) held.set(place, (held.get(place) ?? 0n) + totalOf(rows));
  let [whole, kept] = [0, 0];
  for (const [place, rows] of displaced) {
    whole += Number(totalOf(rows));
    kept += Math.min(Number(totalOf(rows)), Number(held.get(place) ?? 0n));
  }
  if (!billed[0] || whole <= 0 || kept >= WHOLE_SHARE * whole) return;
  notice(
    `The rows of billing.usage for ${formatDay(billed[0].day)} hold only ${formatPercent(kept / whole)} of the usage of the summary that they replace, so that day's cost may be too low. Import or sync the whole day.`,
  );
}

function fullestOfEachSku(summaries: UsageRecord[]): UsageRecord[] {
  return [...groupBy(summaries, ({ context }) => context.sku).values()].flatMap(fullestOfSku);
}

/** Queries of different columns cannot be matched row by row, and any may have been filtered. So one counts: the fullest. */
function fullestOfSku(records: UsageRecord[]): UsageRecord[] {
  const byForm = (some: UsageRecord[]): UsageRecord[][] => [...groupBy(some, ({ context }) => context.form).values()];
  const forms = byForm(records);
  if (forms.length === 1) return records;
  const namesWorkspaces = (form: UsageRecord[]) => form.some(({ context }) => context.workspaceId !== NO_WORKSPACE);
  const placed = groupBy(forms.filter(namesWorkspaces).flat(), ({ context }) => context.workspaceId);
  const byWorkspace = [...placed.values()].flatMap((own) => fullest(byForm(own)));
  return fullest([byWorkspace, ...forms.filter((form) => !namesWorkspaces(form))].filter(({ length }) => length > 0));
}

/** Of those that agree, the one that says most, whatever the order of loading. */
function fullest(forms: UsageRecord[][]): UsageRecord[] {
  const most = forms.map(totalOf).reduce((a, b) => (a > b ? a : b));
  const whole = forms.filter((form) => totalOf(form) === most || (most - totalOf(form)) * ROUNDING < most);
  const nameOf = ([first]: UsageRecord[]): string => first?.context.form ?? '';
  return (
    whole.sort((a, b) => detailOf(b) - detailOf(a) || b.length - a.length || (nameOf(a) < nameOf(b) ? -1 : 1))[0] ?? []
  );
}

function totalOf(records: UsageRecord[]): Billionths {
  return records.reduce((total, { quantity }) => total + quantity, 0n);
}

function detailOf(form: UsageRecord[]): number {
  const filled = new Set(
    form.flatMap(({ context, clusterId }) =>
      Object.entries({ ...context.tags, ...context, clusterId }).flatMap(([field, value]) => (value ? field : [])),
    ),
  );
  return filled.size + (form[0]?.context.origin === 'unkeyed' ? 1000 : 0);
}
