import { instanceEventsTable } from '../tables/pools';
import { requestHoursTable } from '../tables/serving';
import type { Reduction } from './table-plan';

/** A session's time zone may be off UTC by half an hour, so hours and minutes are counted from the epoch. */
const SECONDS = 'unix_seconds(request_time)';
export const SERVED_REQUESTS = 'served_entity_id IS NOT NULL';
const EVENT_COLUMNS = Object.keys(instanceEventsTable.columns);

/** Requests become one row for each served entity, requester and hour, as `RequestFolder` makes of a file. */
export const requestReduction: Reduction<'requestHours'> = {
  kind: 'requestHours',
  groupBy: (column) => ['workspace_id', 'served_entity_id', requester(column), `FLOOR(${SECONDS} / 3600)`],
  select: (column) => ({
    workspace_id: 'workspace_id',
    served_entity_id: 'served_entity_id',
    requester: requester(column),
    hour_start: `timestamp_seconds(MIN(${SECONDS} - ${SECONDS} % 3600))`,
    requests: 'COUNT(*)',
    input_tokens: `SUM(${column('input_token_count')})`,
    output_tokens: `SUM(${column('output_token_count')})`,
    busy_minutes: `CONCAT('m', CAST(bit_or(shiftleft(CAST(1 AS BIGINT), CAST(FLOOR(${SECONDS} % 3600 / 60) AS INT))) AS STRING))`,
  }),
  parse: requestHoursTable.parse,
};

function requester(column: (name: string) => string): string {
  return `COALESCE(${column('requester')}, '')`;
}

/** The changes of pools' instances are paired later, since a wait can outlast a sync. */
export const instanceReduction: Reduction<'instanceEvents'> = {
  kind: 'instanceEvents',
  groupBy: () => EVENT_COLUMNS,
  select: () => Object.fromEntries(EVENT_COLUMNS.map((name) => [name, name])),
  parse: instanceEventsTable.parse,
};
