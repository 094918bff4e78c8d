import { and, desc, eq, gte, inArray, lt, max, min } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { DAY, floorTo, type Instant, type Period } from '@/lib/base/time';
import type { QueryHourRecord } from '@/lib/model/query-records';
import { NO_WORKSPACE, type WarehouseRecord } from '@/lib/model/records';
import type { WorkloadRef } from '@/lib/model/subject';
import { withoutSuperseded } from '@/lib/workloads/warehouse/readings';
import { busySpells, type WarehouseUse } from '@/lib/workloads/warehouse/spells';
import { queryHours, warehouseEvents } from '../schema/queries';
import { warehouses } from '../schema/sources';
import type { Store } from '../store';

/** A statement is kept under the hour of its end, and an auto-stop reaches into the window from before it. */
const MARGIN = 2 * DAY;

export function readQueryHours(store: Store, warehouse: WorkloadRef, window: Period): QueryHourRecord[] {
  const hours = store.select().from(queryHours).where(hoursOf(warehouse, window)).all();
  return [...groupBy(hours, ({ hour }) => hour).values()].flatMap(withoutSuperseded);
}

export function readWarehouseUse(store: Store, warehouse: WorkloadRef, window: Period): WarehouseUse {
  const { hour, busy } = queryHours;
  const { time, type } = warehouseEvents;
  const own = eq(warehouseEvents.warehouseId, warehouse.id);
  const before = store
    .select({ time: max(time) })
    .from(warehouseEvents)
    .where(and(own, lt(time, window.start)))
    .get();
  return {
    history: readHistorySpan(store, warehouse),
    busy: busySpells(store.select({ hour, busy }).from(queryHours).where(hoursOf(warehouse, window)).all()),
    events: store
      .select({ time, type })
      .from(warehouseEvents)
      .where(and(own, gte(time, before?.time ?? window.start), lt(time, window.end)))
      .orderBy(time)
      .all(),
    ...readSettingsSince(store, warehouse, window),
  };
}

function hoursOf({ id }: WorkloadRef, { start, end }: Period) {
  return and(eq(queryHours.warehouseId, id), gte(queryHours.hour, start - MARGIN), lt(queryHours.hour, end + MARGIN));
}

/** Its neighbours' queries show that the history covers a warehouse that nobody uses. */
function readHistorySpan(store: Store, { id, workspaceId }: WorkloadRef): Period | null {
  const neighbours = store
    .selectDistinct({ id: warehouses.warehouseId })
    .from(warehouses)
    .where(eq(warehouses.workspaceId, workspaceId))
    .all();
  const { first = null, last = null } =
    store
      .select({ first: min(queryHours.hour), last: max(queryHours.hour) })
      .from(queryHours)
      .where(
        and(
          inArray(queryHours.warehouseId, [id, ...neighbours.map((neighbour) => neighbour.id)]),
          inArray(queryHours.workspaceId, [workspaceId, NO_WORKSPACE]),
        ),
      )
      .get() ?? {};
  return first === null || last === null ? null : { start: floorTo(first, DAY), end: floorTo(last, DAY) + DAY };
}

function readSettingsSince(store: Store, { id, workspaceId }: WorkloadRef, window: Period) {
  const versions = store
    .select()
    .from(warehouses)
    .where(
      and(
        eq(warehouses.warehouseId, id),
        eq(warehouses.workspaceId, workspaceId),
        lt(warehouses.changeTime, window.end),
      ),
    )
    .orderBy(desc(warehouses.changeTime))
    .all();
  const lastChange = (...fields: (keyof WarehouseRecord)[]): Instant | null => {
    const changed = versions.findIndex((version) => fields.some((field) => version[field] !== versions[0]?.[field]));
    return versions[changed - 1]?.changeTime ?? null;
  };
  return {
    autoStopSince: lastChange('autoStopMinutes'),
    sizeSince: lastChange('type', 'size', 'minClusters', 'maxClusters') ?? versions.at(-1)?.changeTime ?? null,
  };
}
