import { dayOf, HOUR } from '@/lib/base/time';
import { NO_WORKSPACE, type UsageContext, type UsageRecord } from '@/lib/model/records';
import { FieldError, quote, type Row } from '../rows/row';
import { SharedContexts } from '../rows/shared-contexts';
import type { SourceTable } from '../rows/source-table';

export const MASKED_ID = /^\W*(_*redacted_*|masked|hidden|removed|anonymi[sz]ed|x{3,}[-x]*|null|none|n\/?a)?\W*$/i;
const LONGEST_MASK = 20;
const IDENTITIES = ['run_as', 'owned_by', 'created_by', 'run_by'].map((field) => `identity_metadata.${field}`);
/** Where the details of a context are found. The first that a row has counts. */
const DETAILS = {
  endpointId: ['usage_metadata.endpoint_id'],
  gatewayName: ['usage_metadata.ai_gateway.endpoint_name'],
  model: ['usage_metadata.ai_gateway.destination_model', 'product_features.ai_functions.ai_function'],
  appId: ['usage_metadata.app_id'],
  notebookId: ['usage_metadata.notebook_id'],
  notebookPath: ['usage_metadata.notebook_path'],
  databaseId: ['usage_metadata.database_instance_id', 'usage_metadata.project_id'],
  projectId: ['usage_metadata.project_id'],
  branchId: ['usage_metadata.branch_id'],
  monitoredId: ['usage_metadata.table_id', 'usage_metadata.schema_id'],
  performanceTarget: ['product_features.performance_target'],
  servingType: ['product_features.serving_type'],
} satisfies Partial<Record<keyof UsageContext, string[]>>;
const DETAIL_PATHS = Object.entries(DETAILS);

const TABLE_NAME = ['catalog', 'schema', 'name'].map((part) => `usage_metadata.uc_table_${part}`);

/** `contextOf` must read none of these, but for the other fields of usage_metadata. */
const OUTSIDE_CONTEXT = [
  'record_id',
  'record_type',
  'usage_start_time',
  'usage_end_time',
  'ingestion_date',
  'usage_quantity',
  'usage_metadata',
  'usage_metadata.cluster_id',
  'usage_metadata.job_run_id',
];

export const usageTable: SourceTable<'usage'> = {
  name: 'billing.usage',
  kind: 'usage',
  columns: {
    account_id: 'string',
    workspace_id: 'string',
    record_id: 'string',
    record_type: 'string',
    sku_name: 'string',
    cloud: 'string',
    usage_start_time: 'timestamp',
    usage_end_time: 'timestamp',
    ingestion_date: 'date',
    custom_tags: 'nested',
    usage_unit: 'string',
    usage_quantity: 'decimal',
    usage_metadata: 'nested',
    identity_metadata: 'nested',
    billing_origin_product: 'string',
    product_features: 'nested',
    usage_type: 'string',
  },
  fields: {
    'usage_metadata.cluster_id': 'string',
    'usage_metadata.job_id': 'string',
    'usage_metadata.job_run_id': 'string',
    'usage_metadata.job_name': 'string',
    'usage_metadata.warehouse_id': 'string',
    'usage_metadata.dlt_pipeline_id': 'string',
    'usage_metadata.dlt_maintenance_id': 'string',
    'usage_metadata.instance_pool_id': 'string',
    'usage_metadata.node_type': 'string',
    'usage_metadata.endpoint_name': 'string',
    'usage_metadata.app_name': 'string',
    ...Object.fromEntries([...Object.values(DETAILS).flat(), ...TABLE_NAME].map((path) => [path, 'string' as const])),
    'identity_metadata.run_as': 'string',
    'identity_metadata.run_by': 'string',
    'identity_metadata.owned_by': 'string',
    'identity_metadata.created_by': 'string',
    'product_features.is_serverless': 'boolean',
    'product_features.is_photon': 'boolean',
  },
  required: ['record_id', 'sku_name', 'usage_start_time', 'usage_quantity'],
  valuable: ['workspace_id', 'usage_unit', 'custom_tags', 'usage_metadata'],
  parse: (row) => [recordOf(row, contextOf)],
  startParsing() {
    const declared = Object.keys({ ...usageTable.columns, ...usageTable.fields });
    // With the structs that hold them.
    const paths = declared.flatMap((path) => [path, path.replace(/\.\w+$/, '')]);
    const contexts = new SharedContexts(contextOf, new Set(paths.filter((path) => !OUTSIDE_CONTEXT.includes(path))));
    const sharedContextOf = (row: Row): UsageContext => contexts.contextOf(row);
    return (row) => [recordOf(row, sharedContextOf)];
  },
};

function recordOf(row: Row, readContext: (row: Row) => UsageContext): UsageRecord {
  const start = row.need('time', 'usage_start_time');
  const end = row.time('usage_end_time') ?? start + HOUR;
  return {
    recordId: recordIdOf(row),
    recordType: recordTypeOf(row),
    day: dayOf(start),
    start,
    end,
    ingestionDay: row.day('ingestion_date'),
    quantity: row.need('decimal', 'usage_quantity'),
    clusterId: row.id('usage_metadata.cluster_id'),
    jobRunId: row.id('usage_metadata.job_run_id'),
    clusterName: null,
    machineHours: null,
    context: readContext(row),
  };
}

/** Rows that share a mask would pass for repeats of one another. */
function recordIdOf(row: Row): string {
  const id = row.need('id', 'record_id');
  if (id.length > LONGEST_MASK || !MASKED_ID.test(id)) return id;
  throw new FieldError('record_id', `${quote(id)} masks the id of some rows only. Mask all of them, or none.`);
}

function recordTypeOf(row: Row): UsageRecord['recordType'] {
  const type = row.code('record_type') ?? 'ORIGINAL';
  if (type === 'ORIGINAL' || type === 'RETRACTION' || type === 'RESTATEMENT') return type;
  throw new FieldError('record_type', `"${type}" is not ORIGINAL, RETRACTION or RESTATEMENT. Export the table again.`);
}

export function contextOf(row: Row): UsageContext {
  const identities = IDENTITIES.map((path) => row.text(path));
  return {
    origin: 'system',
    accountId: row.id('account_id'),
    workspaceId: row.id('workspace_id') ?? NO_WORKSPACE,
    sku: row.need('text', 'sku_name').toUpperCase(),
    cloud: row.code('cloud'),
    unit: row.code('usage_unit') ?? 'DBU',
    product: row.code('billing_origin_product'),
    usageType: row.code('usage_type'),
    serverless: row.flag('product_features.is_serverless'),
    photon: row.flag('product_features.is_photon'),
    jobId: row.id('usage_metadata.job_id'),
    jobName: row.text('usage_metadata.job_name'),
    warehouseId: row.id('usage_metadata.warehouse_id'),
    pipelineId: row.id('usage_metadata.dlt_pipeline_id'),
    pipelineMaintenance: row.id('usage_metadata.dlt_maintenance_id') !== null,
    poolId: row.id('usage_metadata.instance_pool_id'),
    nodeType: row.text('usage_metadata.node_type'),
    endpointName: row.text('usage_metadata.endpoint_name'),
    appName: row.text('usage_metadata.app_name'),
    ...detailsOf(row),
    identity: identities.find((name) => name !== null && name !== '__REDACTED__') ?? null,
    tags: row.tags('custom_tags'),
  };
}

function detailsOf(row: Row): Partial<UsageContext> {
  const details: Record<string, string> = {};
  for (const [field, paths] of DETAIL_PATHS) {
    let text: string | null = null;
    for (const path of paths) text ??= row.text(path);
    if (text !== null) details[field] = text;
  }
  const table = TABLE_NAME.map((path) => row.text(path)).filter((part) => part !== null);
  if (table.length > 0) details.tableName = table.join('.');
  return details;
}
