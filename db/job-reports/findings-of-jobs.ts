import { and, desc, eq, inArray, sql } from 'drizzle-orm';
import { groupBy } from '@/lib/statistics/statistics';
import { isOpen } from '../findings/is-open';
import { findings } from '../schema/analysis';
import { inScope } from '../scope/in-scope';
import type { Store } from '../store';

export type JobFlags = Map<string, { key: string; rule: string; severe: boolean }[]>;

/** The open findings about one page of jobs, without the minor ones, by the job's key. */
export function readFindingsOfJobs(store: Store, keys: string[]): JobFlags {
  const rows = store
    .select({
      job: findings.resourceKey,
      key: findings.key,
      rule: findings.rule,
      severe: sql`${findings.finding} ->> 'severe'`.mapWith(Boolean),
    })
    .from(findings)
    .where(and(isOpen, inScope(store, findings), eq(findings.minor, false), inArray(findings.resourceKey, keys)))
    .orderBy(desc(findings.monthlySaving), findings.key)
    .all();
  return groupBy(rows, (row) => row.job);
}
