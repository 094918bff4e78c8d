import { and, eq, gte, lt, sql } from 'drizzle-orm';
import { groupBy, sum } from '@/lib/base/collections';
import { memoized } from '@/lib/base/memoized';
import { toFloat } from '@/lib/base/money';
import { addDays, DAY, periodOf, startOfDay, WEEK, type Day, type Instant, type Period } from '@/lib/base/time';
import { dayUsageOf, type UsageLine } from '@/lib/cost/cloud/day-usage';
import type { JoinSources } from '@/lib/cost/cloud/join-day';
import { poolTimeOf } from '@/lib/cost/cloud/pool-split';
import type { CostGroup } from '@/lib/cost/cost-group';
import type { DependencyKind } from '@/lib/cost/day-rollup';
import { quantityOf } from '@/lib/cost/packed-quantities';
import { runsOnOwnMachines } from '@/lib/cost/pricing';
import type { UsageRecord } from '@/lib/model/records';
import type { InstanceEventRecord } from '@/lib/model/service-records';
import { cloudGroups } from '@/lib/workloads/billing/cloud-groups';
import { versionAt } from '@/lib/workloads/descriptor/directory';
import { billedWorkspaceFinder } from '../ingest/day-dependencies';
import { readDirectory } from '../ingest/directory';
import { readUsageOfDay } from '../ingest/usage-of-day';
import { idleVmDays } from '../schema/cost';
import { instanceEvents } from '../schema/services';
import type { Store } from '../store';
import { readNodeCatalog } from './price-list';
import { readRunTagKeys, runLinesReader } from './run-lines';
import { groupReader, wholeGroup } from './stored-groups';
import { readStoredDays } from './usage-span';
/** An instance whose last event is older than this is not seen, and its pool is then split by DBUs. */
const EVENTS_LOOKED_BACK = WEEK;
const MOST_CACHED_GROUPS = 20_000;
const DAYS_AT_HAND = 4;

const WORKSPACE_OF = `
  select workspace_id from clusters where :kind = 'cluster' and cluster_id = :id
  union all select workspace_id from jobs where :kind = 'job' and job_id = :id
  union all select workspace_id from pipelines where :kind = 'pipeline' and pipeline_id = :id
  union all select workspace_id from warehouses where :kind = 'warehouse' and warehouse_id = :id
  union all select workspace_id from pools where :kind = 'pool' and pool_id = :id
  limit 1`;

/** For one refresh, whose days come in order. */
export function joinSourcesReader(store: Store): (day: Day) => JoinSources {
  const client = store.$client;
  const directory = readDirectory(store);
  const catalog = readNodeCatalog(store);
  const storedOf = groupReader(store);
  const groupOf = memoized((id) => storedOf(Number(id)), MOST_CACHED_GROUPS);
  const linesOf = runLinesReader(store, 'usage');
  const listedWorkspaceOf = client.prepare<object, string>(WORKSPACE_OF).pluck();
  const billedWorkspaceOf = billedWorkspaceFinder(store);
  const workspaceOf = (kind: string, id: string) =>
    listedWorkspaceOf.get({ kind, id }) ??
    (kind === 'pool' ? null : billedWorkspaceOf({ subject: kind as DependencyKind, id }));

  const usageOn = memoized((day: Day) => {
    const runKeys = readRunTagKeys(store, 'usage', { from: day, to: day }).get(day) ?? [];
    const { triples, runAt } = linesOf(day, ['clusterId', 'jobId'], runKeys);
    const lines: UsageLine[] = [];
    for (let at = 0; at < triples.length; at += 3) {
      const [groupId, run] = [triples[at] as number, runAt(at / 3)];
      const stored = groupOf(String(groupId));
      if (!runsOnOwnMachines(stored.group)) continue;
      const runTags = runKeys.flatMap((key) => [run.tagOf?.(key) ?? []].flat().map((value) => [key, value] as const));
      lines.push({
        ...{ groupId, clusterId: run.clusterId, jobId: run.jobId, runTags: new Map(runTags) },
        quantity: quantityOf(triples[at + 1] as number, triples[at + 2] as number),
        group: wholeGroup(stored, run),
      });
    }
    const poolsOf = ({ group, clusterId }: UsageLine) => {
      const cluster =
        clusterId && versionAt(directory.cluster(group.workspaceId, clusterId), startOfDay(day) + DAY - 1);
      return cluster ? [cluster.driverPoolId, cluster.workerPoolId] : [];
    };
    return { usage: dayUsageOf(lines, poolsOf), hasUsage: readStoredDays(store, { from: day, to: day }).length > 0 };
  }, DAYS_AT_HAND);

  return (day) => {
    const period = periodOf({ from: day, to: day });
    const idleGroups = readIdleVmGroups(store, day).map((json) => JSON.parse(json) as CostGroup);
    let events: Map<string, InstanceEventRecord[]> | undefined;
    let records: Map<string | null, UsageRecord[]> | undefined;
    return {
      ...{ day, catalog, ...usageOn(day) },
      around: () => [-1, 1].map((step) => usageOn(addDays(day, step)).usage),
      poolTimeOf: (poolId) => poolTimeOf((events ??= readEventsByPool(store, period)).get(poolId) ?? [], period),
      shareBefore({ clusterId, group }, time) {
        records ??= groupBy(readUsageOfDay(store, day), (record) => record.context.warehouseId ?? record.clusterId);
        return shareBefore(records.get(group.warehouseId ?? clusterId) ?? [], time);
      },
      ...cloudGroups({
        ...{ day, directory, workspaceOf },
        idleGroupOf: (poolId) => idleGroups.find((group) => group.poolId === poolId) ?? null,
      }),
    };
  };
}

export function readIdleVmGroups(store: Store, day: Day): string[] {
  const rows = store.select().from(idleVmDays).where(eq(idleVmDays.day, day)).orderBy(idleVmDays.resourceKey).all();
  return rows.map(({ attributes }) => attributes);
}

function readEventsByPool(store: Store, { start, end }: Period): Map<string, InstanceEventRecord[]> {
  const { time, state } = instanceEvents;
  const events = store
    .select()
    .from(instanceEvents)
    .where(and(gte(time, start - EVENTS_LOOKED_BACK), lt(time, end)))
    // Of events at one instant, an instance is ready first.
    .orderBy(time, sql`${state} <> 'INSTANCE_READY'`, state)
    .all();
  return groupBy(events, ({ poolId }) => poolId);
}

/** All of it, where the rows were pruned. */
function shareBefore(records: UsageRecord[], time: Instant): number {
  const total = sum(records, ({ quantity }) => toFloat(quantity));
  const after = sum(records, ({ start, end, quantity }) =>
    end <= time ? 0 : toFloat(quantity) * (start >= time ? 1 : (end - time) / (end - start)),
  );
  return total > 0 ? Math.min(1, Math.max(0, 1 - after / total)) : 1;
}
