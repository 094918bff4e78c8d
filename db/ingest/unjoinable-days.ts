import { eq } from 'drizzle-orm';
import type { Day } from '@/lib/base/time';
import { summedDays } from '../schema/sync';
import type { Store } from '../store';

/** Those whose sums lack the ids of runs' clusters. A cloud bill joined to them would count beside their estimate. */
export function readUnjoinableDays(store: Store): Set<Day> {
  const days = store.selectDistinct({ day: summedDays.day }).from(summedDays).where(eq(summedDays.lostClusters, true));
  return new Set(days.all().map(({ day }) => day));
}
