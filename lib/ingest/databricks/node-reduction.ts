import { MINUTE } from '@/lib/base/time';
import { PERCENT } from '../rows/plausible';
import { FieldError } from '../rows/row';
import { clusterMinutesTable } from '../tables/cluster-minutes';
import type { Reduction } from './table-plan';

const LONGEST_SAMPLE_MINUTES = 60;

/** In an average, one node's -50 or NaN would spoil the others' readings unseen. */
const sane = (percent: string): string =>
  `CASE WHEN ${percent} BETWEEN ${PERCENT.least} AND ${PERCENT.most} THEN ${percent} END`;

/** Node rows become one row for each cluster, role, node type and minute, as `reduceNodes` makes of a file. */
export const nodeReduction: Reduction<'clusterMinutes'> = {
  kind: 'clusterMinutes',
  groupBy: (column) => [
    'workspace_id',
    'cluster_id',
    'driver',
    column('node_type'),
    "date_trunc('minute', start_time)",
  ],
  select(column) {
    const cpu = `${sane('cpu_user_percent')} + COALESCE(${sane(column('cpu_system_percent'))}, 0)`;
    const memory = sane(column('mem_used_percent'));
    const received = column('network_received_bytes');
    const network = `COALESCE(${column('network_sent_bytes')} + COALESCE(${received}, 0), ${received})`;
    const heapUsed = `CAST(${column('spark_jvm_heap_usage_bytes')} AS DOUBLE)`;
    const container = column('spark_container_memory_used_bytes');
    return {
      workspace_id: 'workspace_id',
      cluster_id: 'cluster_id',
      driver: 'driver',
      node_type: column('node_type'),
      minute_start: 'MAX(start_time)',
      sample_end: `MAX(${column('end_time')})`,
      nodes: 'COUNT(DISTINCT instance_id)',
      cpu_avg: `AVG(${cpu})`,
      cpu_max: `MAX(${cpu})`,
      wait_avg: `AVG(${column('cpu_wait_percent')})`,
      memory_avg: `AVG(${memory})`,
      memory_max: `MAX(${memory})`,
      swap_max: `MAX(${column('mem_swap_percent')})`,
      network_bytes_avg: `AVG(${network})`,
      network_bytes_max: `MAX(${network})`,
      heap_max: `MAX(100 * ${heapUsed} / NULLIF(${column('spark_jvm_heap_limit_bytes')}, 0))`,
      container_bytes_avg: `AVG(${container})`,
      container_bytes_max: `MAX(${container})`,
    };
  },
  // The system table samples every minute, but a view over it may hold longer samples.
  parse(row) {
    const start = row.need('time', 'minute_start');
    const minutes = Math.max(1, Math.round(((row.time('sample_end') ?? start) - start) / MINUTE));
    if (minutes > LONGEST_SAMPLE_MINUTES) throw new FieldError('end_time', 'is over an hour after start_time.');
    if (minutes === 1) return clusterMinutesTable.parse(row);
    const perMinute = (bytes: number | null): number | null => (bytes === null ? null : bytes / minutes);
    return clusterMinutesTable.parse(row).flatMap((sample) =>
      Array.from({ length: minutes }, (_, index) => ({
        ...sample,
        minute: sample.minute + index * MINUTE,
        networkBytesAvg: perMinute(sample.networkBytesAvg),
        networkBytesMax: perMinute(sample.networkBytesMax),
      })),
    );
  },
};
