import { and, asc, count, desc, eq, sql, type SQL } from 'drizzle-orm';
import { toAmount } from '@/lib/base/money';
import { actionsOf, type Action } from '@/lib/findings/actions';
import type { TrackedFinding } from '@/lib/findings/life';
import { isAmong, type Paging } from '../lists';
import { findings } from '../schema/analysis';
import { exactSum } from '../schema/columns';
import type { Store } from '../store';
import { FINDING_WITH_LIFE, hasStatus, tracked } from './is-open';
import { findingsFor, matchFindings, type FindingQuery } from './list-findings';

const saving = sql`sum(${findings.monthlySaving})`;

const COLUMN_OF_ORDER = {
  saving,
  name: sql`lower(min(${findings.name}))`,
  owner: sql`min(${findings.owner})`,
  due: sql`coalesce(min(${findings.dueOn}), 'never')`,
};

export interface ActionList<Row> {
  rows: Row[];
  /** These two cover every page of the list. */
  total: number;
  monthlySaving: number;
}

/**
 * An action has all of its subject's findings of the status, and is listed when one of them matches the query. It is
 * minor when all of them are.
 */
function selectActions(store: Store, { minor, ...query }: FindingQuery) {
  const { from, within } = findingsFor(store, query);
  const isMinor = minor === undefined ? undefined : sql`min(${findings.minor}) = ${Number(minor)}`;
  return from
    .select({ key: findings.subjectKey, saving: saving.as('saving') })
    .from(findings)
    .where(
      and(
        within,
        hasStatus(query.status ?? 'open'),
        query.subjectKey ? eq(findings.subjectKey, query.subjectKey) : undefined,
      ),
    )
    .groupBy(findings.subjectKey)
    .having(and(sql`max(${matchFindings(store, query)})`, isMinor));
}

/** The condition on a finding that its action is listed. */
export function hasListedAction(store: Store, query: FindingQuery): SQL {
  return sql`${findings.subjectKey} in (select subject_key from ${selectActions(store, query)})`;
}

export function listActions(
  store: Store,
  query: FindingQuery,
  { limit, offset }: Paging,
): ActionList<Action<TrackedFinding>> {
  const { by, descending } = query.ordering ?? { by: 'saving', descending: true };
  const { from, within } = findingsFor(store, query);
  return from.transaction(() => {
    const all = selectActions(store, query).as('actions');
    const sums = from
      .select({ total: count(), saving: exactSum(all.saving) })
      .from(all)
      .get();
    const keys = selectActions(store, query)
      .orderBy((descending ? desc : asc)(COLUMN_OF_ORDER[by]), desc(saving), findings.subjectKey)
      .limit(limit)
      .offset(offset)
      .all()
      .map(({ key }) => key);
    const rows = from
      .select(FINDING_WITH_LIFE)
      .from(findings)
      .where(and(within, hasStatus(query.status ?? 'open'), isAmong(findings.subjectKey, keys)))
      .all();
    const actions = new Map(actionsOf(rows.map((row) => tracked(store, row))).map((action) => [action.key, action]));
    return {
      rows: keys.flatMap((key) => actions.get(key) ?? []),
      total: sums?.total ?? 0,
      monthlySaving: toAmount(sums?.saving ?? 0n),
    };
  });
}
