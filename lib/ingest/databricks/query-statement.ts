// Adds query history up on the warehouse, as `HourFolder` does with a file. Tests hold the two equal.
import { HOUR } from '@/lib/base/time';
import { NEVER_AGAIN } from '../queries/callers';
import { CORE, GROUP_WIDTHS, GROUPS_PER_HOUR, MOST_CORES, NUDGE, SHORTEST_QUEUE_MS, SLOT } from '../queries/hour-load';
import { SHORTEST_PAUSE_SECONDS } from '../queries/hour-sums';
import { OWN_TAG } from '../queries/own-statements';
import { LONGEST_STATEMENT, MOST } from '../tables/query-history';
import { cutText, literal, textKey } from './query-key';
import { columnOrNull, hasColumn, SOURCE_ROWS, tableName, type RemoteTable } from './statements';

export const SENDER = ['executed_by', 'client_application', 'query_source', 'query_tags'] as const;
/** A row is an hour, a shape in an hour, or a statement that cannot be true. Each fills those that it needs. */
const OUTPUTS = [
  ...(['part', 'workspace_id', 'warehouse_id', 'hour_number', ...SENDER, 'statement_type'] as const),
  ...([
    'text_key',
    'statement_text',
    'statement_id',
    'figures',
    'callers',
    'load_groups',
    'load_slots',
    SOURCE_ROWS,
  ] as const),
];
/** A more crowded hour takes several rows. */
const CALLERS_PER_ROW = 200;
const THE_HOUR = 'workspace_id, warehouse_id, hour_number';
/** What is new in each run would only split the sums. A tag's value gives way to one that is likewise left out. */
const RUN_IDS = literal(String.raw`_run_id":"\w*"`);
const PASSING_TAG = literal(`":"(?:${NEVER_AGAIN.uuid}|${NEVER_AGAIN.time}[^"\\\\]*)"`);

const double = (value: number): string => value.toExponential();
const whole = (value: string): string => `CAST(FLOOR(${value}) AS BIGINT)`;
/** No sum or product of these overflows. */
const wide = (value: string): string => `CAST(${value} AS DECIMAL(38, 0))`;
const total = (value: string): string => `SUM(${wide(value)})`;
/** Unlike GREATEST, it leaves a null as it is. */
const amount = (value: string): string => `CASE WHEN ${value} < 0 THEN 0 ELSE ${value} END`;
const listOf = (item: string): string => `array_join(collect_list(${item}), ' ')`;
const figures = (...values: string[]): string =>
  `concat_ws(',', ${values.map((value) => `COALESCE(CAST(${value} AS STRING), '')`).join(', ')})`;

/** The first of the rows that share a key brings their text, and the others follow it. */
export function querySumsStatement(source: RemoteTable, conditions: string[]): string {
  const parts = [
    part('odd', 'judged WHERE NOT sound', {
      hour_number: 'NULL',
      statement_id: 'statement_id',
      figures: figures('began', 'ended', ...Object.keys(MOST)),
      [SOURCE_ROWS]: '1',
    }),
    part('shape', 'shapes', {
      ...asNamed(...SENDER, 'statement_type', 'text_key', 'figures'),
      part: "CASE WHEN place = 1 THEN 'text' ELSE 'shape' END",
      statement_text: 'CASE WHEN place = 1 THEN cut END',
    }),
    part('hour', `lists GROUP BY ${THE_HOUR}, batch`, {
      callers: "concat('[', array_join(collect_list(caller), ','), ']')",
      load_groups: listOf('load_group'),
      load_slots: listOf('load_slot'),
      [SOURCE_ROWS]: 'SUM(runs)',
    }),
  ];
  return `WITH ${[statements(source, conditions), SUMS, LOAD, LISTS].join(',')}
SELECT * FROM (${parts.join('\nUNION ALL ')}) AS parts ORDER BY text_key, part DESC`;
}

function asNamed(...names: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, name]));
}

function part(name: string, from: string, values: Partial<Record<(typeof OUTPUTS)[number], string>>): string {
  const all = { part: `'${name}'`, ...asNamed(...THE_HOUR.split(', ')), [SOURCE_ROWS]: '0', ...values };
  return `SELECT ${OUTPUTS.map((output) => `CAST(${all[output] ?? 'NULL'} AS STRING) AS ${output}`).join(', ')} FROM ${from}`;
}

/** Ends in `statements`: each once, with its times in milliseconds from the hour in which it ended. */
function statements(source: RemoteTable, conditions: string[]): string {
  const column = (name: string): string => columnOrNull(source, name);
  const json = (name: string): string => (hasColumn(source, name) ? `to_json(${name})` : column(name));
  const integer = (name: string): string => `CAST(${column(name)} AS BIGINT)`;
  const numbers = [...Object.keys(MOST), 'shuffle_read_bytes', 'read_files', 'pruned_files'];
  const inBounds = Object.entries(MOST).map(([name, most]) => `COALESCE(${name}, 0) BETWEEN ${-most} AND ${most}`);
  // Structs go as JSON, since naming one field that a catalog lacks would fail the statement.
  return `
picked AS (
  SELECT workspace_id, warehouse_id, ${SENDER.join(', ')}, statement_type, statement_id, began, ended, canceled, cached,
    starting_ms, waiting_ms, ${numbers.join(', ')}, cut, ${textKey('cut')} AS text_key
  FROM (
    SELECT ${column('workspace_id')} AS workspace_id, compute.warehouse_id AS warehouse_id,
      trim(statement_id) AS statement_id, trim(${column('executed_by')}) AS executed_by,
      ${column('client_application')} AS client_application, ${column('statement_type')} AS statement_type,
      regexp_replace(${json('query_source')}, ${RUN_IDS}, '_run_id":""') AS query_source,
      regexp_replace(${json('query_tags')}, ${PASSING_TAG}, '":"0000-00-00 00:00"') AS query_tags,
      unix_millis(start_time) AS began,
      COALESCE(unix_millis(end_time), unix_millis(start_time) + ${integer('total_duration_ms')}) AS ended,
      upper(trim(${column('execution_status')})) = 'CANCELED' AS canceled,
      COALESCE(CAST(${column('from_result_cache')} AS BOOLEAN), FALSE) AS cached,
      ${amount(integer('waiting_for_compute_duration_ms'))} AS starting_ms,
      ${amount(integer('waiting_at_capacity_duration_ms'))} AS waiting_ms,
      ${numbers.map((name) => `${integer(name)} AS ${name}`).join(', ')},
      ${cutText(column('statement_text'))} AS cut
    FROM ${tableName(source)} WHERE ${conditions.join(' AND ')}
  ) AS history),
judged AS (
  SELECT *, ${whole(`ended / ${HOUR}`)} AS hour_number, COALESCE(statement_id <> ''
    AND ended - began BETWEEN ${-HOUR} AND ${LONGEST_STATEMENT} AND ${inBounds.join(' AND ')}, FALSE) AS sound
  FROM picked),
numbered AS (
  SELECT *, LEAST(began, ended) - hour_number * ${HOUR} AS start_ms, ended - hour_number * ${HOUR} AS end_ms,
    ROW_NUMBER() OVER (PARTITION BY ${THE_HOUR}, statement_id ORDER BY ended, began) AS copy_number
  FROM judged WHERE sound),
arrived AS (
  SELECT *, LEAST(end_ms, start_ms + COALESCE(starting_ms, 0)) AS arrival FROM numbered WHERE copy_number = 1),
queued AS (
  SELECT *, CASE WHEN waiting_ms > end_ms - arrival THEN end_ms - arrival ELSE waiting_ms END AS queued_ms FROM arrived),
statements AS (
  SELECT *, arrival + COALESCE(queued_ms, 0) AS run_start,
    GREATEST(end_ms, arrival + COALESCE(queued_ms, 0) + 1) AS run_end,
    COALESCE(${amount('total_task_duration_ms')}, CASE
      WHEN cached OR (canceled AND COALESCE(end_ms - arrival - queued_ms < queued_ms, TRUE)) THEN 0
      ELSE end_ms - (arrival + COALESCE(queued_ms, 0)) END) AS share_ms,
    CASE WHEN start_ms < 0 THEN statement_id END AS long_id,
    CASE WHEN start_ms < 0 THEN start_ms END AS long_start,
    CASE WHEN start_ms < 0 THEN end_ms END AS long_end
  FROM queued)`;
}

/** A statement that began in an earlier hour comes alone, so that its task time can be spread over its hours. */
const CROSSING = 'long_id, long_start, long_end';

const SHAPE_FIGURES = figures(
  ...['COUNT(*)', total('share_ms'), 'long_start', 'long_end', total('read_bytes')],
  total('CASE WHEN pruned_files IS NOT NULL THEN read_files END'),
  total('CASE WHEN read_files IS NOT NULL THEN pruned_files END'),
  ...[total('spilled_local_bytes'), total('shuffle_read_bytes')],
);
const OWN_TAGS = `CASE WHEN instr(query_tags, '"${OWN_TAG.key}":"${OWN_TAG.value}"') > 0 THEN query_tags END`;
const START_SECOND = whole('start_ms / 1000');

/** Withheld text is told apart by its sender. Statements that start within one short pause are one spell. */
const SUMS = `
shapes AS (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY text_key ORDER BY hour_number) AS place FROM (
    SELECT ${THE_HOUR}, text_key, statement_type, client_application, query_source, own_tags AS query_tags, MIN(cut) AS cut,
      CASE WHEN COUNT(executed_by) = COUNT(*) AND MIN(executed_by) = MAX(executed_by) THEN MIN(executed_by) END AS executed_by,
      ${SHAPE_FIGURES} AS figures
    FROM (SELECT *, ${OWN_TAGS} AS own_tags FROM statements) AS tagged
    GROUP BY ${THE_HOUR}, text_key, statement_type, client_application, query_source, own_tags, ${CROSSING}
  ) AS summed),
spells AS (
  SELECT ${THE_HOUR}, ${SENDER.join(', ')}, ${CROSSING}, COUNT(*) AS runs, ${total('share_ms')} AS share_ms,
    bit_xor(CAST(conv(substr(sha2(statement_id, 256), 1, 8), 16, 10) AS BIGINT)) AS fingerprint,
    MIN(${START_SECOND}) AS first_second, MAX(${whole('(end_ms + 999) / 1000')}) AS last_second
  FROM statements
  GROUP BY ${THE_HOUR}, ${SENDER.join(', ')}, ${CROSSING}, FLOOR(start_ms / ${SHORTEST_PAUSE_SECONDS * 1000}))`;

const SO_FAR = `OVER (PARTITION BY ${THE_HOUR} ORDER BY moment)`;
const step = (value: string): string => whole(`ln(1 + CAST(${value} AS DOUBLE)) / width + ${double(NUDGE)}`);
const GROUP_FIGURES = figures(
  ...['run_step', 'crowd_step', 'once_step', 'COUNT(*)'],
  `SUM(CAST(queued_ms >= ${SHORTEST_QUEUE_MS} AS INT))`,
  'SUM(CAST(spilled_local_bytes > 0 AS INT))',
  ...[
    'MAX(run_ms)',
    'COALESCE(MAX(queued_ms), 0)',
    amount('MAX(total_task_duration_ms)'),
    'MAX(crowd_ms)',
    'MAX(at_once)',
  ],
  ...['read_bytes', 'shuffle_read_bytes', 'spilled_local_bytes'].map((name) => amount(`MAX(${name})`)),
);
const MEASURES = 'queued_ms, total_task_duration_ms, read_bytes, shuffle_read_bytes, spilled_local_bytes';
const CORES = `CAST(GREATEST(COALESCE(total_task_duration_ms, 0), 0) AS DOUBLE) / (run_end - run_start)`;

/** As `loadOf`. A statement is three events: it arrives, starts and ends. `done` is all the work up to an event. */
const LOAD = `
events AS (
  SELECT ${THE_HOUR}, statement_id, ${MEASURES}, run_end - run_start AS run_ms, kind,
    CASE kind WHEN 0 THEN arrival WHEN 1 THEN run_start ELSE run_end END AS moment, joins,
    ${wide(`works * ${whole(`LEAST(${CORES}, ${double(MOST_CORES)}) * ${double(CORE)} + ${double(0.5)}`)}`)} AS adds
  FROM statements CROSS JOIN (VALUES (0, 1, 0), (1, 0, 1), (2, -1, -1)) AS kinds (kind, joins, works)
  WHERE NOT cached),
swept AS (
  SELECT *, SUM(joins) ${SO_FAR} AS at_once, moment * SUM(adds) ${SO_FAR} - SUM(adds * moment) ${SO_FAR} AS done,
    ${whole(`moment / ${SLOT}`)} * ${SLOT} AS slot
  FROM events),
slots AS (
  SELECT ${THE_HOUR}, ${figures('slot', 'MIN(moment - slot)', 'MAX(at_once)', 'SUM(joins)', 'SUM(adds)', `SUM(adds * (slot + ${SLOT} - moment))`)} AS figures
  FROM swept GROUP BY ${THE_HOUR}, slot),
singles AS (
  SELECT *, CAST((crowd - crowd % ${CORE}) / ${CORE} AS BIGINT) AS crowd_ms FROM (
    SELECT ${THE_HOUR}, ${MEASURES}, run_ms, MAX(CASE WHEN kind = 0 THEN at_once END) AS at_once,
      SUM(CASE kind WHEN 1 THEN -done WHEN 2 THEN done END) + ${CORE / 2} AS crowd
    FROM swept GROUP BY ${THE_HOUR}, statement_id, ${MEASURES}, run_ms
  ) AS crowded),
stepped AS (
  SELECT *, ${step('(run_ms + COALESCE(queued_ms, 0)) / 1000')} AS run_step, ${step('at_once - 1')} AS once_step,
    CASE WHEN total_task_duration_ms IS NOT NULL THEN ${step('crowd_ms / 1000')} END AS crowd_step
  FROM singles CROSS JOIN (VALUES ${GROUP_WIDTHS.map((width) => `(${double(width)})`).join(', ')}) AS widths (width)),
fitting AS (
  SELECT *, MIN(width) OVER (PARTITION BY ${THE_HOUR}) AS finest FROM (
    SELECT ${THE_HOUR}, width, ${GROUP_FIGURES} AS figures, COUNT(*) OVER (PARTITION BY ${THE_HOUR}, width) AS group_count
    FROM stepped GROUP BY ${THE_HOUR}, width, run_step, crowd_step, once_step
  ) AS counted WHERE group_count <= ${GROUPS_PER_HOUR})`;

const CALLER = [
  ...SENDER,
  figures('SUM(runs)', 'SUM(share_ms)', 'long_start', 'long_end', 'bit_xor(fingerprint)'),
  listOf(figures('first_second', 'last_second')),
];
const NO_TEXT = 'CAST(NULL AS STRING)';

/** The items of each hour's three lists. */
const LISTS = `
lists AS (
  SELECT ${THE_HOUR}, FLOOR(ROW_NUMBER() OVER (PARTITION BY ${THE_HOUR} ORDER BY runs) / ${CALLERS_PER_ROW}) AS batch,
    runs, caller, ${NO_TEXT} AS load_group, ${NO_TEXT} AS load_slot
  FROM (
    SELECT ${THE_HOUR}, SUM(runs) AS runs, to_json(array(${CALLER.join(', ')})) AS caller
    FROM spells GROUP BY ${THE_HOUR}, ${SENDER.join(', ')}, ${CROSSING}
  ) AS callers
  UNION ALL SELECT ${THE_HOUR}, 0, 0, ${NO_TEXT}, figures, ${NO_TEXT} FROM fitting WHERE width = finest
  UNION ALL SELECT ${THE_HOUR}, 0, 0, ${NO_TEXT}, ${NO_TEXT}, figures FROM slots)`;
