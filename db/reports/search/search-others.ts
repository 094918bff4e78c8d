import { and, sql } from 'drizzle-orm';
import { matcherOf } from '@/lib/base/text-search';
import { BUDGETS } from '@/lib/cost/budgets/budget';
import { seesEverything } from '@/lib/model/viewer';
import { readCostReport } from '../../cost/cost-report';
import { readTagValues } from '../../cost/tag-keys';
import { isOpen } from '../../findings/is-open';
import { readFindingChoices } from '../../findings/list-findings';
import { findings, jobReports } from '../../schema/analysis';
import { readSetting } from '../../settings';
import type { Store } from '../../store';
import { readTableStates } from '../../workloads/table-states';

/** Something that pages show by name, and that is no workload, owner or team. */
export interface FoundOther {
  kind: 'job' | 'action' | 'assignee' | 'workspace' | 'tag' | 'budget' | 'table';
  name: string;
  /** What its page takes: an action's key, a workspace's id, a tag's `key=value`. Otherwise its name. */
  key: string;
}

const MOST_OF_A_KIND = 10;

export function searchOthers(store: Store, text: string): FoundOther[] {
  const matches = matcherOf(text);
  const named = (kind: FoundOther['kind'], all: (string | [key: string, name: string])[]): FoundOther[] =>
    all
      .map((its) => (typeof its === 'string' ? { kind, key: its, name: its } : { kind, key: its[0], name: its[1] }))
      .filter(({ key, name }) => matches(name, kind === 'workspace' ? key : null))
      .slice(0, MOST_OF_A_KIND);
  const jobs = store
    .selectDistinct({ name: jobReports.name })
    .from(jobReports)
    .where(
      sql`${jobReports.resourceKey} in (select resource_key from job_reports except select resource_key from workloads)`,
    )
    .orderBy(sql`rowid`)
    .all();
  // Those of workloads are on the workloads' pages. These are about a query, a table or a workspace, or are
  // assigned to someone who cannot open the workload.
  const loose = store
    .selectDistinct({ key: findings.subjectKey, name: findings.name })
    .from(findings)
    .where(
      and(
        isOpen,
        sql`${findings.resourceKey} not in (select resource_key from workloads)`,
        sql`${findings.resourceKey} not in (select resource_key from job_reports)`,
      ),
    )
    .orderBy(sql`+rowid`)
    .all();
  const tags = readTagValues(store).flatMap(({ key, costByValue }) =>
    [...costByValue.keys()].map((value) => `${key}=${value}`),
  );
  const everything = seesEverything(store.scope);
  return [
    ...named(
      'job',
      jobs.map(({ name }) => name),
    ),
    ...named('assignee', readFindingChoices(store).assignees),
    ...named(
      'action',
      loose.map(({ key, name }) => [key, name]),
    ),
    ...named(
      'workspace',
      readCostReport(store, { by: 'workspace' }).rows.flatMap(({ key, label }) =>
        key ? [[key, label] as [string, string]] : [],
      ),
    ),
    ...named('tag', tags),
    ...named('budget', everything ? readSetting(store, BUDGETS).map(({ name }) => name) : []),
    ...named('table', everything ? readTableStates(store, { filters: false }).map(({ tableName }) => tableName) : []),
  ];
}
