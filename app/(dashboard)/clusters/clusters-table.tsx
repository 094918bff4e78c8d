import type { ComponentProps, ReactNode } from 'react';
import { DataTable } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import type { ListedWorkload } from '@/db/workloads/list-workloads';
import { groupBy } from '@/lib/base/collections';
import type { WorkloadReport } from '@/lib/findings/analysis/report';
import type { Finding } from '@/lib/model/finding';
import { ownerLabel, workloadLabel } from '@/lib/model/subject';
import { Flag } from '../findings/findings-table';
import { findingHref, workloadHref } from '../findings/names';
import { CostCell, SavingCell, type ListMoney } from './money-cells';
import { formName } from './names';
import { Recommendation } from './recommendation';

interface Props extends Pick<ComponentProps<typeof DataTable>, 'sorting'>, ListMoney {
  workloads: ListedWorkload[];
  currency: string;
}

export function WorkloadsTable({ workloads, findings, net, currency, sorting }: Props): ReactNode {
  return (
    <DataTable
      label="Workloads"
      rows={workloads}
      sorting={sorting}
      columns={[
        {
          title: 'Workload',
          sort: 'name',
          cell: (workload) => (
            <div className="md:max-w-72">
              <Link href={workloadHref(workload.key)} className="font-medium hover:text-accent hover:underline">
                {workloadLabel(workload.ref)}
              </Link>
              <p className="mt-0.5 text-xs text-muted">
                {[formName(workload), workload.team ?? (workload.owner && ownerLabel(workload.owner))]
                  .filter(Boolean)
                  .join(' · ')}
              </p>
            </div>
          ),
        },
        {
          title: 'Waste flags',
          folds: true,
          cell: (workload) => <Flags workload={workload} findings={findings.get(workload.key) ?? []} />,
        },
        {
          title: 'Sizing recommendation',
          folds: true,
          cell: (workload) => <Recommendation workload={workload} currency={currency} />,
        },
        {
          title: 'Databricks cost',
          sort: 'cost',
          numeric: true,
          secondary: true,
          cell: (workload) => <CostCell workload={workload} currency={currency} />,
        },
        {
          title: 'Saving a month',
          sort: 'saving',
          numeric: true,
          cell: (workload) => <SavingCell {...{ workload, currency, findings, net }} />,
        },
      ]}
    />
  );
}

/** One for each rule: several jobs on one cluster share a flag, which then leads to the cluster. */
export function Flags({ workload, findings }: { workload: WorkloadReport; findings: Finding[] }): ReactNode {
  if (findings.length === 0)
    return <p className="text-muted max-md:hidden">{workload.unjudged ? 'Not judged' : 'None'}</p>;
  return (
    <ul className="flex max-w-64 flex-wrap gap-1">
      {[...groupBy(findings, ({ rule }) => rule).values()].map(([finding, another]) => (
        <li key={finding.rule}>
          <Link
            href={another ? workloadHref(workload.key) : findingHref(finding)}
            title={finding.title}
            className="flex min-h-6 items-start hover:opacity-80"
          >
            <Flag finding={finding} />
          </Link>
        </li>
      ))}
    </ul>
  );
}
