import { laterMoneyColumns } from '@/app/(dashboard)/clusters/money-cells';
import { EVERY_ROW, type Download } from '@/app/download/download';
import { readLastActivity } from '@/db/workloads/activity';
import { listPipelines, type ListedPipeline } from '@/db/workloads/list-compute';
import { readWorkloadReport } from '@/db/workloads/read-workload';
import { formatCount } from '@/lib/base/format';
import { exportTable } from '@/lib/reports/export/table';
import { computeQueryOf, EXPORTED_COLUMNS, readListMoney } from '../warehouses/compute-columns';

export const pipelinesDownload: Download = {
  read({ store }, view) {
    const { rows } = listPipelines(store, computeQueryOf(view), EVERY_ROW);
    return exportTable<ListedPipeline>(rows, {
      ...EXPORTED_COLUMNS,
      Autoscaling: autoscalingName,
      Resizes: ({ resizes }) => resizes,
      'Resizes that fell short': ({ shortResizes }) => shortResizes,
      ...laterMoneyColumns(readListMoney(store, rows)),
    });
  },
};

export const resizesDownload: Download = {
  read({ store }, view) {
    const pipeline = readWorkloadReport(store, view.text('key') ?? '');
    return exportTable((pipeline && readLastActivity(store)?.activity.pipelineEvents(pipeline.ref)) ?? [], {
      Time: ({ time }) => new Date(time).toISOString(),
      Status: ({ status }) => status,
      'Workers asked for': ({ requestedWorkers }) => requestedWorkers,
      'Workers without limits': ({ optimalWorkers }) => optimalWorkers,
    });
  },
};

const MODES: Record<string, string> = { ENHANCED: 'Enhanced', LEGACY: 'Legacy' };

export function autoscalingName({ compute, size }: ListedPipeline): string {
  if (compute === 'serverless') return 'Serverless';
  const { autoscale = null, workers = null } = size ?? {};
  if (!autoscale) return workers === null ? 'Unknown' : `None, ${formatCount(workers, 'worker')}`;
  return `${MODES[autoscale.mode ?? ''] ?? 'Mode unknown'}, ${autoscale.min ?? '?'} to ${autoscale.max ?? '?'} workers`;
}
