import { inArray } from 'drizzle-orm';
import { limitsOf, RULE_THRESHOLDS } from '@/lib/rules/engine/thresholds';
import { expensiveQuery } from '@/lib/rules/expensive-query';
import type { ShapeCost } from '@/lib/workloads/warehouse/cost-split';
import type { WarehouseSummary } from '@/lib/workloads/warehouse/summary';
import { symptomsOf } from '@/lib/workloads/warehouse/symptoms';
import type { Paging } from '../lists';
import { queryShapes } from '../schema/queries';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readWarehouseSummary } from './warehouse-summaries';

interface WarehouseQuery extends ShapeCost {
  text: string;
  withheld: boolean;
  symptoms: string[];
}

interface WarehouseQueries extends Pick<WarehouseSummary['queries'], 'rest'> {
  rows: WarehouseQuery[];
  total: number;
}

const NONE: WarehouseSummary['queries'] = { shapes: [], rest: { smallQueries: 0, idle: 0, withoutHistory: 0 } };

/** One warehouse's query shapes over the latest window, costliest first, in whole cents. */
export function listWarehouseQueries(store: Store, key: string, { limit, offset }: Paging): WarehouseQueries {
  const { shapes, rest } = readWarehouseSummary(store, key, 'queries') ?? NONE;
  const limits = limitsOf(expensiveQuery, readSetting(store, RULE_THRESHOLDS));
  const page = shapes.slice(offset, offset + limit);
  const ids = page.map(({ shapeId }) => shapeId);
  const texts = store.select().from(queryShapes).where(inArray(queryShapes.shapeId, ids)).all();
  const byId = new Map(texts.map((shape) => [shape.shapeId, shape]));
  const rows = page.flatMap((cost) => {
    const shape = byId.get(cost.shapeId);
    if (!shape) return [];
    const symptoms = symptomsOf(shape, cost, limits).map(({ name }) => name);
    return { ...cost, text: shape.text, withheld: shape.withheld, symptoms };
  });
  return { rows, total: shapes.length, rest };
}
