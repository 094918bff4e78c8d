import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { DownloadLinks } from '@/app/components/download-links';
import { SelectField, TextField } from '@/app/components/fields';
import { FilterForm } from '@/app/components/filters';
import { Link } from '@/app/components/link';
import { EmptyState, Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { CostChange, Stat, Stats } from '@/app/components/stat';
import { View, type PageProps } from '@/app/components/view';
import { chosenStoreOfPage } from '@/app/total/chosen-store';
import { CountingSwitch } from '@/app/total/counting-switch';
import { readPagedCostReport, type CostRow } from '@/db/cost/cost-report';
import { readTagKeys } from '@/db/cost/tag-keys';
import { readTeamNotices } from '@/db/cost/teams';
import { readUsageSpan } from '@/db/cost/usage-span';
import { readSetting } from '@/db/settings';
import { formatMoney, formatNumber } from '@/lib/base/format';
import { isStep, NAMED_DIMENSIONS, titleOf, type Dimension } from '@/lib/cost/dimensions';
import { FISCAL_YEAR } from '@/lib/cost/fiscal-year';
import { totalLabel } from '@/lib/cost/totals';
import { NothingLoaded } from '../data/missing-data';
import { ActiveFilters } from './active-filters';
import { readComparison } from './comparison';
import { CostTable } from './cost-table';
import { dimensionOf, filtersOf, formatRange, rangeOf, secondDimensionOf } from './cost-view';
import { drillDown } from './drill-down';
import { BasisNote, CloudStat } from './headline-stats';
import { PoolVms } from './pool-vms';
import { UnpricedWarning } from './priced';
import { SummaryNotice } from '../data/missing-data';
import { RangeTabs } from './range-picker';
import { readSecondGrouping } from './second-grouping';
import { TrendChart } from './trend-chart';

export const metadata = { title: 'Cost explorer' };

const MOST_TAG_KEYS = 100;

export default async function CostPage({ searchParams }: PageProps): Promise<ReactNode> {
  const access = await requireViewer();
  const view = new View('/cost', await searchParams);
  const store = chosenStoreOfPage(access, view);
  const { counting } = store;
  const span = readUsageSpan(store);
  if (!span) return <NothingLoaded title={metadata.title} />;
  const range = rangeOf(view, span);
  const [by, thenBy] = [dimensionOf(view), secondDimensionOf(view)];
  const query = { ...range, by, filters: filtersOf(view), cents: true };
  const report = readPagedCostReport(store, query);
  const { total, currency } = report;
  const comparison = readComparison(store, query, report);
  const tags = readTagKeys(store, range).slice(0, MOST_TAG_KEYS);
  const dimensions = new Set([
    ...NAMED_DIMENSIONS,
    ...tags.map(({ key }): Dimension => `tag:${key}`),
    by,
    thenBy ?? by,
  ]);
  const options = [...dimensions].map((value) => ({ value, label: titleOf(value) }));
  const second = thenBy && readSecondGrouping(store, { ...query, thenBy });
  // Time is the chart's axis already, so its colours can show the second grouping.
  const charted = isStep(by) && thenBy && !isStep(thenBy) ? { ...query, by: thenBy } : query;
  const narrowed = (rows: [Dimension, CostRow][], next?: Dimension): string =>
    drillDown(view, rows, { range, firstMonth: readSetting(store, FISCAL_YEAR).firstMonth, next });
  return (
    <>
      <PageHeader
        title={metadata.title}
        description={
          <>
            {formatRange(range)}. Choose a row to drill down, or see <Link href="/ai">AI cost by model and user</Link>.
          </>
        }
        actions={<RangeTabs view={view} />}
      />
      <CountingSwitch store={store} view={view} selection={query} />
      <FilterForm view={view} fields={['by', 'thenBy', 'from', 'to', 'range', 'sort']}>
        <SelectField label="Group by" name="by" defaultValue={by} options={options} />
        <SelectField
          label="Then by"
          name="thenBy"
          defaultValue={thenBy ?? ''}
          options={[{ value: '', label: 'Nothing' }, ...options]}
        />
        <TextField label="From" name="from" type="date" defaultValue={range.from} />
        <TextField label="To" name="to" type="date" defaultValue={range.to} />
      </FilterForm>
      <ActiveFilters store={store} view={view} selection={query} />
      <SummaryNotice store={store} range={range} />
      {readTeamNotices(store, query).map((notice) => (
        <Notice key={notice}>{notice}</Notice>
      ))}
      {report.sheet.count === 0 ? (
        <EmptyState title="No usage matches">
          Remove a filter or widen the range. Usage is loaded for{' '}
          {formatRange({ from: span.firstDay, to: span.lastDay })}.
        </EmptyState>
      ) : (
        <>
          <Stats>
            <Stat
              label={totalLabel(counting)}
              value={formatMoney(total.cost, currency)}
              note={
                comparison &&
                comparison.total.before > 0 && (
                  <>
                    <CostChange {...comparison.total} /> against {comparison.label}
                    <BasisNote comparison={comparison} />
                  </>
                )
              }
            />
            {report.discounted && !counting.net && (
              <Stat
                label={totalLabel({ ...counting, net: true })}
                value={formatMoney(total.net, currency)}
                note="After contract discounts"
              />
            )}
            <Stat label="DBUs" value={formatNumber(total.dbus, total.dbus < 1000 ? 2 : 0)} />
            <CloudStat store={store} selection={query} />
          </Stats>
          <UnpricedWarning store={store} selection={query} />
          <Section title="Over time">
            <TrendChart store={store} query={charted} report={readPagedCostReport(store, charted)} />
          </Section>
          <Section
            title={`By ${inSentence(by)}${thenBy ? `, then by ${inSentence(thenBy)}` : ''}`}
            actions={
              <>
                <DownloadLinks name="cost" view={view} />
                <a
                  className="link text-xs"
                  href={view.href({ by: null, thenBy: null, total: null }).replace(view.path, '/download/focus.csv')}
                >
                  Every row, as FOCUS
                </a>
              </>
            }
          >
            {second && 'refusal' in second && <Notice tone="warn">{second.refusal}</Notice>}
            <CostTable
              view={view}
              by={by}
              report={report}
              comparison={comparison}
              counting={counting}
              hrefOf={(row) => narrowed([[by, row]])}
              second={
                thenBy && second && 'rowsOf' in second
                  ? {
                      by: thenBy,
                      rowsOf: second.rowsOf,
                      hrefOf: (outer, row) =>
                        row
                          ? narrowed([
                              [by, outer],
                              [thenBy, row],
                            ])
                          : narrowed([[by, outer]], thenBy),
                    }
                  : undefined
              }
            />
          </Section>
        </>
      )}
      {(by === 'pool' || view.text('pool')) && <PoolVms store={store} view={view} query={{ ...query, by: 'pool' }} />}
    </>
  );
}

function inSentence(by: Dimension): string {
  return by === 'sku' ? 'SKU' : titleOf(by).replace(/^./, (letter) => letter.toLowerCase());
}
