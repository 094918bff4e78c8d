import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { DownloadLinks } from '@/app/components/download-links';
import { SelectField } from '@/app/components/fields';
import { FilterForm, Tabs } from '@/app/components/filters';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { Stat, Stats } from '@/app/components/stat';
import { View, type PageProps } from '@/app/components/view';
import { chosenStoreOfPage, totalParameterOf } from '@/app/total/chosen-store';
import { CountingSwitch } from '@/app/total/counting-switch';
import { readPagedCostReport } from '@/db/cost/cost-report';
import { readTagKeys } from '@/db/cost/tag-keys';
import { readUsageSpan } from '@/db/cost/usage-span';
import { formatMoney, formatPercent } from '@/lib/base/format';
import { readComparison } from '../cost/comparison';
import { CostTable } from '../cost/cost-table';
import { explorerHref, formatRange, rangeOf } from '../cost/cost-view';
import { CloudStat, CostStat } from '../cost/headline-stats';
import { UnpricedWarning } from '../cost/priced';
import { NoUsageInRange, RangeTabs } from '../cost/range-picker';
import { SummaryNotice } from '../data/missing-data';
import { TrendChart } from '../cost/trend-chart';
import { NothingLoaded } from '../data/missing-data';

export const metadata = { title: 'Cost by tag' };

const MOST_TABS = 8;
const USUAL_KEY = 'team';

export default async function TagsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const access = await requireViewer();
  const view = new View('/tags', await searchParams);
  const store = chosenStoreOfPage(access, view);
  const span = readUsageSpan(store);
  if (!span) return <NothingLoaded title={metadata.title} />;
  const range = rangeOf(view, span);
  const inUse = readTagKeys(store, range).map((tag) => tag.key);
  const key =
    view.text('key')?.trim().toLowerCase() || (inUse.includes(USUAL_KEY) ? USUAL_KEY : (inUse[0] ?? USUAL_KEY));
  const keys = inUse.includes(key) ? inUse : [key, ...inUse];
  const by = `tag:${key}` as const;
  const query = { ...range, by, cents: true };
  const report = readPagedCostReport(store, query);
  const { total, currency } = report;
  const comparison = readComparison(store, query, report);
  const untagged = report.sheet.rowsOf([null])[0]?.cost ?? 0;
  return (
    <>
      <PageHeader
        title={metadata.title}
        description={`${formatRange(range)}. Keys match in any letter case.`}
        actions={<RangeTabs view={view} />}
      />
      <CountingSwitch store={store} view={view} selection={range} />
      <SummaryNotice store={store} range={range} />
      {keys.length <= MOST_TABS ? (
        <Tabs
          label="Tag key"
          tabs={keys.map((its) => ({ label: its, href: view.href({ key: its }), current: its === key }))}
        />
      ) : (
        <FilterForm view={view} fields={['key']} submit="Show">
          <SelectField
            label="Tag key"
            name="key"
            defaultValue={key}
            options={keys.map((value) => ({ value, label: value }))}
          />
        </FilterForm>
      )}
      {report.sheet.count === 0 ? (
        <NoUsageInRange />
      ) : (
        <>
          <Stats>
            <CostStat report={report} comparison={comparison} counting={store.counting} />
            {store.counting.cloud && <CloudStat store={store} selection={range} />}
            <Stat
              label={`Without the ${key} tag`}
              value={formatMoney(untagged, currency)}
              note={total.cost > 0 && `${formatPercent(untagged / total.cost, 1)} of the cost`}
              tone={untagged > 0 ? 'warn' : 'neutral'}
            />
            <Stat
              label="Tagged by inheritance"
              value={formatMoney(total.inheritedCost, currency)}
              note="The bill lacks the tag, but its job, pipeline or cluster has it"
            />
          </Stats>
          <UnpricedWarning store={store} selection={range} />
          <Section
            title={`By the ${key} tag`}
            actions={<DownloadLinks name="cost" values={{ ...range, by, ...totalParameterOf(view) }} />}
          >
            <CostTable
              view={view}
              by={by}
              report={report}
              comparison={comparison}
              counting={store.counting}
              hrefOf={(row) => explorerHref(range, 'workload', { [by]: row.key }, view)}
            />
          </Section>
          <Section title="Over time">
            <TrendChart store={store} query={query} report={report} />
          </Section>
        </>
      )}
    </>
  );
}
