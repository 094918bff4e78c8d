import { floorTo, MINUTE } from '@/lib/base/time';
import { NO_WORKSPACE } from '@/lib/model/records';
import { implausiblePeriod, LONGEST_PERIOD, PERCENT } from '../rows/plausible';
import { FieldError, type Row } from '../rows/row';
import type { SourceTable } from '../rows/source-table';

const LONGEST_SAMPLE_MINUTES = 60;

/** Raw rows, from files. A sync has the warehouse reduce them first. */
export const nodeTimelineTable: SourceTable<'nodeMinutes'> = {
  name: 'compute.node_timeline',
  kind: 'nodeMinutes',
  columns: {
    workspace_id: 'string',
    cluster_id: 'string',
    instance_id: 'string',
    start_time: 'timestamp',
    end_time: 'timestamp',
    driver: 'boolean',
    node_type: 'string',
    cpu_user_percent: 'number',
    cpu_system_percent: 'number',
    cpu_wait_percent: 'number',
    mem_used_percent: 'number',
    mem_swap_percent: 'number',
    network_sent_bytes: 'number',
    network_received_bytes: 'number',
    spark_jvm_heap_usage_bytes: 'number',
    spark_jvm_heap_limit_bytes: 'number',
    spark_container_memory_used_bytes: 'number',
  },
  required: ['workspace_id', 'cluster_id', 'instance_id', 'start_time', 'driver', 'cpu_user_percent'],
  valuable: ['cpu_system_percent', 'mem_used_percent'],
  parse(row) {
    const start = row.need('time', 'start_time');
    const length = (row.time('end_time') ?? start) - start;
    if (length < 0 || length > LONGEST_PERIOD) throw implausiblePeriod(length);
    const minutes = Math.max(1, Math.round(length / MINUTE));
    if (minutes > LONGEST_SAMPLE_MINUTES) {
      throw new FieldError('end_time', 'is over an hour after start_time. Export the rows without grouping them.');
    }
    const network =
      sumOf(row, 'number', 'network_sent_bytes', 'network_received_bytes') ?? row.number('network_received_bytes');
    const heapUsed = row.number('spark_jvm_heap_usage_bytes');
    const heapLimit = row.number('spark_jvm_heap_limit_bytes');
    const sample = {
      workspaceId: row.id('workspace_id') ?? NO_WORKSPACE,
      clusterId: row.need('id', 'cluster_id'),
      minute: floorTo(start, MINUTE),
      instanceId: row.need('id', 'instance_id'),
      driver: row.need('flag', 'driver'),
      nodeType: row.text('node_type') ?? '',
      cpu: sumOf(row, 'percent', 'cpu_user_percent', 'cpu_system_percent'),
      wait: row.percent('cpu_wait_percent'),
      memory: row.percent('mem_used_percent'),
      swap: row.percent('mem_swap_percent'),
      networkBytes: network === null ? null : network / minutes,
      heap: heapUsed !== null && heapLimit ? (100 * heapUsed) / heapLimit : null,
      containerBytes: row.number('spark_container_memory_used_bytes'),
    };
    const samples = [sample];
    for (let later = 1; later < minutes; later++) samples.push({ ...sample, minute: sample.minute + later * MINUTE });
    return samples;
  },
};

/** Unknown when the main part is unknown. */
function sumOf(row: Row, reader: 'number' | 'percent', main: string, other: string): number | null {
  const value = row[reader](main);
  if (value === null) return null;
  const rest = row[reader](other) ?? 0;
  // A part that cannot be true must not hide in a sum that can.
  return Math.min(value, rest) < PERCENT.least ? Math.min(value, rest) : value + rest;
}
