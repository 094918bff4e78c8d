import { and, between, eq, notBetween, sql } from 'drizzle-orm';
import { addDays, dayOf, type Day, type DayRange } from '@/lib/base/time';
import type { CostGroup } from '@/lib/cost/cost-group';
import { idleVmGroup, type IdleVmDay, type PoolVm } from '@/lib/cost/idle-vms';
import type { Window } from '@/lib/model/window';
import type { WorkloadOutline } from '@/lib/workloads/kinds';
import { idleVmDays } from '../schema/cost';
import { bumpRevision } from '../settings';
import type { Store } from '../store';
import { doubtCloudDays } from './cloud-days';
import { readUsageSpan } from './usage-span';

const POOL_ID = sql`${idleVmDays.attributes} ->> '$.poolId'`;

/** The import that they came from was undone. A sync's answers also go when the pool is deleted, so their days stay. */
const WITHOUT_SOURCE = sql`case ${idleVmDays.basis}
  when 'file' then ${POOL_ID} not in (select id from live_settings where resource = 'pool')
  when 'table' then ${POOL_ID} not in (select pool_id from pools)
  when 'events' then not exists (select 1 from instance_events) and ${POOL_ID} not in (select pool_id from pools)
  else 0 end`;

const ofPool = (resourceKey: string, { from, to }: DayRange) =>
  and(eq(idleVmDays.resourceKey, resourceKey), between(idleVmDays.day, from, to));

/** Replaces the window's days of each pool. Call it in the transaction that saves the analysis. */
export function saveIdleVmDays(store: Store, workloads: WorkloadOutline[], window: Window | null): void {
  const { firstDay = '', lastDay = '' } = readUsageSpan(store) ?? {};
  store.delete(idleVmDays).where(WITHOUT_SOURCE).run();
  for (const workload of workloads) {
    if (workload.kind !== 'pool' || !workload.use || !window) continue;
    const { resourceKey, ref, use } = workload;
    const attributes = JSON.stringify(idleVmGroup({ ...ref, key: resourceKey, submitted: false }, use.vm, use.payer));
    const range = { from: dayOf(window.start), to: window.asOf };
    store.delete(idleVmDays).where(ofPool(resourceKey, range)).run();
    const rows = use.idleDays.map((day) => ({ ...day, resourceKey, attributes }));
    if (rows.length > 0) store.insert(idleVmDays).values(rows).run();
  }
  store
    .delete(idleVmDays)
    .where(notBetween(idleVmDays.day, firstDay, lastDay))
    .run();
  doubtCloudDays(store);
  bumpRevision(store);
}

/** In order. */
export function readIdleVmDays(store: Store, resourceKey: string, range: DayRange): (IdleVmDay & PoolVm)[] {
  return store
    .select()
    .from(idleVmDays)
    .where(and(ofPool(resourceKey, range), sql`not (${WITHOUT_SOURCE})`))
    .orderBy(idleVmDays.day)
    .all()
    .map(({ day, idleHours, basis, attributes }) => {
      const { nodeType, spot = false } = JSON.parse(attributes) as CostGroup;
      return { day, idleHours, basis, nodeType, spot };
    });
}

/** The unbroken days of a range, on both sides of one, on which a pool's idle time is known. */
export function readIdleVmSpan(store: Store, resourceKey: string, range: DayRange, around: Day): DayRange {
  const known = new Set(readIdleVmDays(store, resourceKey, range).map(({ day }) => day));
  const reach = (step: number): Day => {
    let day = around;
    while (known.has(addDays(day, step))) day = addDays(day, step);
    return day;
  };
  return { from: reach(-1), to: reach(1) };
}
