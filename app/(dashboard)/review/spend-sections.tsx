import type { ReactNode } from 'react';
import { Chart } from '@/app/components/charts/chart';
import { dayLabel } from '@/app/components/charts/day-label';
import { DataTable } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Facts } from '@/app/components/facts';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { Badge } from '@/app/components/tone';
import type { View } from '@/app/components/view';
import { formatMoney } from '@/lib/base/format';
import { addDays } from '@/lib/base/time';
import type { Review, ShownReview } from '@/lib/reports/review/review';
import {
  describeCloud,
  describeRise,
  describeSpend,
  formatChange,
  partsOfChange,
} from '@/lib/reports/review/review-words';
import type { WorkloadChange } from '@/lib/reports/review/spend-change';
import { explorerHref } from '../cost/cost-view';
import { downloadValues } from './download-values';

export function ChangeSection({ review, view }: { review: ShownReview; view: View }): ReactNode {
  const { change, currency, from, to, largestRise, previousCost } = review;
  const hrefOf = (key: string | null) =>
    key && explorerHref({ from: addDays(from, -7), to }, 'day', { workload: key }, view);
  const signed = (amount: number): ReactNode => (
    <span className={`tabular-nums ${amount > 0 ? 'text-bad' : amount < 0 ? 'text-good' : ''}`}>
      {formatChange(amount, currency)}
    </span>
  );
  return (
    <Section
      title="What changed"
      description={[describeSpend(review), ...describeCloud(review)].join(' ')}
      actions={<DownloadLinks name="review-change" values={downloadValues(review)} />}
    >
      {largestRise && (
        <Notice title="The largest rise.">
          {describeRise(largestRise, currency)} {largestRise.reasons.map(({ text }) => text).join(' ')}{' '}
          {largestRise.key && (
            <Link href={hrefOf(largestRise.key) ?? ''} className="link print:hidden">
              See its days
            </Link>
          )}
        </Notice>
      )}
      <div className="grid grid-cols-1 items-start gap-x-10 gap-y-5 xl:grid-cols-[18rem_minmax(0,1fr)] print:grid-cols-[15rem_minmax(0,1fr)]">
        <Facts
          facts={[
            ...partsOfChange(change).map(({ amount, label }): [string, ReactNode] => [label, signed(amount)]),
            ['In all', <strong>{signed(change.total)}</strong>],
          ]}
        />
        <DataTable<WorkloadChange>
          label="Change by workload"
          rows={change.workloads}
          columns={[
            {
              title: 'Workload',
              cell: ({ name, presence, basis }) => (
                <>
                  {name} {presence !== 'both' && <Badge>{presence === 'new' ? 'New' : 'Gone'}</Badge>}
                  {!!basis && <Badge>{formatChange(basis, currency)} billed against estimated</Badge>}
                </>
              ),
              href: ({ key }) => hrefOf(key),
              footer: 'In all',
            },
            {
              title: 'Week before',
              numeric: true,
              secondary: true,
              cell: ({ before }) => formatMoney(before, currency),
              footer: formatMoney(previousCost, currency),
            },
            {
              title: 'This week',
              secondary: true,
              numeric: true,
              cell: ({ now }) => formatMoney(now, currency),
              footer: formatMoney(previousCost + change.total, currency),
            },
            { title: 'Change', numeric: true, cell: (row) => signed(row.change), footer: signed(change.total) },
          ]}
        />
      </div>
    </Section>
  );
}

export function TrendSection({ review: { trends } }: { review: Review }): ReactNode {
  return (
    <Section
      title="Trends, by week"
      description="Job share is the part of DBUs on job compute, which is the cheaper kind. Idle share is the part of all-purpose clusters’ measured uptime in which nothing ran."
    >
      <Chart
        kind="line"
        label="Job share, idle share and tag coverage by week"
        unit="percent"
        points={trends.map(({ from }) => dayLabel(from))}
        series={[
          { name: 'Job share', values: trends.map(({ jobShare }) => jobShare) },
          { name: 'Idle share', values: trends.map(({ idleShare }) => idleShare) },
          { name: 'Tag coverage', values: trends.map(({ tagCoverage }) => tagCoverage) },
        ]}
      />
    </Section>
  );
}
