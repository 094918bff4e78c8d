import type { ReactNode } from 'react';
import { DataTable } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import type { View } from '@/app/components/view';
import type { JobFlags } from '@/db/findings/findings-of-workloads';
import type { Ordering } from '@/db/lists';
import { formatMoney, formatNumber, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { those } from '@/lib/base/sentences';
import type { JobReport } from '@/lib/findings/analysis/job-reports';
import { vmCostBasis } from '@/lib/findings/analysis/report';
import { duration } from '@/lib/rules/evidence/wording';
import { COMPUTE_NAMES } from '../clusters/names';
import { Flag } from '../findings/findings-table';
import { findingHref, workloadHref } from '../findings/names';

interface Props {
  jobs: JobReport[];
  flags: JobFlags;
  currency: string;
  sorting: { view: View; ordering: Ordering };
}

const UNKNOWN = <span className="text-muted">Unknown</span>;

export function JobsTable({ jobs, flags, currency, sorting }: Props): ReactNode {
  const money = (amount: number): string => formatMoney(amount, currency);
  return (
    <DataTable
      label="Jobs"
      rows={jobs}
      sorting={sorting}
      columns={[
        { title: 'Job', sort: 'name', cell: (job) => <Name job={job} flags={flags} /> },
        {
          title: 'Schedule',
          secondary: true,
          cell: ({ schedule }) => <p className="max-w-56">{schedule ?? UNKNOWN}</p>,
        },
        {
          title: 'Databricks cost',
          sort: 'cost',
          numeric: true,
          cell: ({ cost, vmBilled }) =>
            cost ? (
              <Figure
                value={money(cost.dbu)}
                note={cost.vm > 0 && `+ ${formatRoughMoney(cost.vm, currency)} VMs, ${vmCostBasis({ cost, vmBilled })}`}
              />
            ) : (
              UNKNOWN
            ),
        },
        {
          title: 'Runs',
          sort: 'runs',
          numeric: true,
          secondary: true,
          cell: ({ runs, usualMinutes }) =>
            runs === null ? (
              UNKNOWN
            ) : (
              <Figure
                value={formatNumber(runs)}
                note={usualMinutes !== null && `${duration(Math.round(usualMinutes) || usualMinutes)} each`}
              />
            ),
        },
        {
          title: 'Cost per run',
          sort: 'per-run',
          secondary: true,
          numeric: true,
          cell: ({ costPerRun }) => (costPerRun === null ? UNKNOWN : money(costPerRun)),
        },
        {
          title: 'Failed',
          sort: 'failures',
          numeric: true,
          secondary: true,
          cell: ({ failedRuns, retriedRuns }) =>
            failedRuns === null ? (
              UNKNOWN
            ) : (
              <Figure
                value={formatNumber(failedRuns)}
                note={Boolean(retriedRuns) && `+ ${formatNumber(retriedRuns ?? 0)} retried`}
              />
            ),
        },
        {
          title: 'Start-up',
          sort: 'start-up',
          numeric: true,
          secondary: true,
          cell: ({ startUpShare }) => (startUpShare === null ? UNKNOWN : formatPercent(startUpShare)),
        },
      ]}
    />
  );
}

function Name({ job, flags }: { job: JobReport; flags: JobFlags }): ReactNode {
  const { key, ref, computeKey, computes, team, gone } = job;
  return (
    <>
      {computeKey ? (
        <Link href={workloadHref(computeKey)} className="font-medium hover:text-accent hover:underline">
          {ref.name}
        </Link>
      ) : (
        <span className="font-medium">{ref.name}</span>
      )}
      <div className="text-xs text-muted">
        {those(gone && 'Deleted', ...computes.map((compute) => COMPUTE_NAMES[compute]), team).join(' · ')}
      </div>
      <div className="mt-1 flex flex-wrap gap-1 empty:hidden">
        {flags.get(key)?.map((finding) => (
          <Link key={finding.key} href={findingHref(finding)} className="hover:underline">
            <Flag finding={{ ...finding, minor: false }} />
          </Link>
        ))}
      </div>
    </>
  );
}

function Figure({ value, note }: { value: string; note: string | false }): ReactNode {
  return (
    <>
      {value}
      {note && <div className="text-xs text-muted">{note}</div>}
    </>
  );
}
