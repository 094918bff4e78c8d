import { inflateSync } from 'node:zlib';
import { and, eq } from 'drizzle-orm';
import { completeWorkload } from '@/lib/workloads/complete-workload';
import type { Window, Workload, WorkloadOutline } from '@/lib/workloads/workload';
import { readCurrency } from '../cost/usage-span';
import { minutesReader } from '../metrics/workload-minutes';
import { analyses, workloadOutlines } from '../schema/analysis';
import { workloadInScope } from '../scope/in-scope';
import { readNodeCatalog } from '../sources/node-catalog';
import type { Store } from '../store';
import { readWindow } from './window';

/** A workload as the latest analysis saw it, without its metrics. */
export function readOutline(store: Store, key: string): WorkloadOutline | null {
  const match = and(eq(workloadOutlines.key, key), workloadInScope(store, workloadOutlines.key));
  const row = store.select().from(workloadOutlines).where(match).get();
  return row ? (JSON.parse(inflateSync(row.outline).toString()) as WorkloadOutline) : null;
}

/** A workload of the latest analysis, with its metrics. */
export function readWorkload(store: Store, key: string): { workload: Workload; window: Window } | null {
  const outline = readOutline(store, key);
  const analysis = store.select().from(analyses).get();
  const window = analysis?.asOf ? readWindow(store, analysis.finishedAt, analysis.asOf) : null;
  if (!outline || !window) return null;
  const basis = { window, catalog: readNodeCatalog(store), currency: readCurrency(store) };
  return { workload: completeWorkload(outline, minutesReader(store, window)(outline), basis), window };
}
