import { and, desc, eq, gte, lte } from 'drizzle-orm';
import { roundToCents, toAmount } from '@/lib/base/money';
import type { DayRange } from '@/lib/base/time';
import { DISCOUNTS, discountSchedule } from '@/lib/cost/discounts';
import { originOf, type FixOrigin } from '@/lib/findings/fix-record';
import { netRealisedSaving, realisedSaving } from '@/lib/findings/proof';
import { matchSubject, type SubjectFilter } from '../lists';
import { fixes } from '../schema/findings';
import { readSetting } from '../settings';
import type { Store } from '../store';

/** Its amounts are for a month. The realised ones are zero until the proof has an answer. */
export type ProvedFix = Omit<typeof fixes.$inferSelect, 'promised'> & {
  origin: FixOrigin;
  promised: number;
  realised: number;
  /** After contract discounts. */
  netRealised: number;
};

interface FixQuery extends SubjectFilter, Partial<DayRange> {
  resourceKey?: string;
  /** Also the changes that neither a finding nor a person calls a fix. */
  withNoticed?: boolean;
}

/** Newest first. The range is of the days of the fixes. */
export function listFixes(store: Store, { from, to, resourceKey, withNoticed, ...filter }: FixQuery = {}): ProvedFix[] {
  const discounts = discountSchedule(readSetting(store, DISCOUNTS));
  return store
    .select()
    .from(fixes)
    .where(
      and(
        matchSubject(store, fixes, filter),
        resourceKey ? eq(fixes.resourceKey, resourceKey) : undefined,
        from ? gte(fixes.fixedOn, from) : undefined,
        to ? lte(fixes.fixedOn, to) : undefined,
      ),
    )
    .orderBy(desc(fixes.fixedOn), fixes.resourceKey)
    .all()
    .map((fix) => ({
      ...fix,
      origin: originOf(fix),
      promised: toAmount(fix.promised),
      realised: roundToCents(realisedSaving(fix.proof)),
      netRealised: roundToCents(netRealisedSaving(fix.proof, discounts)),
    }))
    .filter(({ origin }) => withNoticed || origin !== 'noticed');
}
