// What the lists of warehouses and of pipelines have in common.
import { CostCell, SavingCell, type ListMoney } from '@/app/(dashboard)/clusters/money-cells';
import type { Column } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import type { View } from '@/app/components/view';
import { readFindingsOfWorkloads } from '@/db/findings/findings-of-workloads';
import { readNetSavings } from '@/db/findings/net-savings';
import type { Store } from '@/db/store';
import { WORKLOAD_ORDERS, type ListedWorkload, type WorkloadQuery } from '@/db/workloads/list-workloads';
import { fromFloat, toAmount } from '@/lib/base/money';
import { ownerLabel, workloadLabel } from '@/lib/model/subject';
import type { ExportValue } from '@/lib/reports/export/table';
import { Flags } from '../clusters/clusters-table';
import { workloadHref } from '../findings/names';
import { subjectFilterOf } from '../findings/query';

export function computeQueryOf(view: View): WorkloadQuery {
  return { ...subjectFilterOf(view), ordering: view.ordering(WORKLOAD_ORDERS, '-cost') };
}

export function nameColumn(title: string): Column<ListedWorkload> {
  return {
    title,
    sort: 'name',
    cell: ({ key, ref, team, owner, gone }) => (
      <>
        <Link href={workloadHref(key)} className="font-medium hover:text-accent hover:underline">
          {workloadLabel(ref)}
        </Link>
        <p className="mt-0.5 text-xs text-muted">
          {[gone && 'Deleted', team ?? (owner && ownerLabel(owner))].filter(Boolean).join(' · ')}
        </p>
      </>
    ),
  };
}

export function moneyColumns({ findings, net }: ListMoney, currency: string): Column<ListedWorkload>[] {
  return [
    {
      title: 'Waste flags',
      folds: true,
      cell: (workload) => <Flags workload={workload} findings={findings.get(workload.key) ?? []} />,
    },
    {
      title: 'Databricks cost',
      sort: 'cost',
      numeric: true,
      cell: (workload) => <CostCell workload={workload} currency={currency} />,
    },
    {
      title: 'Saving a month',
      sort: 'saving',
      numeric: true,
      cell: (workload) => <SavingCell {...{ workload, currency, findings, net }} />,
    },
  ];
}

export const EXPORTED_COLUMNS: Record<string, (row: ListedWorkload) => ExportValue> = {
  Name: ({ ref }) => workloadLabel(ref),
  Id: ({ ref }) => ref.id,
  'Workspace id': ({ ref }) => ref.workspaceId,
  Owner: ({ owner }) => owner,
  Team: ({ team }) => team,
  'Databricks cost': ({ cost }) => toAmount(fromFloat(cost.dbu)),
  'Monthly saving': ({ monthlySaving }) => monthlySaving,
};

export function readListMoney(store: Store, rows: ListedWorkload[]): ListMoney {
  const keys = rows.map(({ key }) => key);
  return { findings: readFindingsOfWorkloads(store, keys), net: readNetSavings(store) };
}
