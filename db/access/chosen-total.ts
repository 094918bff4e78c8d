import { eq } from 'drizzle-orm';
import type { TotalName } from '@/lib/cost/totals';
import { users } from '../schema/auth';
import { wholeStore } from '../scope';
import type { Store } from '../store';

/** Null until they have chosen one. */
export function readChosenTotal(store: Store, userId: string): TotalName | null {
  return wholeStore(store).select({ total: users.total }).from(users).where(eq(users.id, userId)).get()?.total ?? null;
}

export function saveChosenTotal(store: Store, userId: string, total: TotalName): void {
  wholeStore(store).update(users).set({ total }).where(eq(users.id, userId)).run();
}
