// What SQL warehouses did.
import { customType, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import {
  packCaller,
  packLoad,
  packShape,
  unpackCaller,
  unpackLoad,
  unpackShape,
  type PackedShape,
} from '@/lib/ingest/queries/packing';
import type { CallerUse, QueryHourRecord, ShapeUse } from '@/lib/model/query-records';

function packedJson<Value, Packed>(pack: (value: Value) => Packed, unpack: (packed: Packed) => Value) {
  return customType<{ data: Value; driverData: string }>({
    dataType: () => 'text',
    toDriver: (value) => JSON.stringify(pack(value)),
    fromDriver: (json) => unpack(JSON.parse(json) as Packed),
  })();
}

export const warehouseEvents = sqliteTable(
  'warehouse_events',
  {
    loadId: integer().notNull(),
    time: integer().notNull(),
    workspaceId: text().notNull(),
    warehouseId: text().notNull(),
    type: text().notNull(),
  },
  (t) => [primaryKey({ columns: [t.warehouseId, t.time, t.type] })],
);

export const queryHours = sqliteTable(
  'query_hours',
  {
    loadId: integer().notNull(),
    workspaceId: text().notNull(),
    warehouseId: text().notNull(),
    hour: integer().notNull(),
    fingerprint: integer().notNull(),
    busy: text({ mode: 'json' }).$type<QueryHourRecord['busy']>().notNull(),
    shapes: packedJson<ShapeUse[], (PackedShape | ShapeUse)[]>(
      (shapes) => shapes.map(packShape),
      // Formats 1 and 2 stored them with the names of their fields.
      (shapes) => shapes.map((shape) => ('shapeId' in shape ? shape : unpackShape(shape))),
    ).notNull(),
    callers: packedJson(
      (callers: CallerUse[]) => callers.map(packCaller),
      (callers) => callers.map(unpackCaller),
    ),
    load: packedJson(packLoad, unpackLoad),
  },
  (t) => [primaryKey({ columns: [t.warehouseId, t.hour, t.workspaceId, t.fingerprint] })],
);

/** The parts of each warehouse's `WarehouseSummary`, as of the latest analysis. */
export const warehouseSummaries = sqliteTable(
  'warehouse_summaries',
  {
    key: text().notNull(),
    part: text().notNull(),
    value: text({ mode: 'json' }).notNull(),
  },
  (t) => [primaryKey({ columns: [t.key, t.part] })],
);

export const queryShapes = sqliteTable('query_shapes', {
  loadId: integer().notNull(),
  shapeId: text().primaryKey(),
  text: text().notNull(),
  withheld: integer({ mode: 'boolean' }).notNull(),
});
