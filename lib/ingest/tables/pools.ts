import { NO_WORKSPACE } from '@/lib/model/records';
import { FieldError, quote } from '../rows/row';
import type { SourceTable } from '../rows/source-table';

const AVAILABILITY = ['aws', 'azure', 'gcp'].map((cloud) => `${cloud}_attributes.availability`);

export const poolsTable: SourceTable<'pools'> = {
  name: 'compute.instance_pools',
  kind: 'pools',
  columns: {
    workspace_id: 'string',
    instance_pool_id: 'string',
    instance_pool_name: 'string',
    node_type: 'string',
    min_idle_instances: 'number',
    max_capacity: 'number',
    idle_instance_autotermination_minutes: 'number',
    aws_attributes: 'nested',
    azure_attributes: 'nested',
    gcp_attributes: 'nested',
    tags: 'nested',
    change_time: 'timestamp',
    delete_time: 'timestamp',
  },
  fields: Object.fromEntries(AVAILABILITY.map((path) => [path, 'string'])),
  required: ['workspace_id', 'instance_pool_id', 'instance_pool_name', 'change_time'],
  valuable: ['node_type', 'min_idle_instances'],
  parse: (row) => [
    {
      workspaceId: row.id('workspace_id') ?? NO_WORKSPACE,
      poolId: row.need('id', 'instance_pool_id'),
      changeTime: row.need('time', 'change_time'),
      deleteTime: row.time('delete_time'),
      name: row.text('instance_pool_name'),
      nodeType: row.text('node_type'),
      minIdle: row.count('min_idle_instances'),
      maxCapacity: row.count('max_capacity'),
      idleTimeoutMinutes: row.count('idle_instance_autotermination_minutes'),
      availability: AVAILABILITY.flatMap((path) => row.code(path) ?? [])[0] ?? null,
      tags: row.tags('tags'),
    },
  ],
};

/** In SQL, the events that `instanceEventsTable` keeps: only a pool's instances wait, and not while they launch. */
export const POOL_EVENTS = "instance_pool_id IS NOT NULL AND state <> 'INSTANCE_LAUNCHING'";

export const instanceEventsTable: SourceTable<'instanceEvents'> = {
  name: 'compute.instance_events',
  kind: 'instanceEvents',
  columns: {
    workspace_id: 'string',
    instance_pool_id: 'string',
    instance_id: 'string',
    event_time: 'timestamp',
    state: 'string',
    cluster_id: 'string',
  },
  required: ['workspace_id', 'instance_pool_id', 'instance_id', 'event_time', 'state'],
  parse(row) {
    const poolId = row.id('instance_pool_id');
    if (poolId === null) return [];
    // A lost state would make a wait longer or shorter. One that Databricks adds later ends a wait like any other.
    const state = row.need('text', 'state').toUpperCase();
    if (!/^\w+$/.test(state)) throw new FieldError('state', `${quote(state)} is no state. Export the table again.`);
    if (state === 'INSTANCE_LAUNCHING') return [];
    const workspaceId = row.id('workspace_id') ?? NO_WORKSPACE;
    const [instanceId, time] = [row.need('id', 'instance_id'), row.need('time', 'event_time')];
    return [{ workspaceId, poolId, instanceId, time, state, clusterId: row.id('cluster_id') }];
  },
};
