import type { ReactNode } from 'react';
import { Chart } from '@/app/components/charts/chart';
import { dayLabel } from '@/app/components/charts/day-label';
import { DataTable } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { Stat, Stats } from '@/app/components/stat';
import { readCostWithCloud } from '@/db/cost/cloud-cost';
import { sum } from '@/lib/base/collections';
import { formatCount, formatMoney, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { dayOf, daysIn, type DayRange } from '@/lib/base/time';
import { AT_LIST } from '@/lib/cost/nodes/vm-pricing';
import { vmBasisWords } from '@/lib/cost/nodes/vm-words';
import type { PoolUse } from '@/lib/workloads/pool/outline-pool';
import { explorerHref } from '../../../cost/cost-view';
import { workloadHref } from '../../../findings/names';
import type { KindSectionProps } from './props';

const MOST_USERS = 20;

export function PoolSections({ store, outline, window }: KindSectionProps<'pool'>): ReactNode {
  const { use, ref, cloudCost = 0, vmTerms = AT_LIST } = outline;
  const range = { from: dayOf(window.start), to: window.asOf };
  const filters = [{ by: 'pool' as const, keys: [ref.id] }];
  const report = readCostWithCloud(store, { ...range, by: 'workload', filters, cents: true });
  const { billed = 0, estimated = 0 } = report.rows.find(({ key }) => key === outline.resourceKey)?.cloud ?? {};
  const idleCost =
    billed > 0
      ? {
          amount: billed + estimated,
          note: estimated > 0 ? 'Partly billed, partly estimated' : 'As your cloud billed them',
        }
      : {
          amount: cloudCost,
          note: `${vmTerms.basis === 'left-out' ? 'They are' : 'Estimated'} ${vmBasisWords(vmTerms)}`,
        };
  const users = report.rows.filter(({ key }) => key !== outline.resourceKey);
  return (
    <>
      {use && use.idleDays.length > 0 ? (
        <IdleAndUsed use={use} range={range} cost={idleCost} currency={report.currency} />
      ) : (
        <Notice title="Its idle time is not known.">
          Sync or import compute.instance_pools, or the pool’s settings from the REST API.
        </Notice>
      )}
      <Section
        title="Who uses it"
        description="The workloads that you may see. Their DBUs and VMs count under them, not under the pool."
        actions={<Link href={explorerHref(range, 'workload', { pool: ref.id })}>Explore</Link>}
      >
        {users.length === 0 ? (
          <p className="text-muted">None of their usage names this pool.</p>
        ) : (
          <DataTable
            label="Workloads that use the pool"
            rows={users.slice(0, MOST_USERS)}
            columns={[
              {
                title: users.length > MOST_USERS ? `Workload (${MOST_USERS} of ${users.length})` : 'Workload',
                cell: ({ label }) => label,
                href: ({ key }) => key && workloadHref(key),
                bar: ({ cost }) => cost,
              },
              { title: 'Databricks cost', numeric: true, cell: ({ cost }) => formatMoney(cost, report.currency) },
              {
                title: 'VMs',
                numeric: true,
                secondary: true,
                cell: ({ cloud }) =>
                  cloud.inUse > 0
                    ? `${formatRoughMoney(cloud.inUse, report.currency)}${cloud.billed === 0 ? ', estimated' : cloud.estimated > 0 ? ', partly billed' : ', billed'}`
                    : 'Unknown',
              },
            ]}
          />
        )}
      </Section>
    </>
  );
}

interface IdleProps {
  use: PoolUse;
  range: DayRange;
  cost: { amount: number; note: string };
  currency: string;
}

function IdleAndUsed({ use, range, cost, currency }: IdleProps): ReactNode {
  const { idleDays, usedHours } = use;
  const days = daysIn(range);
  const idleOn = new Map(idleDays.map(({ day, idleHours }) => [day, idleHours]));
  const idle = sum(idleDays, ({ idleHours }) => idleHours);
  const used = usedHours && sum(idleDays, ({ day }) => usedHours[day] ?? 0);
  const fromEvents = idleDays.filter(({ basis }) => basis === 'events').length;
  const method =
    fromEvents === idleDays.length
      ? 'Idle time is from instance events.'
      : `Idle time is ${fromEvents > 0 ? `from instance events on ${formatCount(fromEvents, 'day')}, and otherwise ` : ''}the pool’s minimum, so it may be more.`;
  return (
    <>
      <Stats>
        <Stat
          label="Cost of idle VMs"
          value={cost.amount > 0 || idle === 0 ? formatRoughMoney(cost.amount, currency) : 'Unknown'}
          note={cost.note}
        />
        <Stat
          label="VM time idle"
          value={formatCount(idle, 'hour')}
          note={used !== null && idle > 0 && `${formatPercent(idle / (idle + used))} of its VM time`}
        />
        <Stat label="VM time in use" value={used === null ? 'Unknown' : formatCount(used, 'hour')} />
      </Stats>
      <Section title="Idle against in use" description={`The hours of all its VMs, added up by day. ${method}`}>
        <Chart
          kind="bar"
          stacked
          label="VM hours by day, in use and idle"
          points={days.map(dayLabel)}
          unit={{ suffix: ' hours' }}
          series={[
            {
              name: 'In use',
              values: days.map((day) => usedHours && (usedHours[day] ?? (idleOn.has(day) ? 0 : null))),
            },
            { name: 'Idle', values: days.map((day) => idleOn.get(day) ?? null) },
          ]}
        />
      </Section>
    </>
  );
}
