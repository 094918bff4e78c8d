import { and, eq } from 'drizzle-orm';
import type { Window } from '@/lib/model/window';
import type { Activity } from '@/lib/workloads/estate/activity';
import type { RecordedWorkload } from '@/lib/workloads/estate/complete-workload';
import { summaryOf, type WarehouseSummary } from '@/lib/workloads/warehouse/summary';
import { warehouseSummaries } from '../schema/queries';
import type { Store } from '../store';
import { readLastActivity } from './activity';
import { readOutline } from './read-workload';

interface Sources {
  activity: Activity;
  window: Window;
}

interface StagedSummaries {
  add(workload: RecordedWorkload, sources: Sources): void;
  /** Call it in the transaction that saves the analysis. */
  save(): void;
}

/** Holds the summaries of an analysis that is still running, where no page can see them. */
export function stageWarehouseSummaries(store: Store): StagedSummaries {
  const client = store.$client;
  client.exec('drop table if exists temp.staged_summaries; create temp table staged_summaries (key, part, value)');
  const insert = client.prepare('insert into staged_summaries values (?, ?, ?)');
  return {
    add(workload, sources) {
      for (const [part, value] of Object.entries(summarise(workload, sources) ?? {}))
        insert.run(workload.key, part, JSON.stringify(value));
    },
    save() {
      client.exec(`
        delete from warehouse_summaries;
        insert into warehouse_summaries (key, part, value) select * from staged_summaries;
        drop table temp.staged_summaries`);
    },
  };
}

/** Null for anything but a warehouse of the latest analysis. One of format 2 stored no summary, so it is made now. */
export function readWarehouseSummary<Part extends keyof WarehouseSummary>(
  store: Store,
  key: string,
  part: Part,
): WarehouseSummary[Part] | null {
  const stored = store
    .select({ value: warehouseSummaries.value })
    .from(warehouseSummaries)
    .where(and(eq(warehouseSummaries.key, key), eq(warehouseSummaries.part, part)))
    .get();
  if (stored) return stored.value as WarehouseSummary[Part];
  const [workload, sources] = [readOutline(store, key), readLastActivity(store)];
  return (workload && sources && summarise(workload, sources)?.[part]) ?? null;
}

function summarise(workload: RecordedWorkload, { activity, window }: Sources): WarehouseSummary | null {
  if (workload.kind !== 'warehouse') return null;
  const { ref } = workload;
  return summaryOf(workload, activity.warehouseUse(ref), activity.queryHours(ref), window);
}
