// What is known of a run besides its cost: timelines, node metrics and statements.
import { HOUR, MINUTE, type Instant } from '@/lib/base/time';
import type { DayWriter, Run } from './day-writer';
import type { TableRow } from './estate';
import type { StatementMix } from './workloads';

export const MINUTES = 'compute.node_timeline_by_minute';
export const STATEMENTS = 'query.history';

const FAILED_SHARE = 0.03;
const START_UP = 3 * MINUTE;
const STATEMENTS_A_WORKER = 15;
const REPEATED_STATEMENTS = 20;
const LONG_LIST = Array.from({ length: 1000 }, (_, at) => `measure_number_${at}`).join(' + ');

export function* timelineRows(writer: DayWriter, run: Run): Generator<TableRow> {
  const { workload, runId, clusterId, start } = run;
  const result = writer.random.chance(FAILED_SHARE) ? 'FAILED' : 'SUCCEEDED';
  const slice = (run_id: string, from: Instant) => ({
    workspace_id: workload.workspaceId,
    job_id: run.jobId,
    run_id,
    period_start_time: writer.time(from),
    period_end_time: writer.time(run.end),
    result_state: result,
  });
  const origin = workload.submitted
    ? { trigger_type: 'ONETIME', run_type: 'SUBMIT_RUN', run_name: run.name }
    : { trigger_type: 'CRON', run_type: 'JOB_RUN', run_name: null };
  const task = { job_run_id: runId, task_key: 'main', compute_ids: JSON.stringify(clusterId ? [clusterId] : []) };
  const taskStart = clusterId ? Math.min(run.end, start + START_UP) : start;
  yield ['lakeflow.job_run_timeline', Object.assign(slice(runId, start), origin)];
  yield ['lakeflow.job_task_run_timeline', Object.assign(slice(`${runId}1`, taskStart), task)];
}

export function* minuteRows(writer: DayWriter, { workload, clusterId, start, end }: Run): Generator<TableRow> {
  const { random } = writer;
  for (let minute = start; minute < end; minute += MINUTE) {
    const idle = workload.kind === 'all-purpose' && end - minute <= 2 * HOUR;
    for (const driver of [true, false]) {
      const cpu = Math.round((idle ? 2 : driver ? 25 : workload.cpu) * random.wobble(0.2) * 1000) / 1000;
      const memory = Math.round(45_000 * random.wobble(0.2)) / 1000;
      const network = Math.round((idle ? 1e5 : 2e8) * random.wobble(0.5));
      const cells = {
        workspace_id: workload.workspaceId,
        cluster_id: clusterId,
        minute_start: writer.time(minute),
        driver,
        node_type: workload.nodeType,
        nodes: driver ? 1 : workload.workers,
        cpu_avg: cpu,
        cpu_max: cpu,
        wait_avg: 0.5,
        memory_avg: memory,
        memory_max: memory,
        swap_max: 0,
        network_bytes_avg: network,
        network_bytes_max: network,
      };
      yield [MINUTES, cells];
    }
  }
}

export function* statementRows(writer: DayWriter, run: Run, mix: StatementMix): Generator<TableRow> {
  const { random } = writer;
  const { workload } = run;
  const count = mix.aDay ?? STATEMENTS_A_WORKER * workload.workers;
  for (let at = 0; at < count; at += 1) {
    const start = Math.floor(run.start + ((at + random.next()) / count) * (run.end - run.start - MINUTE));
    const ms = Math.ceil(200 + 30_000 * random.next() ** 4);
    const repeated = `report_${'ghjkmnpqrstuvwxyzabc'.charAt(Math.floor(random.next() * REPEATED_STATEMENTS))}`;
    const table = random.chance(mix.distinct) ? `scratch_${inLetters(writer.hex())}` : repeated;
    const measure = random.chance(mix.long) ? LONG_LIST : 'amount';
    const cells = {
      workspace_id: workload.workspaceId,
      statement_id: writer.uuid(),
      compute: `{"type":"WAREHOUSE","warehouse_id":"${workload.id}"}`,
      executed_by: `analyst-${Math.floor(random.next() ** 2 * 50)}@example.com`,
      execution_status: 'FINISHED',
      statement_text: `SELECT sum(${measure}) FROM main.sales.${table} WHERE region_id = ${at} AND day = '${writer.day}'`,
      statement_type: 'SELECT',
      client_application: 'Databricks SQL Editor',
      start_time: new Date(start).toISOString(),
      end_time: new Date(start + ms).toISOString(),
      total_duration_ms: ms,
      waiting_at_capacity_duration_ms: 0,
      total_task_duration_ms: ms * 8,
      from_result_cache: false,
      read_bytes: ms * 100_000,
      spilled_local_bytes: 0,
    };
    yield [STATEMENTS, cells];
  }
}

/** So that no part of a name can pass for a number or a hash. */
function inLetters(hex: string): string {
  return hex.replace(/./g, (digit) => 'ghijklmnopqrstuv'.charAt(parseInt(digit, 16)));
}
