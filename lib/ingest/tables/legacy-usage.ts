import { createHash } from 'node:crypto';
import { formatNumber } from '@/lib/base/format';
import { dayOf, floorTo, HOUR, type Instant } from '@/lib/base/time';
import { NO_WORKSPACE, type UsageContext, type UsageRecord } from '@/lib/model/records';
import { FieldError, type Row } from '../rows/row';
import type { SourceTable } from '../rows/source-table';

/** Telling one file's rows apart takes about 60 bytes of memory for each. */
const MOST_ROWS = 3_000_000;
/** Far above any real hour. Without a limit, a file of such rows would take quadratic time. */
const MOST_CHARGES_IN_AN_HOUR = 10_000;

const JOB_CLUSTER = /^job-(\d+)-run-(\d+)/;
const PIPELINE_CLUSTER = /^dlt-(execution|maintenance)-([0-9a-f-]{36})/;
const WAREHOUSE_ID = /^[0-9a-f]{16}$/;

/** The account console's billable usage CSV. */
export const legacyUsageTable: SourceTable<'usage'> = {
  name: 'billing.legacy_usage',
  formOf: 'billing.usage',
  kind: 'usage',
  columns: {
    workspaceId: 'string',
    timestamp: 'timestamp',
    clusterId: 'string',
    clusterName: 'string',
    clusterNodeType: 'string',
    clusterCustomTags: 'nested',
    sku: 'string',
    dbus: 'decimal',
    machineHours: 'number',
    clusterOwnerUserName: 'string',
    clusterOwnerUserEmail: 'string',
    tags: 'nested',
  },
  required: ['workspaceId', 'timestamp', 'clusterId', 'sku', 'dbus'],
  parse(row) {
    // The stamp is the last instant of the hour.
    const start = floorTo(row.need('time', 'timestamp'), HOUR);
    const computeId = row.id('clusterId');
    const clusterName = row.text('clusterName');
    const context = contextOf(row, computeId, clusterName ?? '');
    // The quantity is no part of the id, so that a later download of a corrected hour replaces it.
    const identity = digest([context.workspaceId, computeId, context.sku, context.nodeType]);
    return [
      {
        recordId: `legacy-${start / HOUR}-${identity.toString('base64url', 0, 12)}`,
        recordType: 'ORIGINAL',
        day: dayOf(start),
        start,
        end: start + HOUR,
        ingestionDay: null,
        quantity: row.need('decimal', 'dbus'),
        clusterId: context.warehouseId === null ? computeId : null,
        jobRunId: context.jobId === null ? null : (JOB_CLUSTER.exec(clusterName ?? '')?.[2] ?? null),
        clusterName,
        machineHours: row.number('machineHours'),
        context,
      },
    ];
  },
  startKeying,
};

function contextOf(row: Row, computeId: string | null, clusterName: string): UsageContext {
  const sku = row.need('text', 'sku').toUpperCase();
  const tags = row.tags('clusterCustomTags', 'tags');
  const pipeline = sku.includes('DLT') ? PIPELINE_CLUSTER.exec(clusterName) : null;
  const isWarehouse = sku.includes('SQL') && WAREHOUSE_ID.test(computeId ?? '');
  const isJob = /JOBS|AUTOMATED/.test(sku);
  return {
    origin: 'legacy',
    accountId: null,
    workspaceId: row.id('workspaceId') ?? NO_WORKSPACE,
    sku,
    cloud: null,
    unit: 'DBU',
    product: null,
    usageType: null,
    serverless: null,
    photon: null,
    jobId: isJob ? (JOB_CLUSTER.exec(clusterName)?.[1] ?? tags.JobId ?? null) : null,
    jobName: isJob ? (tags.RunName ?? null) : null,
    warehouseId: isWarehouse ? computeId : null,
    pipelineId: pipeline?.[2] ?? null,
    pipelineMaintenance: pipeline?.[1] === 'maintenance',
    poolId: tags.DatabricksInstancePoolId ?? null,
    nodeType: row.text('clusterNodeType'),
    endpointName: null,
    appName: null,
    identity: row.text('clusterOwnerUserName') ?? row.text('clusterOwnerUserEmail') ?? tags.Creator ?? null,
    tags,
  };
}

/**
 * Within one file, rows that share an id but differ in anything else are separate charges, as when a cluster restarts
 * within the hour. They are numbered as they come. An exact repeat gets its twin's number, and so counts once.
 */
function startKeying(): { key(record: UsageRecord): UsageRecord } {
  const hours = new Map<Instant, Map<number, number>>();
  let count = 0;
  const key = (record: UsageRecord): UsageRecord => {
    const seen = hours.get(record.start) ?? new Map<number, number>();
    hours.set(record.start, seen);
    const content = fingerprint([String(record.quantity), record.machineHours, record.clusterName, record.context]);
    for (let id = fingerprint([record.recordId]), copy = 0; ; copy += 1) {
      const known = seen.get(id + copy);
      if (known === undefined) {
        if ((count += 1) > MOST_ROWS) throw tooMany();
        if (copy > MOST_CHARGES_IN_AN_HOUR) throw tooAlike();
        seen.set(id + copy, content);
      } else if (known !== content) continue;
      return copy === 0 ? record : { ...record, recordId: `${record.recordId}-${copy + 1}` };
    }
  };
  return { key };
}

function tooMany(): FieldError {
  return new FieldError('timestamp', `the limit is ${formatNumber(MOST_ROWS)} rows. Download fewer months at a time.`);
}

function tooAlike(): FieldError {
  const count = formatNumber(MOST_CHARGES_IN_AN_HOUR);
  return new FieldError('timestamp', `over ${count} rows share this hour, cluster and SKU. Download the file again.`);
}

function digest(parts: unknown[]): Buffer {
  return createHash('sha256').update(JSON.stringify(parts)).digest();
}

function fingerprint(parts: unknown[]): number {
  return digest(parts).readUIntBE(0, 6);
}
