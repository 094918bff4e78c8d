import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { Chart } from '@/app/components/charts/chart';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { Stat, Stats } from '@/app/components/stat';
import { View, type PageProps } from '@/app/components/view';
import { chosenStoreOfPage, totalParameterOf } from '@/app/total/chosen-store';
import { CountingSwitch } from '@/app/total/counting-switch';
import { readPagedCostReport } from '@/db/cost/cost-report';
import { readCoverage, type Covered } from '@/db/cost/tag-coverage';
import { readUsageSpan } from '@/db/cost/usage-span';
import { formatMoney, formatPercent } from '@/lib/base/format';
import { suggestMerges } from '@/lib/cost/teams/merges';
import { hasRole, seesEverything } from '@/lib/model/viewer';
import { readComparison } from '../cost/comparison';
import { CostTable } from '../cost/cost-table';
import { axisOf, explorerHref, formatRange, rangeOf } from '../cost/cost-view';
import { CloudStat, CostStat } from '../cost/headline-stats';
import { UnpricedWarning } from '../cost/priced';
import { NoUsageInRange, RangeTabs } from '../cost/range-picker';
import { NothingLoaded } from '../data/missing-data';

export const metadata = { title: 'Teams' };

export default async function TeamsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const access = await requireViewer('team-lead');
  const { viewer } = access;
  const view = new View('/teams', await searchParams);
  const store = chosenStoreOfPage(access, view);
  const { counting } = store;
  const span = readUsageSpan(store);
  if (!span) return <NothingLoaded title={metadata.title} />;
  const range = rangeOf(view, span);
  const query = { ...range, by: 'team' as const, cents: true };
  const report = readPagedCostReport(store, query);
  const { total, currency } = report;
  const comparison = readComparison(store, query, report);
  const coverage = readCoverage(store, range);
  const gap = (label: string, { costWithout }: Covered, href?: string) => (
    <Stat
      label={label}
      value={formatMoney(costWithout, currency)}
      note={
        <>
          {total.cost > 0 && `${formatPercent(costWithout / total.cost, 1)} of the cost. `}
          {href && costWithout > 0 && <Link href={href}>See&nbsp;where</Link>}
        </>
      }
    />
  );
  const costByValue = new Map(report.sheet.rows().flatMap(({ key, cost }) => (key === null ? [] : [[key, cost]])));
  const [variant] = suggestMerges([{ key: 'team', cost: total.cost, costByValue }]);
  const totalParameter = totalParameterOf(view);
  return (
    <>
      <PageHeader
        title={metadata.title}
        description={
          <>
            {formatRange(range)}.{' '}
            {hasRole(viewer, 'admin') && <Link href="/settings/teams">Edit teams and their rules</Link>}
          </>
        }
        actions={<RangeTabs view={view} />}
      />
      <CountingSwitch store={store} view={view} selection={range} />
      {report.sheet.count === 0 ? (
        <NoUsageInRange />
      ) : (
        <>
          <Stats>
            <CostStat report={report} comparison={comparison} counting={counting} />
            {counting.cloud && <CloudStat store={store} selection={range} />}
            {seesEverything(store.scope) &&
              gap(
                'No team',
                coverage.team,
                report.sheet.rowsOf([null]).length > 0
                  ? explorerHref(range, 'workload', { team: null }, view)
                  : undefined,
              )}
            {gap('No owner', coverage.owner, explorerHref(range, 'workload', { owner: null }, view))}
            {!counting.cloud && gap('No tag at all', coverage.tag)}
          </Stats>
          <UnpricedWarning store={store} selection={range} />
          {variant && hasRole(viewer, 'admin') && (
            <Notice tone="accent">
              “{variant.from}” and “{variant.into}” look like one team.{' '}
              <Link href="/settings/teams#spellings">Merge spellings</Link>
            </Notice>
          )}
          <Section
            title="By team"
            description="Choose a team for its workloads, findings and statement."
            actions={<DownloadLinks name="cost" values={{ ...range, by: 'team', ...totalParameter }} />}
          >
            <CostTable
              view={view}
              by="team"
              report={report}
              comparison={comparison}
              counting={counting}
              hrefOf={({ key }) => new View('/teams/team', { name: key ?? '', ...range, ...totalParameter }).href()}
            />
          </Section>
          <Section title="Cost that can be traced" description="As a share of the cost, before shared cost is split.">
            <Chart
              kind={coverage.periods.length > 1 ? 'line' : 'bar'}
              label="The share of cost with a team, an owner and a tag"
              points={axisOf(coverage)}
              series={[
                { name: 'Has a team', values: coverage.team.shares },
                { name: 'Has an owner', values: coverage.owner.shares },
                { name: 'Has any tag', values: coverage.tag.shares },
              ]}
              unit="percent"
              short
            />
          </Section>
        </>
      )}
    </>
  );
}
