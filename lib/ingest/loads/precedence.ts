// Which rows of a day count, where sources that share no record id cover the same usage.
import { groupBy } from '@/lib/base/collections';
import { floorTo, HOUR } from '@/lib/base/time';
import { NO_WORKSPACE, type UsageRecord } from '@/lib/model/records';

/** Two queries round their sums differently: they agree if they differ by less than one part in this many. */
const ROUNDING = 1000n;

export function billedHourOf({ context, start }: UsageRecord): string {
  return `${context.workspaceId}/${floorTo(start, HOUR)}`;
}

/** It comes from someone's own query, and has no id of Databricks. */
export function isSummary({ context }: UsageRecord): boolean {
  return context.form !== undefined;
}

/** `prunedHours` gives, by `billedHourOf`, the hours whose rows have been counted and pruned. */
export function countedUsage(records: UsageRecord[], prunedHours: () => string[]): UsageRecord[] {
  if (records.every(({ context }) => context.origin === 'system')) return records;
  const bySystem = new Set(records.filter(({ context }) => context.origin === 'system').map(billedHourOf));
  const billed = records.filter(
    (record) => record.context.origin === 'system' || (!isSummary(record) && !bySystem.has(billedHourOf(record))),
  );
  const summaries = records.filter(isSummary);
  if (summaries.length === 0) return billed;
  const originals = billed.filter(({ recordType }) => recordType === 'ORIGINAL');
  const isCovered = coverOf([...originals.map(billedHourOf), ...prunedHours()]);
  const left = summaries.filter((record) => !isCovered(record));
  return [...billed, ...[...groupBy(left, ({ context }) => context.sku).values()].flatMap(fullestOfSku)];
}

/** A summary's row gives way for its day, or its hour if it has one. Where a side names no workspace, it stands for all. */
function coverOf(billedHours: string[]): (summary: UsageRecord) => boolean {
  const parts = [...new Set(billedHours)].map((key) => key.split(/\/(?=\d+$)/));
  const namesWorkspaces = parts.some(([workspace]) => workspace !== NO_WORKSPACE);
  const covered = new Set(
    parts.flatMap(([workspace, hour]) => [`${workspace}/${hour}`, `${workspace}/`, `*/${hour}`, '*/']),
  );
  return ({ context: { workspaceId, origin }, start }) => {
    const workspace = namesWorkspaces && workspaceId !== NO_WORKSPACE ? workspaceId : '*';
    return covered.has(`${workspace}/${origin === 'summary' ? '' : floorTo(start, HOUR)}`);
  };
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
  const totalOf = (form: UsageRecord[]): bigint => form.reduce((total, { quantity }) => total + quantity, 0n);
  const most = forms.map(totalOf).reduce((a, b) => (a > b ? a : b));
  const whole = forms.filter((form) => totalOf(form) === most || (most - totalOf(form)) * ROUNDING < most);
  const nameOf = ([first]: UsageRecord[]): string => first?.context.form ?? '';
  return (
    whole.sort((a, b) => detailOf(b) - detailOf(a) || b.length - a.length || (nameOf(a) < nameOf(b) ? -1 : 1))[0] ?? []
  );
}

function detailOf(form: UsageRecord[]): number {
  const filled = new Set(
    form.flatMap(({ context, clusterId }) =>
      Object.entries({ ...context.tags, ...context, clusterId }).flatMap(([field, value]) => (value ? field : [])),
    ),
  );
  return filled.size + (form[0]?.context.origin === 'unkeyed' ? 1000 : 0);
}
