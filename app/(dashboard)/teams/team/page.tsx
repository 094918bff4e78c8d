import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { EmptyState, Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { CostChange, Stat, Stats } from '@/app/components/stat';
import { View, type PageProps } from '@/app/components/view';
import { chosenStore } from '@/app/total/chosen-store';
import { readPagedCostReport } from '@/db/cost/cost-report';
import { readTeamMovement } from '@/db/cost/team-movement';
import { readUsageSpan } from '@/db/cost/usage-span';
import { readTeamFindings } from '@/db/findings/team-findings';
import { readSetting } from '@/db/settings';
import { sum } from '@/lib/base/collections';
import { formatCount, formatMoney, formatRoughMoney } from '@/lib/base/format';
import { daysOfMonth, formatMonth } from '@/lib/base/time';
import { labelWithout } from '@/lib/cost/dimensions';
import { lastWholeDay } from '@/lib/cost/periods';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { CostTable } from '../../cost/cost-table';
import { explorerHref, formatRange, monthOfView } from '../../cost/cost-view';
import { MonthPicker } from '../../cost/month-picker';
import { UnpricedWarning } from '../../cost/priced';
import { TrendChart } from '../../cost/trend-chart';
import { NothingLoaded } from '../../data/missing-data';
import { Movement } from './movement';
import { StatementSection } from './statement';
import { TeamFindings } from './team-findings';
import { teamOf } from './team-of';

export const metadata = { title: 'Team' };

/** The team is a parameter, not part of the path, since its name may be any text. */
export default async function TeamPage({ searchParams }: PageProps): Promise<ReactNode> {
  const access = await requireViewer('team-lead');
  const { store } = access;
  const view = new View('/teams/team', await searchParams);
  const team = teamOf(store, view);
  const title = team ?? labelWithout('team');
  const span = readUsageSpan(store);
  if (!span) return <NothingLoaded title={title} />;
  const month = monthOfView(view, span);
  const range = daysOfMonth(month);
  const query = { ...range, by: 'workload' as const, filters: [{ by: 'team' as const, keys: [team] }], cents: true };
  const report = readPagedCostReport(store, query);
  const { total, currency, discounted } = report;
  const movement = readTeamMovement(store, team, range);
  const findings = readTeamFindings(store, team);
  const isShared = readSetting(store, TEAM_SETTINGS).splits.some(({ from }) => from === team);
  const soFar = range.to > lastWholeDay(span.newestEnd) ? ' so far' : '';
  const hrefOf = ({ key }: { key: string | null }) => explorerHref(range, 'sku', { team, workload: key });
  const saving = sum(findings, ({ monthlySaving }) => monthlySaving);
  return (
    <>
      <PageHeader
        title={title}
        parent={{ href: '/teams', label: 'Teams' }}
        actions={<MonthPicker view={view} span={span} month={month} />}
      />
      {isShared && (
        <Notice>
          This is shared cost. It ran up{' '}
          {formatMoney(readPagedCostReport(store, { ...query, unshared: true }).total.cost, currency)} at list price in{' '}
          {formatMonth(month)}; what other teams bear is on their statements.
        </Notice>
      )}
      <Stats>
        <Stat
          label={`${formatMonth(month)}${soFar}, list`}
          value={range.from > span.lastDay || range.to < span.firstDay ? 'No data' : formatMoney(total.cost, currency)}
          note={discounted && `${formatMoney(total.net, currency)} net`}
        />
        <Stat
          label="Against the month before"
          value={
            movement && movement.before.cost > 0 ? (
              <CostChange now={movement.now.cost} before={movement.before.cost} />
            ) : (
              'No comparison'
            )
          }
          note={
            movement &&
            [movement.now, movement.before].map((days) => (
              <span key={days.from} className="block">
                {formatRange(days)}: {formatMoney(days.cost, currency)}
              </span>
            ))
          }
        />
        <Stat
          label="Could save a month"
          value={saving > 0 ? formatRoughMoney(saving, currency) : '–'}
          tone={saving > 0 ? 'good' : 'neutral'}
          note={`${formatCount(findings.length, 'open finding')}${saving > 0 ? ', VMs included' : ''}`}
        />
      </Stats>
      <UnpricedWarning store={store} selection={query} />
      <StatementSection store={chosenStore(access, view)} view={view} team={team} month={month} />
      {report.sheet.count === 0 ? (
        <EmptyState title={`No cost in ${formatMonth(month)}`}>Choose another month or team.</EmptyState>
      ) : (
        <>
          <Section
            title="What moved"
            description="The largest changes in list cost."
            actions={movement && <DownloadLinks name="team-changes" view={view} />}
          >
            <Movement movement={movement} currency={currency} hrefOf={hrefOf} />
          </Section>

          <Section
            title="Workloads"
            actions={<DownloadLinks name="cost" values={{ ...range, by: 'workload', team: team ?? '' }} />}
          >
            <TrendChart store={store} query={query} report={report} />
            <CostTable view={view} by="workload" report={report} hrefOf={hrefOf} />
          </Section>
        </>
      )}
      <Section
        title="Open findings"
        description={
          <>
            As of the latest analysis, whichever month is shown.{' '}
            {team !== null && findings.length > 0 && (
              <Link href={new View('/findings', { team }).href()}>See them all</Link>
            )}
          </>
        }
        actions={findings.length > 0 && <DownloadLinks name="team-findings" view={view} />}
      >
        <TeamFindings findings={findings} currency={currency} />
      </Section>
    </>
  );
}
