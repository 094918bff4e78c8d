import { and, eq, getTableColumns, inArray, isNull, or, sql, type SQL } from 'drizzle-orm';
import { formatDay } from '@/lib/base/format';
import type { Period } from '@/lib/base/time';
import { applicationsOf } from '@/lib/ingest/event-logs/applications';
import type { SparkApplication, SparkLogPartRecord } from '@/lib/model/spark-records';
import type { Subject } from '@/lib/model/subject';
import type { Window } from '@/lib/model/window';
import { CLASSIC, isClassic, type ClassicOutline } from '@/lib/model/workload';
import { preparedOnce } from '../prepared';
import { workloads } from '../schema/analysis';
import { rowClaims } from '../schema/loads';
import { sparkLogParts } from '../schema/spark';
import type { Store } from '../store';
import { readOutline } from './read-workload';
import { readAnalysedWindow } from './window';

/** A frequent job has thousands of runs in a window, and only the latest are judged or shown by their stages. */
export const RUNS_WITH_STAGES = 30;

const { clusterId, logId, loadId } = sparkLogParts;
const { stages: _stages, ...SUMMARY } = getTableColumns(sparkLogParts);
const listed = (ids: string[]): SQL => sql`(select value from json_each(${JSON.stringify(ids)}))`;

/** The parts of every log that has a part which meets the condition, without their stages. */
function readSummaries(store: Store, condition?: SQL): SparkLogPartRecord[] {
  const logs = store.select({ logId }).from(sparkLogParts).where(condition);
  const rows = store.select(SUMMARY).from(sparkLogParts).where(inArray(logId, logs)).all();
  return rows.map((row) => ({ ...row, stages: [] }));
}

const anyLog = preparedOnce((store) => store.select({ logId }).from(sparkLogParts).limit(1).prepare());

/** What ran on a workload's clusters in the period, oldest first. Only the latest few come with their stages. */
export function readSparkApplications(
  store: Store,
  { clusterIds }: Pick<ClassicOutline, 'clusterIds'>,
  period: Period,
): SparkApplication[] {
  if (!anyLog(store).get()) return [];
  const onItsClusters = inArray(clusterId, listed(clusterIds));
  const own = new Set<string | null>(clusterIds);
  const itsOwn = (parts: SparkLogPartRecord[]) => applicationsOf(parts, period).filter((one) => own.has(one.clusterId));
  const summaries = readSummaries(store, onItsClusters);
  if (summaries.length === 0) return [];
  const latest = itsOwn(summaries)
    .slice(-RUNS_WITH_STAGES)
    .map((one) => one.logId);
  const whole = store
    .select()
    .from(sparkLogParts)
    .where(and(inArray(logId, listed(latest)), or(onItsClusters, isNull(clusterId))))
    .all();
  return itsOwn([...summaries.filter((part) => !latest.includes(part.logId)), ...whole]);
}

/** The applications of which these imports hold a part, without their stages. */
export function readImportedApplications(store: Store, importIds: number[]): SparkApplication[] {
  const claimed = store
    .select({ rowId: rowClaims.rowId })
    .from(rowClaims)
    .where(and(eq(rowClaims.kind, 'sparkLogParts'), inArray(rowClaims.loadId, importIds)));
  return applicationsOf(readSummaries(store, or(inArray(loadId, importIds), inArray(sql`rowid`, claimed))));
}

export interface SparkRun extends Omit<SparkApplication, 'stages'> {
  workload: Pick<Subject, 'key' | 'ref'> | null;
  /** Why the rules do not read it. Null where they do. */
  unjudged: string | null;
}

type Holder = Pick<ClassicOutline, 'key' | 'ref' | 'gone' | 'paused'>;

/** Every stored application, oldest first. */
export function listSparkRuns(store: Store): SparkRun[] {
  const applications = applicationsOf(readSummaries(store));
  const window = readAnalysedWindow(store);
  const holders = applications.length > 0 ? readClusterHolders(store) : new Map<string, Holder>();
  return applications.map(({ stages: _none, ...application }) => {
    const holder = holders.get(application.clusterId ?? '');
    const workload = holder ? { key: holder.key, ref: holder.ref } : null;
    return { ...application, workload, unjudged: whyUnjudged(application, holder, window) };
  });
}

function readClusterHolders(store: Store): Map<string, Holder> {
  const classic = store.select({ key: workloads.key }).from(workloads).where(inArray(workloads.compute, CLASSIC)).all();
  return new Map(
    classic.flatMap(({ key }) => {
      const outline = readOutline(store, key);
      if (!outline || !isClassic(outline)) return [];
      const holder = { key, ref: outline.ref, gone: outline.gone, paused: outline.paused };
      return outline.clusterIds.map((id) => [id, holder] as const);
    }),
  );
}

function whyUnjudged(run: Omit<SparkApplication, 'stages'>, holder: Holder | undefined, window: Window | null) {
  if (run.clusterId === null) return 'Its log names no Databricks cluster.';
  if (!window) return 'No usage is stored. Import or sync the bill of its cluster.';
  if (run.end < window.start) return `It ran before the 30 days to ${formatDay(window.asOf)}, which are analysed.`;
  if (run.start >= window.end) return `It ran after ${formatDay(window.asOf)}, the last whole day of the bill.`;
  if (!holder) return 'The bill has no usage of its cluster. Import or sync the usage of its workspace.';
  if (holder.gone) return 'Its workload was deleted.';
  return holder.paused ? 'Its job is paused.' : null;
}
