import { and, desc, eq, or, sql } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { hideOthers } from '@/lib/findings/hide-others';
import type { Finding } from '@/lib/model/finding';
import { isAmong, listed } from '../lists';
import { findings } from '../schema/analysis';
import type { Store } from '../store';
import { isOpen } from './is-open';

/** By workload key, and by money: the findings that are about each workload, or that lower its cost. */
export function readFindingsOfWorkloads(store: Store, keys: string[]): Map<string, Finding[]> {
  const wanted = sql`(select value from json_each(${JSON.stringify(keys)}))`;
  const rows = store
    .select({ finding: findings.finding })
    .from(findings)
    .where(and(isOpen, or(sql`${findings.workloadKey} in ${wanted}`, sql`${findings.subjectKey} in ${wanted}`)))
    .orderBy(desc(findings.monthlySaving), findings.key)
    .all();
  const byKey = new Map(keys.map((key): [string, Finding[]] => [key, []]));
  for (const row of rows) {
    const finding = hideOthers(row.finding, store.scope);
    for (const key of new Set([finding.workloadKey, finding.subject.key])) byKey.get(key)?.push(finding);
  }
  return byKey;
}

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
    .where(listed(findings, and(isOpen, eq(findings.minor, false), isAmong(findings.resourceKey, keys))))
    .orderBy(desc(findings.monthlySaving), findings.key)
    .all();
  return groupBy(rows, (row) => row.job);
}
