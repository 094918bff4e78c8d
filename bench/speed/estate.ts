import { addDays, dayOf, daysIn, startOfDay, type Day } from '@/lib/base/time';
import type { Cells } from '@/lib/ingest/rows/row';
import { ALL_DAY, mixedWorkloads, workloadsOf, type BenchWorkload, type Habit } from './workloads';

/** A seeded estate. Its rows depend on nothing but its size and the day. */
export interface BenchEstate {
  name: string;
  workloads: BenchWorkload[];
  endpoints: BenchWorkload[];
  days: Day[];
  lastDay: Day;
  usageRowsADay: number;
}

export type TableRow = [table: string, cells: Cells];

export const SIZES = { Usual: 500, Large: 5000 };
/** The newest days also have runs, metrics, statements and a cloud bill. */
export const DETAILED_DAYS = 30;
export const ACCOUNT = 'account';

const DAYS = 396;
const USAGE_ROWS_A_WORKLOAD = 2000;

export const PRODUCTS = {
  'classic-job': { product: 'JOBS', sku: 'PREMIUM_JOBS_COMPUTE', price: 0.15 },
  'serverless-job': { product: 'JOBS', sku: 'PREMIUM_JOBS_SERVERLESS_COMPUTE_US_EAST_N_VIRGINIA', price: 0.35 },
  'all-purpose': { product: 'ALL_PURPOSE', sku: 'PREMIUM_ALL_PURPOSE_COMPUTE', price: 0.55 },
  warehouse: { product: 'SQL', sku: 'PREMIUM_SERVERLESS_SQL_COMPUTE_US_EAST_N_VIRGINIA', price: 0.7 },
  pipeline: { product: 'DLT', sku: 'PREMIUM_JOBS_SERVERLESS_COMPUTE_US_WEST_OREGON', price: 0.35 },
  notebook: { product: 'INTERACTIVE', sku: 'PREMIUM_ALL_PURPOSE_SERVERLESS_COMPUTE_US_EAST_N_VIRGINIA', price: 0.75 },
  endpoint: { product: 'MODEL_SERVING', sku: 'PREMIUM_SERVERLESS_REAL_TIME_INFERENCE_US_EAST_N_VIRGINIA', price: 0.07 },
};

export function benchEstate(name: string, workloads: number, change?: Partial<Habit>): BenchEstate {
  const usageRowsADay = Math.ceil((workloads * USAGE_ROWS_A_WORKLOAD) / DAYS);
  const endpoints = workloadsOf(Math.ceil(usageRowsADay / 24), {
    kind: 'endpoint',
    runsADay: 1,
    minutes: ALL_DAY,
    ...change,
  });
  return { ...estateOf(name, mixedWorkloads(workloads, change), DAYS), endpoints, usageRowsADay };
}

/** It ends the day before yesterday, which leaves one more whole day to sync. */
export function estateOf(name: string, workloads: BenchWorkload[], dayCount: number): BenchEstate {
  const lastDay = addDays(dayOf(Date.now()), -2);
  const days = daysIn({ from: addDays(lastDay, 1 - dayCount), to: lastDay });
  return { name, workloads, endpoints: [], days, lastDay, usageRowsADay: 0 };
}

/** Prices, which change once, and the definitions of the workloads. */
export function* standingRows({ workloads, days }: BenchEstate): Generator<TableRow> {
  const timeOf = (day: Day | undefined): string => new Date(startOfDay(day as Day)).toISOString();
  const [created, repriced] = [timeOf(days[0]), timeOf(days[days.length >> 1])];
  for (const { sku, price } of Object.values(PRODUCTS)) {
    const priced = (amount: number, price_start_time: string, price_end_time: string | null): TableRow => {
      const pricing = JSON.stringify({ default: amount.toFixed(2), effective_list: { default: amount.toFixed(2) } });
      const of = { sku_name: sku, cloud: 'AWS', currency_code: 'USD', usage_unit: 'DBU' };
      return ['billing.list_prices', { ...of, price_start_time, price_end_time, pricing }];
    };
    yield priced(price + 0.02, created, repriced);
    yield priced(price, repriced, null);
  }
  for (const workload of workloads) {
    const { kind, id, name, owner, tags } = workload;
    const version = { workspace_id: workload.workspaceId, change_time: created, tags };
    if (kind === 'all-purpose') {
      yield clusterRow(workload, id, name, created);
    } else if (kind === 'warehouse') {
      const size = { warehouse_type: 'SERVERLESS', warehouse_size: 'SMALL', auto_stop_minutes: 10 };
      yield ['compute.warehouses', { ...version, warehouse_id: id, warehouse_name: name, created_by: owner, ...size }];
    } else if (kind === 'pipeline') {
      const settings = '{"serverless":true}';
      yield ['lakeflow.pipelines', { ...version, pipeline_id: id, name, created_by: owner, settings }];
    } else if (kind !== 'notebook' && !workload.submitted) {
      yield ['lakeflow.jobs', { ...version, job_id: id, name, run_as_user_name: owner, trigger_type: 'CRON' }];
    }
  }
}

export function clusterRow(workload: BenchWorkload, id: string, name: string, time: string): TableRow {
  const ofJob = workload.kind === 'classic-job';
  const cells = {
    workspace_id: workload.workspaceId,
    cluster_id: id,
    cluster_name: name,
    owned_by: workload.owner,
    create_time: time,
    change_time: time,
    delete_time: null,
    driver_node_type: workload.nodeType,
    worker_node_type: workload.nodeType,
    worker_count: workload.workers,
    auto_termination_minutes: ofJob ? null : 120,
    tags: workload.tags,
    cluster_source: ofJob ? 'JOB' : 'UI',
    aws_attributes: '{"availability":"SPOT_WITH_FALLBACK","first_on_demand":1}',
    dbr_version: '16.4.x-scala2.12',
  };
  return ['compute.clusters', cells];
}
