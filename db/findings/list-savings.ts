import { sql, type SQL } from 'drizzle-orm';
import type { ListSaving } from '@/lib/cost/net-saving';
import type { Finding } from '@/lib/model/finding';
import { FINDING_PARTS, findings } from '../schema/analysis';
import type { Store } from '../store';

type Columns = Pick<
  typeof findings.$inferSelect,
  'key' | 'subjectKey' | 'workspaceId' | 'rule' | 'lever' | 'confidence' | 'openedOn'
>;

export type FindingSaving = Columns & ListSaving & Pick<Finding, 'monthlySaving' | 'minor'>;

/** For totals over many findings: what each saves, from the wide index alone. In no order. */
export function listSavings(store: Store, match: SQL | undefined): FindingSaving[] {
  const { key, subjectKey, workspaceId, workloadKey, rule, lever, confidence, openedOn, minor } = findings;
  // SQLite takes these from the index only where they are not handed straight to another JSON function.
  const field = (name: keyof typeof FINDING_PARTS) => sql`json('' || ${FINDING_PARTS[name]})`;
  // One text is parsed several times faster than the driver and the query builder make as many rows.
  const rows = sql<string>`json_group_array(json_object(
    'key', ${key}, 'subjectKey', ${subjectKey}, 'workspaceId', ${workspaceId}, 'workloadKey', ${workloadKey},
    'rule', ${rule}, 'lever', ${lever}, 'confidence', ${confidence}, 'openedOn', ${openedOn},
    'minor', json(iif(${minor}, 'true', 'false')), 'monthlySaving', ${findings.monthlySaving} / 1e9,
    'saving', ${field('saving')}, 'buys', ${field('buys')},
    'standaloneSaving', ${field('standaloneSaving')}))`;
  return JSON.parse(store.select({ rows }).from(findings).where(match).get()?.rows ?? '[]') as FindingSaving[];
}
