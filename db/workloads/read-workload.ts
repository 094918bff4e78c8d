import { eq, inArray, sql } from 'drizzle-orm';
import type { HourOfUse, WorkloadReport } from '@/lib/findings/analysis/report';
import type { Window } from '@/lib/model/window';
import { isClassic, type ClassicWorkload } from '@/lib/model/workload';
import { completeWorkload, type RecordedWorkload } from '@/lib/workloads/estate/complete-workload';
import { readCurrency } from '../cost/usage-span';
import { workloadHours, workloadOutlines, workloads } from '../schema/analysis';
import type { Store } from '../store';
import { readAnalysedCatalog } from './account-catalog';
import { inOwnPeriod, readOwnParts } from './own-period';
import { unpackOutline } from './packed-outline';
import { readAnalysedWindow } from './window';
import { minutesReader } from './workload-minutes';

/** A workload as the latest analysis saw it, without its metrics. */
export function readOutline(store: Store, key: string): RecordedWorkload | null {
  const row = store.select().from(workloadOutlines).where(eq(workloadOutlines.key, key)).get();
  return row ? unpackOutline(row.outline) : null;
}

/** A classic workload of the latest analysis, with its metrics. */
export function readWorkload(store: Store, key: string): { workload: ClassicWorkload; window: Window } | null {
  const outline = readOutline(store, key);
  const window = readAnalysedWindow(store);
  if (!outline || !window) return null;
  const basis = { window, catalog: readAnalysedCatalog(store, window.asOf), currency: readCurrency(store) };
  const workload = completeWorkload(outline, minutesReader(store, window), basis);
  return isClassic(workload) ? { workload, window } : null;
}

export function readWorkloadReport(store: Store, key: string): WorkloadReport | null {
  const row = store.select({ report: workloads.report }).from(workloads).where(eq(workloads.key, key)).get();
  return row ? inOwnPeriod(row.report, readOwnParts(store, [key])) : null;
}

export function readReportsOfResource(store: Store, resourceKey: string): WorkloadReport[] {
  return store
    .select({ report: workloads.report })
    .from(workloads)
    .where(eq(workloads.resourceKey, resourceKey))
    .orderBy(workloads.key)
    .all()
    .map((row) => row.report);
}

/** The hours of the window in which it was up, in order. */
export function readWorkloadHours(store: Store, key: string): HourOfUse[] {
  return store.select().from(workloadHours).where(eq(workloadHours.key, key)).get()?.hours ?? [];
}

/** The analysed workloads behind keys of the `workload` grouping. A job has one for each of its clusters. */
export function readWorkloadsOfResources(store: Store, resourceKeys: string[]): { key: string; name: string }[] {
  if (resourceKeys.length === 0) return [];
  return store
    .select({ key: workloads.key, name: workloads.name })
    .from(workloads)
    .where(inArray(workloads.resourceKey, resourceKeys))
    .orderBy(sql`rowid`)
    .all();
}
