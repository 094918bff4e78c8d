import { and, gte, inArray, lt, sql } from 'drizzle-orm';
import type { Period } from '@/lib/base/time';
import type { ClusterEventRecord } from '@/lib/model/activity-records';
import type { ClassicOutline } from '@/lib/model/workload';
import { preparedOnce } from '../prepared';
import { clusterEvents } from '../schema/activity';
import type { Store } from '../store';

const { clusterId, time } = clusterEvents;

const eventsOf = preparedOnce((store) =>
  store
    .select()
    .from(clusterEvents)
    .where(
      and(
        inArray(clusterId, sql`(select value from json_each(${sql.placeholder('clusterIds')}))`),
        gte(time, sql.placeholder('start')),
        lt(time, sql.placeholder('end')),
      ),
    )
    .orderBy(time)
    .prepare(),
);

export function readClusterEvents(
  store: Store,
  { clusterIds }: Pick<ClassicOutline, 'clusterIds'>,
  { start, end }: Period,
): ClusterEventRecord[] {
  return eventsOf(store).all({ clusterIds: JSON.stringify(clusterIds), start, end });
}
