// What the pages call the things of an analysis, and where they are shown.
import type { Status } from '@/lib/findings/life';
import type { Finding, Lever } from '@/lib/model/finding';
import { findKind } from '@/lib/workloads/kinds';

export const LEVER_NAMES: Record<Lever, string> = {
  idle: 'Stop idle time',
  'job-compute': 'Move jobs to job compute',
  resize: 'Resize',
  autoscale: 'Autoscale',
  spot: 'Use spot',
  other: 'Other fixes',
};

const OTHER_SUBJECTS: Record<string, string> = { workspace: 'Workspace', query: 'Query', table: 'Table' };

export function kindName(kind: string): string {
  return findKind(kind)?.words.one ?? OTHER_SUBJECTS[kind] ?? kind;
}

export const CONFIDENCE_NAMES: Record<Finding['confidence'], string> = { measured: 'Measured', estimated: 'Estimated' };

export const STATUS_NAMES: Record<Status, string> = {
  open: 'Open',
  acknowledged: 'Acknowledged',
  snoozed: 'Snoozed',
  dismissed: 'Dismissed',
  resolved: 'Resolved',
  withdrawn: 'Withdrawn',
};

export function findingHref({ key }: Pick<Finding, 'key'>): string {
  return `/findings/${encodeURIComponent(key)}`;
}

export function workloadHref(key: string): string {
  return `/workloads/${encodeURIComponent(key)}`;
}

/** Without a status, the page shows what is open, or else what became of it. */
export function actionHref({ key }: { key: string }, status?: Status): string {
  return `/actions/${encodeURIComponent(key)}${status ? `?status=${status}` : ''}`;
}
