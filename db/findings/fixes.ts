import { and, eq, gte, lte, type SQL } from 'drizzle-orm';
import { roundToCents, toAmount } from '@/lib/base/money';
import type { DayRange } from '@/lib/base/time';
import { DISCOUNTS, discountSchedule } from '@/lib/cost/discounts';
import { originOf, type FixOrigin } from '@/lib/findings/fix-record';
import { netRealisedSaving, realisedSaving } from '@/lib/findings/proof';
import { seesEverything } from '@/lib/model/viewer';
import { matchSubject, type SubjectFilter } from '../lists';
import { findings } from '../schema/analysis';
import { fixes } from '../schema/findings';
import { wholeStore } from '../scope';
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
  /** Also the fixes, outside the viewer's scope, of findings that are assigned to this address. */
  assignee?: string;
}

/** Newest first. The range is of the days of the fixes. */
export function listFixes(
  store: Store,
  { from, to, resourceKey, withNoticed, assignee, ...filter }: FixQuery = {},
): ProvedFix[] {
  const discounts = discountSchedule(readSetting(store, DISCOUNTS));
  const match = and(
    matchSubject(store, fixes, filter),
    resourceKey ? eq(fixes.resourceKey, resourceKey) : undefined,
    from ? gte(fixes.fixedOn, from) : undefined,
    to ? lte(fixes.fixedOn, to) : undefined,
  );
  const own = store.select().from(fixes).where(match).all();
  return [...own, ...(assignee ? readAssignedFixes(store, assignee, match, own) : [])]
    .sort((a, b) => compareText(b.fixedOn, a.fixedOn) || compareText(a.resourceKey, b.resourceKey))
    .map((fix) => ({
      ...fix,
      origin: originOf(fix),
      promised: toAmount(fix.promised),
      realised: roundToCents(realisedSaving(fix.proof)),
      netRealised: roundToCents(netRealisedSaving(fix.proof, discounts)),
    }))
    .filter(({ origin }) => withNoticed || origin !== 'noticed');
}

type StoredFix = typeof fixes.$inferSelect;

/** They name only the assignee's findings, and none of the changes that the workload's own people see. */
function readAssignedFixes(store: Store, assignee: string, match: SQL | undefined, seen: StoredFix[]): StoredFix[] {
  if (seesEverything(store.scope)) return [];
  const whole = wholeStore(store);
  const assigned = whole
    .select({ key: findings.key })
    .from(findings)
    .where(eq(findings.assignee, assignee.toLowerCase()))
    .all();
  if (assigned.length === 0) return [];
  const [keys, ids] = [new Set(assigned.map(({ key }) => key)), new Set(seen.map(({ id }) => id))];
  return whole
    .select()
    .from(fixes)
    .where(match)
    .all()
    .map((fix) => ({ ...fix, changes: [], findings: fix.findings.filter(({ key }) => keys.has(key)) }))
    .filter((fix) => fix.findings.length > 0 && !ids.has(fix.id));
}

function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
