import { floorTo, HOUR, type Instant } from '@/lib/base/time';
import type { DayWriter, Run } from './day-writer';
import { ACCOUNT, PRODUCTS, type TableRow } from './estate';

export const USAGE = 'billing.usage';

const CORRECTED_SHARE = 0.002;

/** The hours that a run touches, each with the share of it that the run takes. */
export function hoursOf({ start, end }: Run): [hour: Instant, share: number][] {
  const hours: [Instant, number][] = [];
  for (let hour = floorTo(start, HOUR); hour < end; hour += HOUR)
    hours.push([hour, (Math.min(end, hour + HOUR) - Math.max(start, hour)) / HOUR]);
  return hours;
}

export function* usageRows(writer: DayWriter, run: Run): Generator<TableRow> {
  const { workload, clusterId } = run;
  const { product, sku } = PRODUCTS[workload.kind];
  const metadata = JSON.stringify(metadataOf(run));
  const row = (hour: Instant, type: string, dbus: number): TableRow => [
    USAGE,
    {
      account_id: ACCOUNT,
      workspace_id: workload.workspaceId,
      record_id: writer.uuid(),
      sku_name: sku,
      cloud: 'AWS',
      usage_start_time: writer.time(hour),
      usage_end_time: writer.time(hour + HOUR),
      usage_date: writer.day,
      custom_tags: run.tags,
      usage_unit: 'DBU',
      usage_quantity: dbus.toFixed(6),
      usage_metadata: metadata,
      identity_metadata: `{"run_as":"${workload.owner}"}`,
      record_type: type,
      ingestion_date: writer.day,
      billing_origin_product: product,
      product_features: clusterId ? '{"is_serverless":false,"is_photon":false}' : '{"is_serverless":true}',
      usage_type: 'COMPUTE_TIME',
    },
  ];
  for (const [hour, share] of hoursOf(run)) {
    const dbus = workload.dbusAnHour * share;
    const corrected = writer.random.chance(CORRECTED_SHARE);
    yield row(hour, 'ORIGINAL', corrected ? 2 * dbus : dbus);
    if (!corrected) continue;
    yield row(hour, 'RETRACTION', -2 * dbus);
    yield row(hour, 'RESTATEMENT', dbus);
  }
}

function metadataOf({ workload: { kind, id, nodeType }, jobId, name, runId, clusterId }: Run): object {
  if (kind === 'warehouse') return { warehouse_id: id };
  if (kind === 'endpoint') return { endpoint_name: name };
  if (kind === 'notebook') return { notebook_id: id, notebook_path: `/Shared/${name}` };
  if (kind === 'pipeline') return { dlt_pipeline_id: id, dlt_update_id: runId };
  if (kind === 'all-purpose') return { cluster_id: id, node_type: nodeType };
  if (kind === 'serverless-job') return { job_id: jobId, job_run_id: runId, job_name: name };
  return { cluster_id: clusterId, job_id: jobId, job_run_id: runId, job_name: name, node_type: nodeType };
}
