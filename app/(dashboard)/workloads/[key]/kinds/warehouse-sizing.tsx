import type { ReactNode } from 'react';
import { Chart } from '@/app/components/charts/chart';
import { dayLabel } from '@/app/components/charts/day-label';
import { DataTable } from '@/app/components/data-table';
import { SelectField, TextField } from '@/app/components/fields';
import { FilterForm } from '@/app/components/filters';
import { BulletList } from '@/app/components/lists';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { Badge } from '@/app/components/tone';
import { View } from '@/app/components/view';
import { readCurrency } from '@/db/cost/usage-span';
import { readNetSavings } from '@/db/findings/net-savings';
import { readFix } from '@/db/fixes/fix-of-finding';
import { readSetting } from '@/db/settings';
import { readAnalysedCatalog } from '@/db/workloads/account-catalog';
import { readWorkloadReport } from '@/db/workloads/read-workload';
import { UserError } from '@/lib/base/errors';
import { capitalised, formatCount, formatMoney, formatNumber, formatPercent } from '@/lib/base/format';
import { roundToCents } from '@/lib/base/money';
import { daysIn, MINUTE } from '@/lib/base/time';
import { vmSavingChecks } from '@/lib/cost/nodes/vm-words';
import { WAREHOUSE_SIZES } from '@/lib/cost/nodes/warehouses';
import { totalOf } from '@/lib/model/charge';
import { limitsOf, RULE_THRESHOLDS } from '@/lib/rules/engine/thresholds';
import { warehouseSize } from '@/lib/rules/warehouse-size';
import { resizeChange } from '@/lib/sizing/warehouse/change';
import { replayWarehouse } from '@/lib/sizing/warehouse/replay';
import { studyWarehouse } from '@/lib/sizing/warehouse/study';
import { typedShape } from '@/lib/sizing/warehouse/trial';
import {
  describeClusters,
  describeQueryTime,
  describeWarehouse,
  OBJECTIONS,
  type WarehouseReplay,
  type WarehouseShape,
  type WarehouseSizingDetail,
} from '@/lib/sizing/warehouse/warehouse-sizing';
import { VERDICTS } from '../../../clusters/names';
import { FixSection } from '../../../findings/[key]/fix-section';
import { moneySentence, netSentence } from '../sizing/sentences';
import type { KindSectionProps } from './props';

const ANCHOR = 'other-sizes';
const FIELDS = ['size', 'minClusters', 'maxClusters'] as const;
const SIZE_OPTIONS = WAREHOUSE_SIZES.map(({ name, cores }) => ({
  value: name,
  label: `${name} (${formatNumber(cores)} cores)`,
}));

type Props = KindSectionProps<'warehouse'>;

/** By column title. */
type Replays = Record<string, WarehouseReplay>;

export function WarehouseSizingSection(props: Props): ReactNode {
  const { store, outline } = props;
  const { warehouseSizing: sizing, vmTerms } = readWorkloadReport(store, outline.key) ?? {};
  if (!sizing) return null;
  const { verdict, reason, current, proposed, detail, monthlySaving } = sizing;
  const currency = readCurrency(store);
  const net = netSentence(readNetSavings(store), { workloadKey: outline.key, saving: monthlySaving }, currency);
  const change = current && proposed && resizeChange(current, proposed);
  return (
    <>
      <Section
        title="Sizing"
        description={reason}
        actions={<Badge tone={VERDICTS[verdict].tone}>{VERDICTS[verdict].name}</Badge>}
      >
        {detail && <Proposal detail={detail} saving={totalOf(monthlySaving)} net={net} currency={currency} />}
        {detail && vmTerms && <p className="text-muted">{vmSavingChecks(vmTerms).join(' ')}</p>}
      </Section>
      {change && (
        <FixSection
          title="Apply the proposed size"
          fix={readFix(store, { subject: outline, workloadKey: outline.key, change })}
        />
      )}
      {detail && <OtherSizes {...props} start={(detail.proposed ?? detail.current).shape} />}
    </>
  );
}

function Proposal({
  detail,
  saving,
  net,
  currency,
}: {
  detail: WarehouseSizingDetail;
  saving: number;
  net: string;
  currency: string;
}): ReactNode {
  const { current, proposed, firstStep, shortage, queries, days, checks } = detail;
  const capped = proposed && saving < savingOf(current, proposed) - 0.005;
  return (
    <>
      <Comparison
        label="Current against proposed"
        replays={{ Current: current, ...(proposed && { Proposed: proposed }) }}
        currency={currency}
      />
      {proposed && (
        <p>
          As the only change, that is {shortage && 'at most '}
          <strong>{moneySentence(saving, currency)}</strong>
          {capped && ', counting no more than it has cost so far'}.{net}{' '}
          {firstStep &&
            `For a gentle first step, go to ${describeWarehouse(firstStep.shape)}, for ${moneySentence(savingOf(current, firstStep), currency)}. Compare a week with the one before, then go on.`}
        </p>
      )}
      <p className="text-muted">
        Replayed on {formatCount(queries, 'query', 'queries')} over {formatCount(days, 'day')}. Each is taken to slow as
        much as its use of cores allows, and none to get faster on a larger warehouse.
      </p>
      {proposed && <BulletList title="Check before applying" items={checks} />}
    </>
  );
}

function OtherSizes({ start, ...props }: Props & { start: WarehouseShape }): ReactNode {
  const { view } = props;
  const typed = Object.fromEntries(FIELDS.map((field) => [field, view.text(field)]));
  const tried = Object.values(typed).some(Boolean);
  const fieldOf = (name: keyof WarehouseShape) => ({ name, defaultValue: typed[name] ?? String(start[name]) });
  return (
    <Section id={ANCHOR} title="Try another size" description="It is replayed against this warehouse’s own queries.">
      <FilterForm view={new View(`${view.path}#${ANCHOR}`, typed)} fields={[...FIELDS]} submit="Try this size">
        <SelectField label="Size" options={SIZE_OPTIONS} {...fieldOf('size')} />
        <TextField label="Fewest clusters" type="number" min={1} required {...fieldOf('minClusters')} />
        <TextField label="Most clusters" type="number" min={1} required {...fieldOf('maxClusters')} />
      </FilterForm>
      {tried && <TrialResult {...props} typed={typed} />}
    </Section>
  );
}

function TrialResult({
  store,
  outline,
  activity,
  window,
  typed,
}: Props & { typed: Parameters<typeof typedShape>[0] }): ReactNode {
  const currency = readCurrency(store);
  const study = studyWarehouse(outline, {
    window,
    activity,
    currency,
    catalog: readAnalysedCatalog(store, window.asOf),
  });
  if ('lacks' in study) return <Notice tone="warn">{study.reason}</Notice>;
  let shape: WarehouseShape;
  try {
    shape = typedShape(typed, study.current);
  } catch (error) {
    if (error instanceof UserError) return <Notice tone="bad">{error.message}</Notice>;
    throw error;
  }
  const limits = limitsOf(warehouseSize, readSetting(store, RULE_THRESHOLDS));
  const [current, trial] = [replayWarehouse(study, study.current, limits), replayWarehouse(study, shape, limits)];
  return (
    <>
      <Notice
        tone={trial.objection ? 'warn' : 'good'}
        title={
          trial.objection
            ? `${capitalised(OBJECTIONS[trial.objection])}.`
            : 'Its queries would have run about as they do today.'
        }
      >
        {describeWarehouse(shape)} costs {moneySentence(savingOf(current, trial), currency)}.
      </Notice>
      <Comparison
        label="Current against your size"
        replays={{ Current: current, 'Your size': trial }}
        currency={currency}
      />
    </>
  );
}

function Comparison({ label, replays, currency }: { label: string; replays: Replays; currency: string }): ReactNode {
  const money = (amount: number): string => formatMoney(roundToCents(amount), currency);
  const rows: { name: string; read(replay: WarehouseReplay): ReactNode }[] = [
    {
      name: 'Size',
      read: ({ shape, cores, memoryGb }) => (
        <>
          {shape.size}
          <span className="block text-xs text-muted">
            {formatNumber(cores)} cores, {formatNumber(memoryGb)} GB
          </span>
        </>
      ),
    },
    { name: 'Clusters', read: ({ shape }) => describeClusters(shape) },
    { name: '95% of queries finish within', read: ({ p95Ms }) => describeQueryTime(p95Ms) },
    { name: 'Slowest query', read: ({ slowestMs }) => describeQueryTime(slowestMs) },
    { name: 'Queries that queue', read: ({ queuedShare }) => formatPercent(queuedShare, 1) },
  ];
  if (Object.values(replays).some(({ monthlyCost }) => monthlyCost.vm > 0)) {
    rows.push(
      { name: 'Databricks, a month', read: ({ monthlyCost }) => money(monthlyCost.dbu) },
      { name: 'Cloud VM estimate', read: ({ monthlyCost }) => money(monthlyCost.vm) },
    );
  }
  return (
    <div className="grid grid-cols-1 gap-x-10 gap-y-5 xl:grid-cols-2">
      <DataTable
        label={label}
        rows={rows}
        columns={[
          { title: 'Part', cell: ({ name }) => name, footer: 'Cost a month' },
          ...Object.entries(replays).map(([title, replay]) => ({
            title,
            cell: (row: (typeof rows)[number]) => row.read(replay),
            footer: money(roundToCents(replay.monthlyCost.dbu) + roundToCents(replay.monthlyCost.vm)),
          })),
        ]}
      />
      <SlowestChart replays={replays} />
    </div>
  );
}

function SlowestChart({ replays }: { replays: Replays }): ReactNode {
  const all = Object.entries(replays);
  const known = all.flatMap(([, { slowestByDay }]) => Object.keys(slowestByDay)).sort();
  const [from, to] = [known[0], known.at(-1)];
  if (!from || !to) return null;
  const days = daysIn({ from, to });
  const [unitMs, suffix] = all.some(([, { slowestMs }]) => slowestMs >= 2 * MINUTE) ? [MINUTE, ' min'] : [1000, ' s'];
  const inUnit = (ms: number | undefined): number | null => (ms === undefined ? null : ms / unitMs);
  return (
    <div className="min-w-0 space-y-2">
      <h3 className="font-medium">Slowest query of each day</h3>
      <Chart
        kind="line"
        label="The slowest query of each day, on each size"
        points={days.map(dayLabel)}
        unit={{ suffix }}
        series={all.map(([name, { slowestByDay }]) => ({ name, values: days.map((day) => inUnit(slowestByDay[day])) }))}
      />
    </div>
  );
}

function savingOf(current: WarehouseReplay, other: WarehouseReplay): number {
  return totalOf(current.monthlyCost) - totalOf(other.monthlyCost);
}
