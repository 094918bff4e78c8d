import { and } from 'drizzle-orm';
import { chosenAs, type ChosenFinding } from '@/lib/findings/life';
import { isAmong } from '../lists';
import { findings } from '../schema/analysis';
import type { Store } from '../store';
import { FINDING_WITH_LIFE, hasStatus } from './is-open';
import { listActionKeys } from './list-actions';
import { findingsFor, matchFindings, type FindingQuery } from './list-findings';

export const LISTS = ['actions', 'findings'] as const;

/** The findings on every page of a list. */
export function chooseAll(store: Store, list: (typeof LISTS)[number], query: FindingQuery): ChosenFinding[] {
  const { from, within } = findingsFor(store, query);
  const ofActions = () => {
    const keys = listActionKeys(store, query).map(({ key }) => key);
    return and(hasStatus(query.status ?? 'open'), isAmong(findings.subjectKey, keys));
  };
  return from
    .select({ key: findings.key, life: FINDING_WITH_LIFE.life })
    .from(findings)
    .where(and(within, list === 'actions' ? ofActions() : matchFindings(store, query)))
    .orderBy(findings.key)
    .all()
    .map(chosenAs);
}
