import { and, eq } from 'drizzle-orm';
import type { TrackedFinding } from '@/lib/findings/life';
import { findings } from '../schema/analysis';
import { mayOpenFinding } from '../scope/in-scope';
import type { Store } from '../store';
import { FINDING_WITH_LIFE, tracked } from './is-open';

/** Whatever became of it. */
export function readFinding(store: Store, key: string): TrackedFinding | null {
  const row = store
    .select(FINDING_WITH_LIFE)
    .from(findings)
    .where(and(mayOpenFinding(store), eq(findings.key, key)))
    .get();
  return row ? tracked(store, row) : null;
}
