import type { ReactNode } from 'react';
import { DataTable, type Column } from '@/app/components/data-table';
import { Section } from '@/app/components/section';
import type { View } from '@/app/components/view';
import { readCostWithCloud, type CloudCost, type CostRowWithCloud } from '@/db/cost/cloud-cost';
import type { CostQuery } from '@/db/cost/cost-report';
import type { Store } from '@/db/store';
import { formatMoney } from '@/lib/base/format';

/** The cloud's side of the explorer by pool. A pool that nobody uses has a row only here. */
export function PoolVms({ store, view, query }: { store: Store; view: View; query: CostQuery }): ReactNode {
  const report = readCostWithCloud(store, query);
  const rows = report.rows.toSorted((a, b) => b.cloud.idle - a.cloud.idle || b.cloud.inUse - a.cloud.inUse);
  if (rows.every(({ key }) => key === null)) return null;
  const vms = (title: string, part: keyof CloudCost): Column<CostRowWithCloud> => ({
    title,
    numeric: true,
    cell: ({ cloud }) => (cloud[part] === 0 ? '–' : formatMoney(cloud[part], report.currency)),
    footer: formatMoney(report.total.cloud[part], report.currency),
  });
  return (
    <Section
      title="Cloud VMs by pool"
      description="Your cloud’s charge, in use and idle: billed where a cloud bill covers it, and otherwise estimated. An idle VM costs no DBUs."
    >
      <DataTable
        label="Cloud VMs by pool"
        rows={rows}
        columns={[
          {
            title: 'Pool',
            cell: ({ key, label }) => <span className={key === null ? 'italic' : ''}>{label}</span>,
            href: ({ key }) => view.href({ pool: key ?? '', by: 'workload', sort: null }),
            bar: ({ cloud }) => cloud.idle,
            footer: 'Total',
          },
          vms('In use', 'inUse'),
          vms('Idle', 'idle'),
          { ...vms('Together, billed', 'billed'), secondary: true },
          { ...vms('Together, estimated', 'estimated'), secondary: true },
        ]}
      />
      <p className="text-xs text-muted empty:hidden">{report.gaps.join(' ')}</p>
    </Section>
  );
}
