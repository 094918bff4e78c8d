import type { ReactNode } from 'react';
import { Chart } from '@/app/components/charts/chart';
import { dayLabel } from '@/app/components/charts/day-label';
import { DataTable } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { EmptyState } from '@/app/components/notice';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import { Badge } from '@/app/components/tone';
import type { View } from '@/app/components/view';
import { readCurrency } from '@/db/cost/usage-span';
import type { Store } from '@/db/store';
import { listWarehouseQueries } from '@/db/workloads/warehouse-queries';
import { readWarehouseSummary } from '@/db/workloads/warehouse-summaries';
import { formatMoney, formatNumber, formatShare } from '@/lib/base/format';
import type { RecordedWorkload } from '@/lib/workloads/estate/complete-workload';
import type { OfKind } from '@/lib/workloads/kinds';
import { DataLink } from '../data/missing-data';
import { autoStopName, warehouseTypeName } from './names';
import { QueryText } from './query-text';
import { SpendersSection } from './spenders-section';

interface Props {
  store: Store;
  view: View;
  outline: OfKind<'warehouse', RecordedWorkload>;
}

export function WarehouseSections({ store, view, outline }: Props): ReactNode {
  const { warehouse, key } = outline;
  const days = readWarehouseSummary(store, key, 'outline')?.days ?? [];
  const paging = view.paging();
  const { rows, total, rest } = listWarehouseQueries(store, key, paging);
  const currency = readCurrency(store);
  const others = [
    { cost: rest.idle, what: 'idle time' },
    { cost: rest.withoutHistory, what: 'days without query history' },
    { cost: rest.smallQueries, what: 'smaller queries' },
  ].flatMap(({ cost, what }) => (cost > 0 ? `${formatMoney(cost, currency)} for ${what}` : []));
  return (
    <>
      <Section
        title="Hours up by day"
        description={`${warehouseTypeName(warehouse)}. Auto-stop: ${autoStopName(warehouse).toLowerCase()}.`}
      >
        {days.length > 0 ? (
          <Chart
            kind="bar"
            stacked
            label="Hours a day with and without queries"
            points={days.map(({ day }) => dayLabel(day))}
            unit={{ suffix: ' h' }}
            series={[
              { name: 'Running queries', values: days.map((day) => day.runningHours) },
              { name: 'Idle', values: days.map((day) => day.idleHours) },
            ]}
          />
        ) : (
          <EmptyState title="No query history">
            Grant or <DataLink>import</DataLink> <span className="code">query.history</span> to see its idle time and
            its costliest queries.
          </EmptyState>
        )}
      </Section>
      {days.length > 0 && <SpendersSection store={store} view={view} workloadKey={key} />}
      {total > 0 && (
        <Section
          title="Costliest queries"
          description="Each billed hour, less its idle time, is split among its queries by the computing that each did. A ? stands for a value; values are never stored."
          actions={<DownloadLinks name="queries" values={{ key }} />}
        >
          <DataTable
            label="Costliest queries"
            rows={rows}
            columns={[
              {
                title: 'Query',
                cell: ({ text, withheld, symptoms }) => (
                  <>
                    <QueryText text={text} />
                    <span className="mt-1 flex flex-wrap gap-1 empty:hidden">
                      {withheld && <Badge>SQL not shown in the history</Badge>}
                      {symptoms.map((name) => (
                        <Badge key={name} tone="warn">
                          {name}
                        </Badge>
                      ))}
                    </span>
                  </>
                ),
              },
              { title: 'Runs', numeric: true, secondary: true, cell: ({ runs }) => formatNumber(runs) },
              { title: 'Share', numeric: true, secondary: true, cell: ({ share }) => formatShare(share) },
              {
                title: 'Cost',
                numeric: true,
                bar: ({ cost }) => cost,
                cell: ({ cost }) => formatMoney(cost, currency),
              },
            ]}
          />
          {others.length > 0 && <p className="text-muted">The rest of its cost: {others.join(', ')}.</p>}
          <Pager view={view} paging={paging} total={total} />
        </Section>
      )}
    </>
  );
}
