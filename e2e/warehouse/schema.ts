/** Column types in Spark's spelling, by table and column. */
export type Schema = Record<string, Record<string, string>>;

const MAP = 'map<string,string>';
const DECIMAL = 'decimal(38,18)';
const PRICE = `struct<default:${DECIMAL}>`;

function columns(type: string, names: string): Record<string, string> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, type]));
}

function struct(fields: Record<string, string>): string {
  return `struct<${Object.entries(fields).map(([name, type]) => `${name}:${type}`)}>`;
}

const strings = (names: string) => columns('string', names);
const times = (names: string) => columns('timestamp', names);
const bigints = (names: string) => columns('bigint', names);
const IDS = strings('account_id workspace_id');
const VERSION = { ...IDS, ...times('change_time delete_time'), tags: MAP };
const CONCURRENCY = struct({ ...columns('int', 'min_concurrency max_concurrency'), compute_type: 'string' });
const SLICE = {
  ...IDS,
  ...strings('job_id run_id result_state termination_code'),
  ...times('period_start_time period_end_time'),
  ...bigints('setup_duration_seconds cleanup_duration_seconds execution_duration_seconds'),
  compute_ids: 'array<string>',
};

/** The system tables as of November 2026: all that Brickwatch reads of them, and some columns that it does not. */
export const CURRENT_SCHEMA: Schema = {
  'billing.usage': {
    ...IDS,
    ...strings('record_id sku_name cloud usage_unit record_type billing_origin_product usage_type'),
    ...times('usage_start_time usage_end_time'),
    ...columns('date', 'usage_date ingestion_date'),
    custom_tags: MAP,
    usage_quantity: DECIMAL,
    usage_metadata: struct({
      ...strings(`cluster_id job_id job_run_id job_name warehouse_id instance_pool_id node_type notebook_id notebook_path
        dlt_pipeline_id dlt_update_id dlt_maintenance_id endpoint_name endpoint_id run_name app_id app_name
        database_instance_id project_id branch_id uc_table_catalog uc_table_schema uc_table_name table_id schema_id`),
      ai_gateway: struct(strings('endpoint_name endpoint_id destination_model')),
    }),
    identity_metadata: struct(strings('run_as created_by owned_by run_by')),
    product_features: struct({
      ...strings('jobs_tier sql_tier dlt_tier serving_type performance_target'),
      ...columns('boolean', 'is_serverless is_photon'),
      ai_functions: struct(strings('ai_function')),
    }),
  },
  'billing.list_prices': {
    ...strings('account_id sku_name cloud currency_code usage_unit'),
    ...times('price_start_time price_end_time'),
    pricing: struct({ default: DECIMAL, promotional: PRICE, effective_list: PRICE }),
  },
  'access.workspaces_latest': { ...IDS, ...strings('workspace_name workspace_url status'), create_time: 'timestamp' },
  'compute.clusters': {
    ...VERSION,
    ...strings(`cluster_id cluster_name owned_by driver_node_type worker_node_type cluster_source dbr_version
      driver_instance_pool_id worker_instance_pool_id data_security_mode policy_id`),
    ...bigints('worker_count min_autoscale_workers max_autoscale_workers auto_termination_minutes'),
    create_time: 'timestamp',
    change_date: 'date',
    enable_elastic_disk: 'boolean',
    init_scripts: 'array<string>',
    aws_attributes: struct({
      ...bigints('first_on_demand spot_bid_price_percent'),
      ...strings('availability zone_id'),
    }),
    azure_attributes: struct({ first_on_demand: 'bigint', availability: 'string', spot_bid_max_price: 'double' }),
    gcp_attributes: struct({ ...strings('availability zone_id'), local_ssd_count: 'bigint' }),
  },
  'compute.node_types': { ...strings('account_id node_type'), core_count: 'double', ...bigints('memory_mb gpu_count') },
  'compute.node_timeline': {
    ...IDS,
    ...strings('cluster_id instance_id node_type'),
    ...times('start_time end_time'),
    driver: 'boolean',
    ...columns('double', 'cpu_user_percent cpu_system_percent cpu_wait_percent mem_used_percent mem_swap_percent'),
    ...bigints(`network_sent_bytes network_received_bytes spark_jvm_heap_usage_bytes spark_jvm_heap_limit_bytes
      spark_container_memory_used_bytes`),
    disk_free_bytes_per_mount_point: 'map<string,bigint>',
  },
  'compute.warehouses': {
    ...VERSION,
    ...strings('warehouse_id warehouse_name warehouse_type warehouse_channel warehouse_size created_by'),
    ...columns('int', 'min_clusters max_clusters auto_stop_minutes'),
  },
  'compute.warehouse_events': {
    ...IDS,
    ...strings('warehouse_id event_type'),
    cluster_count: 'int',
    event_time: 'timestamp',
  },
  'query.history': {
    ...IDS,
    ...strings('statement_id executed_by execution_status statement_text statement_type client_application'),
    ...times('start_time end_time'),
    ...bigints(`total_duration_ms total_task_duration_ms read_bytes read_files pruned_files spilled_local_bytes
      shuffle_read_bytes waiting_for_compute_duration_ms waiting_at_capacity_duration_ms`),
    from_result_cache: 'boolean',
    query_tags: MAP,
    compute: struct(strings('type cluster_id warehouse_id')),
    query_source: struct({
      job_info: struct(strings('job_id')),
      ...strings('legacy_dashboard_id dashboard_id alert_id notebook_id sql_query_id genie_space_id'),
    }),
  },
  'storage.predictive_optimization_operations_history': {
    ...IDS,
    ...strings('catalog_name schema_name table_name operation_type operation_status'),
    ...times('start_time end_time'),
  },
  'lakeflow.jobs': {
    ...VERSION,
    ...strings('job_id name creator_id run_as description trigger_type run_as_user_name creator_user_name'),
    trigger: struct({
      schedule: struct(strings('quartz_cron_expression timezone_id')),
      continuous: 'struct<enabled:boolean>',
    }),
    paused: 'boolean',
    timeout_seconds: 'bigint',
    deployment: struct(strings('kind metadata_file_path')),
    create_time: 'timestamp',
  },
  'lakeflow.job_run_timeline': { ...SLICE, ...strings('trigger_type run_type run_name') },
  'lakeflow.job_task_run_timeline': { ...SLICE, ...strings('task_key job_run_id parent_run_id') },
  'lakeflow.pipelines': {
    ...VERSION,
    ...strings('pipeline_id pipeline_type name created_by run_as'),
    settings: struct({
      ...columns('boolean', 'photon development continuous serverless'),
      ...strings('edition channel'),
    }),
    configuration: MAP,
  },
  'lakeflow.pipeline_update_timeline': {
    ...IDS,
    ...strings('pipeline_id update_id update_type request_id run_as_user_name trigger_type result_state'),
    ...times('period_start_time period_end_time'),
    trigger_details: struct({ job_task: struct(strings('job_id job_task_run_id performance_target')) }),
    compute: struct(strings('type cluster_id')),
  },
  'serving.served_entities': {
    ...IDS,
    ...strings(`served_entity_id created_by endpoint_name endpoint_id served_entity_name entity_type entity_name
      entity_version task`),
    ...times('change_time endpoint_delete_time'),
    endpoint_config_version: 'int',
    external_model_config: struct(strings('provider')),
    foundation_model_config: struct(bigints('min_provisioned_throughput max_provisioned_throughput')),
    custom_model_config: CONCURRENCY,
    feature_spec_config: CONCURRENCY,
  },
  'serving.endpoint_usage': {
    ...IDS,
    ...strings('client_request_id databricks_request_id requester served_entity_id'),
    ...bigints('input_token_count output_token_count input_character_count output_character_count'),
    status_code: 'int',
    request_time: 'timestamp',
    usage_context: MAP,
    request_streaming: 'boolean',
  },
  'compute.instance_pools': {
    ...VERSION,
    ...strings('instance_pool_id instance_pool_name node_type preloaded_spark_version'),
    ...bigints('idle_instance_autotermination_minutes min_idle_instances max_capacity'),
    create_time: 'timestamp',
    aws_attributes: struct({ ...strings('availability zone_id'), spot_bid_price_percent: 'bigint' }),
    azure_attributes: struct({ availability: 'string', spot_bid_max_price: 'double' }),
    gcp_attributes: struct({ ...strings('availability zone_id'), local_ssd_count: 'bigint' }),
  },
  'compute.instance_events': {
    ...IDS,
    ...strings('instance_id event_type instance_pool_id cluster_id node_type state availability_type'),
    event_time: 'timestamp',
  },
};

export function duckDbType(sparkType: string): string {
  let type = sparkType.replace(/(\w+):/g, '"$1" ').replace(/(?<!")\btimestamp\b/g, 'timestamptz');
  // From the innermost type outwards.
  while (type.includes('<')) {
    type = type.replace(/(\w+)<([^<>]*)>/g, (_, kind, inner) =>
      kind === 'array' ? `${inner}[]` : `${kind}(${inner})`,
    );
  }
  return type;
}
