import { NO_WORKSPACE } from '@/lib/model/records';
import type { SourceTable } from '../rows/source-table';

export const jobsTable: SourceTable<'jobs'> = {
  name: 'lakeflow.jobs',
  kind: 'jobs',
  columns: {
    workspace_id: 'string',
    job_id: 'string',
    name: 'string',
    tags: 'nested',
    run_as: 'string',
    run_as_user_name: 'string',
    creator_user_name: 'string',
    change_time: 'timestamp',
    delete_time: 'timestamp',
    trigger: 'nested',
    trigger_type: 'string',
    paused: 'boolean',
    timeout_seconds: 'number',
    deployment: 'nested',
  },
  fields: {
    'trigger.schedule.quartz_cron_expression': 'string',
    'trigger.schedule.timezone_id': 'string',
    'deployment.metadata_file_path': 'string',
  },
  required: ['workspace_id', 'job_id', 'name', 'change_time'],
  parse: (row) => [
    {
      workspaceId: row.id('workspace_id') ?? NO_WORKSPACE,
      jobId: row.need('id', 'job_id'),
      changeTime: row.need('time', 'change_time'),
      deleteTime: row.time('delete_time'),
      name: row.text('name'),
      runAsId: row.id('run_as'),
      runAsName: row.text('run_as_user_name'),
      creatorName: row.text('creator_user_name'),
      triggerType: row.code('trigger_type'),
      cron: row.text('trigger.schedule.quartz_cron_expression'),
      timeZone: row.text('trigger.schedule.timezone_id'),
      paused: row.flag('paused'),
      timeoutSeconds: row.count('timeout_seconds'),
      bundlePath: row.text('deployment.metadata_file_path'),
      tags: row.tags('tags'),
    },
  ],
};
