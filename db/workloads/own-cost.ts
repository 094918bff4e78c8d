import { eq } from 'drizzle-orm';
import { sum } from '@/lib/base/collections';
import type { Day } from '@/lib/base/time';
import { OWN_SHAPE } from '@/lib/ingest/queries/own-statements';
import { workloads } from '../schema/analysis';
import { queryShapes } from '../schema/queries';
import type { Store } from '../store';
import { readWarehouseSummary } from './warehouse-summaries';
import { readAnalysedWindow } from './window';

interface OwnCost {
  asOf: Day;
  statements: number;
  /** At list price, over the window. */
  cost: number;
}

/** Our share, by task time, of each billed warehouse hour in which we ran. Null where the history shows none. */
export function readOwnCost(store: Store): OwnCost | null {
  const window = readAnalysedWindow(store);
  if (!window || !store.select().from(queryShapes).where(eq(queryShapes.shapeId, OWN_SHAPE.shapeId)).get()) return null;
  const uses = store
    .select({ key: workloads.key })
    .from(workloads)
    .where(eq(workloads.kind, 'warehouse'))
    .all()
    .flatMap(({ key }) => readWarehouseSummary(store, key, 'outline')?.own ?? []);
  if (uses.length === 0) return null;
  return { asOf: window.asOf, statements: sum(uses, (use) => use.statements), cost: sum(uses, (use) => use.cost) };
}
