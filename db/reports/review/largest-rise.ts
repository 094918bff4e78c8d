import type { DayRange } from '@/lib/base/time';
import { isClassic } from '@/lib/model/workload';
import { explainRise, type Rise } from '@/lib/reports/review/rise';
import type { WorkloadPair } from '@/lib/reports/review/spend-change';
import { CLUSTER_SETTINGS, editsAmong, WAREHOUSE_SETTINGS, weekOfUse } from '@/lib/reports/review/week-of-use';
import { readCurrency } from '../../cost/usage-span';
import { readLastAnalysis } from '../../findings/stored-analysis';
import { readDirectory } from '../../ingest/directory';
import type { Store } from '../../store';
import { readOutline, readWorkloadsOfResources } from '../../workloads/read-workload';

/** Runs, hours and settings come from the stored analysis, so they are told only for weeks that it covers. */
export function readRise(
  store: Store,
  pair: WorkloadPair,
  { before, now }: Record<'before' | 'now', DayRange>,
  previousComplete: boolean,
): Rise {
  const analysed = readLastAnalysis(store)?.days;
  const covered = analysed && analysed.from <= before.from && now.to <= analysed.to && pair.key !== null;
  const parts = covered ? readWorkloadsOfResources(store, [pair.key as string]) : [];
  const outlines = parts.flatMap(({ key }) => readOutline(store, key) ?? []);
  const isJob = outlines[0]?.kind === 'job';
  const both = { from: before.from, to: now.to };
  const edits = outlines.flatMap((outline) => {
    if (isClassic(outline)) return editsAmong(outline.configHistory, CLUSTER_SETTINGS, both);
    const { kind, workspaceId, id } = outline.ref;
    return kind === 'warehouse'
      ? editsAmong(readDirectory(store).warehouse(workspaceId, id), WAREHOUSE_SETTINGS, both)
      : [];
  });
  return explainRise(pair, {
    use:
      outlines.length > 0 ? { before: weekOfUse(outlines, before, isJob), now: weekOfUse(outlines, now, isJob) } : null,
    edits: [...new Map(edits.map((edit) => [JSON.stringify(edit), edit])).values()],
    previousComplete,
    currency: readCurrency(store),
  });
}
