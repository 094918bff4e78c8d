import { pruneUsage } from '@/db/cost/prune-usage';
import { refreshRollups } from '@/db/cost/refresh-rollups';
import { dropEarlierDeliveries, KEPT_EARLIER_DELIVERIES } from '@/db/ingest/cloud-bills';
import { pruneMetrics } from '@/db/ingest/prune-metrics';
import { removeUnusedContexts } from '@/db/ingest/unused-contexts';
import { readSetting } from '@/db/settings';
import { compactStore } from '@/db/store-size';
import { readAnalysedDay, readWindow } from '@/db/workloads/window';
import { formatCount, formatDay } from '@/lib/base/format';
import { addDays, dayOf } from '@/lib/base/time';
import { RETENTION } from '@/lib/ingest/loads/retention';
import { runJob, type JobContext } from './run-job';

/** Deletes the raw rows that are older than the retention. Returns the summary. */
export function prune(context: JobContext, { compact = false } = {}): Promise<string> {
  return runJob('prune', context, (job) => {
    const summary = pruneRows(job);
    if (!compact) return summary;
    job.report.progress('Compacting the store');
    compactStore(job.store);
    return `${summary} The store is compacted.`;
  });
}

function pruneRows({ store, clock, report }: JobContext): string {
  const { metricDays, usageDays } = readSetting(store, RETENTION);
  if (metricDays === null && usageDays === null) return 'Nothing was pruned: no retention is set under Settings.';
  refreshRollups(store);
  const asOf = readWindow(store, clock())?.asOf;
  if (!asOf) return 'Nothing was pruned: there is no usage yet.';
  // Neither an old export nor a row dated in the future may bring the cut into the window.
  const [latest = asOf] = [asOf, readAnalysedDay(store) ?? asOf, dayOf(clock())].sort();
  const done: string[] = [];
  if (metricDays !== null) {
    const firstKept = addDays(latest, 1 - metricDays);
    const rows = pruneMetrics(store, firstKept, (count) => report.progress('Pruning metrics', count));
    done.push(`${formatCount(rows, 'row')} of metrics before ${formatDay(firstKept)}`);
  }
  if (usageDays !== null) {
    const firstKept = addDays(latest, 1 - usageDays);
    const rows = pruneUsage(store, firstKept, (count, total) => report.progress('Pruning usage', count, total));
    removeUnusedContexts(store);
    done.push(`${formatCount(rows, 'row')} of usage before ${formatDay(firstKept)}`);
    // Those in force stay, as the rollups of the usage do.
    const replaced = dropEarlierDeliveries(store, ({ lastDay }) => (lastDay < firstKept ? 0 : KEPT_EARLIER_DELIVERIES));
    if (replaced > 0) done.push(formatCount(replaced, 'replaced cloud bill'));
  }
  return `Pruned ${done.join(' and ')}.`;
}
