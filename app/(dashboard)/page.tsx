import type { ReactNode } from 'react';
import { ExaminedNotice } from '@/app/(dashboard)/coverage/by-product';
import { RisesSection } from '@/app/(dashboard)/overview/rises-section';
import { SavingStat } from '@/app/(dashboard)/overview/saving-stat';
import { ActionSummaries } from '@/app/(dashboard)/review/action-summaries';
import { requireViewer } from '@/app/access/viewer';
import { DownloadLinks } from '@/app/components/download-links';
import { Tabs } from '@/app/components/filters';
import { Link } from '@/app/components/link';
import { EmptyState, Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section, SideBySide } from '@/app/components/section';
import { Stats } from '@/app/components/stat';
import { View, type PageProps } from '@/app/components/view';
import { chosenStoreOfPage, totalParameterOf } from '@/app/total/chosen-store';
import { CountingSwitch } from '@/app/total/counting-switch';
import { readCostReport } from '@/db/cost/cost-report';
import { readJobShare } from '@/db/cost/job-share';
import { readUnpricedUsage } from '@/db/cost/unpriced-usage';
import { readUsageSpan } from '@/db/cost/usage-span';
import { listActions } from '@/db/findings/list-actions';
import { listFindings } from '@/db/findings/list-findings';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import { readWorkspaceNames } from '@/db/ingest/directory';
import { readLeverSavings } from '@/db/reports/lever-savings';
import { actionSummariser } from '@/db/reports/review/summarise-action';
import { readSetting } from '@/db/settings';
import { formatDay, formatMoney, formatNumber } from '@/lib/base/format';
import { addDays } from '@/lib/base/time';
import { lastWholeDay } from '@/lib/cost/periods';
import { totalNameOf } from '@/lib/cost/totals';
import { unpricedNotice } from '@/lib/cost/unpriced-notice';
import { seesEverything, type Role } from '@/lib/model/viewer';
import { limitsOf, RULE_THRESHOLDS } from '@/lib/rules/engine/thresholds';
import { jobShare } from '@/lib/rules/job-share';
import { formatRange } from './cost/cost-view';
import { FirstFinding } from './data/first-finding';
import { FirstRun } from './data/first-run';
import { MetricsNotice, NothingLoaded, SummaryNotice } from './data/missing-data';
import { DailyCostChart } from './overview/daily-cost-chart';
import { JobShareSection, JobShareStat } from './overview/job-share';
import { LeversSection } from './overview/levers-section';
import { NothingOfYours } from './overview/nothing-of-yours';
import { SpendStats } from './overview/spend-stats';

export const metadata = { title: 'Overview' };

const TOP_ACTIONS = 5;
const WHOSE: Partial<Record<Role, string>> = { 'team-lead': 'Your teams, ', owner: 'Your workloads, ' };
const MONTH = { name: null, label: '30 days', length: 30 };
const RANGES = [MONTH, { name: '90', label: '90 days', length: 90 }, { name: 'all', label: 'All', length: null }];

export default async function OverviewPage({ searchParams }: PageProps): Promise<ReactNode> {
  const access = await requireViewer();
  const { viewer } = access;
  const view = new View('/', await searchParams);
  const store = chosenStoreOfPage(access, view);
  const [span, analysis] = [readUsageSpan(store), readLastAnalysis(store)];
  if (!span || !analysis)
    return !seesEverything(store.scope) ? <NothingLoaded title="Overview" /> : <FirstRun access={access} />;

  const range = RANGES.find(({ name }) => name === view.text('range')) ?? MONTH;
  // Ranges count back from the newest usage, so that an old export still shows.
  const start = range.length === null ? span.firstDay : addDays(span.lastDay, 1 - range.length);
  const shown = { from: start > span.firstDay ? start : span.firstDay, to: span.lastDay };
  const report = readCostReport(store, { ...shown, cents: true });
  const { currency } = report;
  const everything = shown.from > span.firstDay && readCostReport(store, { by: 'month', cents: true }).total;
  const unpriced = unpricedNotice(readUnpricedUsage(store, shown));
  const { target } = limitsOf(jobShare, readSetting(store, RULE_THRESHOLDS));
  const share = { days: readJobShare(store, shown), target: target / 100 };
  const all = listFindings(store, {}, { limit: 0, offset: 0 });
  if (!seesEverything(store.scope) && all.total === 0 && readCostReport(store, { by: 'month' }).rows.length === 0) {
    return <NothingOfYours viewer={viewer} />;
  }
  const top = listActions(store, { minor: false }, { limit: TOP_ACTIONS, offset: 0 });
  const levers = readLeverSavings(store);
  const actions = top.rows.map(actionSummariser(store));
  const total = totalNameOf(store.counting);

  return (
    <>
      <PageHeader
        title="Overview"
        description={`${WHOSE[viewer.role] ?? ''}${formatRange(shown)}`}
        actions={
          <Tabs
            label="Range"
            tabs={RANGES.map((its) => ({
              label: its.label,
              href: view.href({ range: its.name }),
              current: its === range,
            }))}
          />
        }
      />
      <CountingSwitch store={store} view={view} selection={shown} />
      {!access.demo && seesEverything(store.scope) && actions[0] && (
        <FirstFinding store={store} action={actions[0]} total={total} currency={currency} />
      )}
      <Stats>
        <SpendStats store={store} report={report} shown={shown} />
        <JobShareStat {...share} />
        <SavingStat store={store} levers={levers} actions={top.total} currency={currency} />
      </Stats>
      {unpriced && <Notice tone="warn">{unpriced}</Notice>}
      <SummaryNotice store={store} range={shown} />
      {seesEverything(store.scope) && <MetricsNotice store={store} />}
      <Section
        title="Spend by day"
        description={
          everything &&
          `In all since ${formatDay(span.firstDay)}: ${formatMoney(everything.cost, currency)} for ${formatNumber(everything.dbus, 2)} DBU.`
        }
        actions={
          <Link href={new View('/cost', {}).href({ by: 'product', ...shown, ...totalParameterOf(view) })}>
            Where it goes
          </Link>
        }
      >
        <DailyCostChart
          report={report}
          range={shown}
          lastCompleteDay={lastWholeDay(span.newestEnd)}
          counting={store.counting}
        />
      </Section>
      <Section
        title={all.monthlySaving > 0 ? 'Top savings' : 'Actions'}
        actions={
          <>
            <Link href="/actions" className="link mr-2">
              All actions
            </Link>
            {top.total > 0 && <DownloadLinks name="actions" />}
          </>
        }
      >
        {top.total > 0 ? (
          <ActionSummaries label="Top savings" {...{ actions, currency, total }} />
        ) : (
          <EmptyState title="Nothing worth fixing was found">The rules run again after each sync or import.</EmptyState>
        )}
      </Section>
      <RisesSection store={store} currency={currency} />
      <ExaminedNotice store={store} />
      <SideBySide>
        <LeversSection levers={levers} currency={currency} net={store.counting.net} />
        <JobShareSection {...share} workspaceNames={readWorkspaceNames(store)} />
      </SideBySide>
    </>
  );
}
