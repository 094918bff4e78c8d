import type { View } from '@/app/components/view';
import { EVERY_ROW, type Download } from '@/app/download/download';
import { JOB_ORDERS, listJobs, type JobQuery } from '@/db/findings/list-jobs';
import { fromFloat, toAmount } from '@/lib/base/money';
import { exportTable } from '@/lib/reports/export/table';
import { subjectFilterOf } from '../findings/query';

const rounded = (value: number | null = null): number | null => (value === null ? null : toAmount(fromFloat(value)));

export const jobsDownload: Download = {
  read: ({ store }, view) =>
    exportTable(listJobs(store, jobQueryOf(view), EVERY_ROW).rows, {
      Name: ({ ref }) => ref.name,
      Id: ({ ref }) => ref.id,
      'Workspace id': ({ ref }) => ref.workspaceId,
      Compute: ({ computes }) => computes.join(', '),
      Deleted: ({ gone }) => (gone ? 'yes' : 'no'),
      Owner: ({ owner }) => owner,
      Team: ({ team }) => team,
      Schedule: ({ schedule }) => schedule,
      'Databricks cost': ({ cost }) => rounded(cost?.dbu),
      'VM estimate': ({ cost, vmBilled = 0 }) => rounded(cost ? cost.vm - vmBilled : undefined),
      Runs: ({ runs }) => runs,
      'Databricks cost per run': ({ costPerRun }) => rounded(costPerRun),
      'Failed runs': ({ failedRuns }) => failedRuns,
      'Runs that needed a retry': ({ retriedRuns }) => retriedRuns,
      'Usual minutes': ({ usualMinutes }) => rounded(usualMinutes),
      'Start-up share': ({ startUpShare }) => rounded(startUpShare),
      'VMs billed': ({ cost, vmBilled = 0 }) => cost && rounded(vmBilled),
    }),
};

export function jobQueryOf(view: View): JobQuery {
  return { ...subjectFilterOf(view), ordering: view.ordering(JOB_ORDERS, '-cost') };
}
