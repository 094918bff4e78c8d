import type { Day } from '@/lib/base/time';
import { countedUsage } from '@/lib/ingest/loads/precedence';
import type { UsageContext, UsageRecord } from '@/lib/model/records';
import type { Store } from '../store';
import { readPrunedRows } from './pruned-days';
import { contextReader } from './usage-contexts';

type Text = string | null;
type StoredUsage = [
  string,
  UsageRecord['recordType'],
  number,
  number,
  Text,
  string,
  Text,
  Text,
  Text,
  number | null,
  number,
];

// Plain SQL and bare rows, since every usage row passes through here. This index gives them in the order of loading.
const USAGE = `
  select record_id, record_type, start, "end", ingestion_day, cast(quantity as text), cluster_id, job_run_id,
    cluster_name, machine_hours, context_id
  from usage indexed by usage_by_day where day = ?`;

const MOST_CACHED_CONTEXTS = 50_000;

/** Pass one for all the days of a job. It must not outlive the job, since an undo frees ids. */
export type ContextCache = Map<number, UsageContext>;

/** The rows that count. Rows with the same context share one context object. */
export function readUsageOfDay(
  store: Store,
  day: Day,
  contexts: ContextCache = new Map(),
  notice?: (text: string) => void,
): UsageRecord[] {
  const readContext = contextReader(store);
  if (contexts.size > MOST_CACHED_CONTEXTS) contexts.clear();
  const contextOf = (id: number): UsageContext => {
    if (!contexts.has(id)) contexts.set(id, readContext(id));
    return contexts.get(id) as UsageContext;
  };
  const records: UsageRecord[] = [];
  for (const row of store.$client.prepare<[Day], StoredUsage>(USAGE).raw().all(day)) {
    const [recordId, recordType, start, end, ingestionDay, quantity, clusterId, jobRunId, clusterName, machineHours] =
      row;
    records.push({
      recordId,
      recordType,
      day,
      start,
      end,
      ingestionDay,
      quantity: BigInt(quantity),
      clusterId,
      jobRunId,
      clusterName,
      machineHours,
      context: contextOf(row[10]),
    });
  }
  return countedUsage(records, () => Object.keys(readPrunedRows(store, day)?.hours ?? {}), notice);
}
