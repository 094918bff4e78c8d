import { and, desc, gte, lte } from 'drizzle-orm';
import { realisedSaving } from '@/lib/findings/proof';
import { toAmount } from '@/lib/money/billionths';
import { roundToCents } from '@/lib/money/estimates';
import type { DayRange } from '@/lib/time/day';
import { fixes } from '../schema/findings';
import type { Store } from '../store';
import { matchSubject, type SubjectFilter } from './subject-filter';

/** Both amounts are for a month. `realised` is zero until the proof has an answer. */
type ProvedFix = Omit<typeof fixes.$inferSelect, 'promised'> & { promised: number; realised: number };

/** Newest first. The range is of the days of the fixes. */
export function listFixes(store: Store, { from, to, ...filter }: SubjectFilter & Partial<DayRange> = {}): ProvedFix[] {
  return store
    .select()
    .from(fixes)
    .where(
      and(
        matchSubject(store, fixes, filter),
        from ? gte(fixes.fixedOn, from) : undefined,
        to ? lte(fixes.fixedOn, to) : undefined,
      ),
    )
    .orderBy(desc(fixes.fixedOn), fixes.resourceKey)
    .all()
    .map((fix) => ({
      ...fix,
      promised: toAmount(fix.promised),
      realised: roundToCents(realisedSaving(fix.proof)),
    }));
}
