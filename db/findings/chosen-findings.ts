import { and, sql, type SQL } from 'drizzle-orm';
import { chosenAs, workOn, type ChosenFinding } from '@/lib/findings/life';
import { findings } from '../schema/analysis';
import type { Store } from '../store';
import { FINDING_WITH_LIFE, hasStatus } from './is-open';
import { hasListedAction } from './list-actions';
import { findingsFor, matchFindings, type FindingQuery } from './list-findings';

export const LISTS = ['actions', 'findings'] as const;

type List = (typeof LISTS)[number];

/** The findings on every page of a list. */
export function chooseAll(store: Store, list: List, query: FindingQuery): ChosenFinding[] {
  return findingsFor(store, query)
    .from.select({ key: findings.key, life: FINDING_WITH_LIFE.life })
    .from(findings)
    .where(matchList(store, list, query))
    .orderBy(findings.key)
    .all()
    .map(chosenAs);
}

/** It changes when those findings do, or the work on any of them. */
export function readListState(store: Store, list: List, query: FindingQuery): string | null {
  const work = [findings.key, ...Object.values(workOn(FINDING_WITH_LIFE.life))];
  const state = sql<string | null>`group_concat(json_array(${sql.join(work, sql`, `)}), '' order by ${findings.key})`;
  const { from } = findingsFor(store, query);
  return (
    from
      .select({ state })
      .from(findings)
      .where(matchList(store, list, query))
      .get()?.state ?? null
  );
}

function matchList(store: Store, list: List, query: FindingQuery): SQL | undefined {
  const { within } = findingsFor(store, query);
  if (list === 'findings') return and(within, matchFindings(store, query));
  return and(within, hasStatus(query.status ?? 'open'), hasListedAction(store, query));
}
