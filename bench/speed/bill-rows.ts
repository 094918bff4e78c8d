import { HOUR } from '@/lib/base/time';
import type { DayWriter, Run } from './day-writer';
import type { TableRow } from './estate';
import { hoursOf } from './usage-rows';

export const CLOUD_BILL = 'cloud-bill';

const DOLLARS_A_VM_HOUR = 0.3;

/** An hourly CUR 2.0 of a cluster's run: its driver, its workers and its disks, with the cluster's tags. */
export function* billRows(writer: DayWriter, run: Run): Generator<TableRow> {
  const { workload, clusterId } = run;
  const ofJob = workload.kind === 'classic-job' ? `,"user_job_id":"${run.jobId}"` : '';
  const own = run.tags === '{}' ? '}' : `,${run.tags.slice(1).replace(/"(\w+)":/g, '"user_$1":')}`;
  const tags = `{"user_vendor":"Databricks","user_cluster_id":"${clusterId}"${ofJob}${own}`;
  const parts: [type: string, vms: number][] = [
    [`BoxUsage:${workload.nodeType}`, 1],
    [`SpotUsage:${workload.nodeType}`, workload.workers],
    ['EBS:VolumeUsage.gp3', 0.1],
  ];
  for (const [hour, share] of hoursOf(run)) {
    for (const [type, vms] of parts) {
      const cells = {
        bill_billing_period_start_date: `${writer.day.slice(0, 7)}-01T00:00:00.000Z`,
        bill_payer_account_id: '111122223333',
        line_item_usage_account_id: '111122223333',
        line_item_usage_start_date: writer.time(hour),
        line_item_usage_end_date: writer.time(hour + HOUR),
        line_item_line_item_type: 'Usage',
        line_item_product_code: 'AmazonEC2',
        line_item_usage_type: type,
        line_item_resource_id: `i-0${writer.hex()}${writer.hex()}`,
        line_item_usage_amount: (vms * share).toFixed(6),
        line_item_currency_code: 'USD',
        line_item_unblended_cost: (vms * share * DOLLARS_A_VM_HOUR).toFixed(6),
        resource_tags: tags,
      };
      yield [CLOUD_BILL, cells];
    }
  }
}
