import type { ReactNode } from 'react';
import { BasisNote, CloudStat } from '@/app/(dashboard)/cost/headline-stats';
import { requireViewer } from '@/app/access/viewer';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { EmptyState, Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { CostChange, Stat, Stats } from '@/app/components/stat';
import { View, type PageProps } from '@/app/components/view';
import { chosenStoreOfPage, totalParameterOf } from '@/app/total/chosen-store';
import { CountingSwitch } from '@/app/total/counting-switch';
import { readPagedCostReport } from '@/db/cost/cost-report';
import { readTeamMovement } from '@/db/cost/team-movement';
import { isSharedOut, readTeamNotices } from '@/db/cost/teams';
import { readUsageSpan } from '@/db/cost/usage-span';
import { readTeamFindings } from '@/db/findings/team-findings';
import { readTeamDirectory } from '@/db/team-directory';
import { sum } from '@/lib/base/collections';
import { formatCount, formatMoney, formatRoughMoney } from '@/lib/base/format';
import { daysOfMonth, formatMonth, monthOf } from '@/lib/base/time';
import { labelWithout } from '@/lib/cost/dimensions';
import { lastWholeDay } from '@/lib/cost/periods';
import { totalInWords } from '@/lib/cost/totals';
import { CostTable } from '../../cost/cost-table';
import { explorerHref, formatRange } from '../../cost/cost-view';
import { MonthPicker } from '../../cost/month-picker';
import { UnpricedWarning } from '../../cost/priced';
import { TrendChart } from '../../cost/trend-chart';
import { NothingLoaded } from '../../data/missing-data';
import { Movement } from './movement';
import { StatementSection } from './statement';
import { TeamFindings } from './team-findings';
import { teamOf, teamRangeOf } from './team-of';

export const metadata = { title: 'Team' };

/** The team is a parameter, not part of the path, since its name may be any text. */
export default async function TeamPage({ searchParams }: PageProps): Promise<ReactNode> {
  const access = await requireViewer('team-lead');
  const view = new View('/teams/team', await searchParams);
  const store = chosenStoreOfPage(access, view);
  const { counting } = store;
  const team = teamOf(store, view);
  const title = team ?? labelWithout('team');
  const span = readUsageSpan(store);
  if (!span) return <NothingLoaded title={title} />;
  const range = teamRangeOf(view, span);
  const month = view.text('month') ? monthOf(range.from) : monthOf(range.to < span.lastDay ? range.to : span.lastDay);
  const isMonth = range.from === daysOfMonth(month).from && range.to === daysOfMonth(month).to;
  const period = isMonth ? formatMonth(month) : formatRange(range);
  const query = { ...range, by: 'workload' as const, filters: [{ by: 'team' as const, keys: [team] }], cents: true };
  const report = readPagedCostReport(store, query);
  const isShared = isSharedOut(store, team);
  // A shared team keeps its findings, so the cost beside their saving is what it ran up.
  const headline = { ...query, unshared: isShared };
  const { total, currency, discounted } = isShared ? readPagedCostReport(store, headline) : report;
  const movement = readTeamMovement(store, team, range);
  const findings = readTeamFindings(store, team);
  const costCentre = team && readTeamDirectory(store).find(team).costCentre;
  const notices = readTeamNotices(store, {
    filters: [{ by: 'team', keys: [view.text('name') ?? null] }],
    unshared: isShared,
  });
  const soFar = isMonth && range.to > lastWholeDay(span.newestEnd) ? ' so far' : '';
  const hrefOf = ({ key }: { key: string | null }) => explorerHref(range, 'sku', { team, workload: key }, view);
  const saving = sum(findings, ({ monthlySaving }) => monthlySaving);
  const netSaving = discounted && sum(findings, ({ netMonthlySaving }) => netMonthlySaving ?? 0);
  const shownSaving = counting.net && netSaving !== false ? netSaving : saving;
  const netNote = netSaving && !counting.net && saving > 0 ? `. ${formatRoughMoney(netSaving, currency)} net` : '';
  return (
    <>
      <PageHeader
        title={title}
        description={`${period}.${costCentre ? ` Cost centre ${costCentre}.` : ''}`}
        parent={{ href: '/teams', label: 'Teams' }}
        actions={
          <>
            {!isMonth && <Link href={view.href({ month, from: null, to: null })}>Show {formatMonth(month)}</Link>}
            {isMonth && <MonthPicker view={view} span={span} month={month} />}
          </>
        }
      />
      {notices.map((notice) => (
        <Notice key={notice} tone="warn">
          {notice}
        </Notice>
      ))}
      <CountingSwitch store={store} view={view} selection={headline} />
      {isShared && (
        <Notice>
          This is shared cost. It ran up {formatMoney(total.cost, currency)} {totalInWords(counting)} in these days;
          what other teams bear is on their statements.
        </Notice>
      )}
      <Stats>
        <Stat
          label={`${period}${soFar}, ${counting.net ? 'net' : 'list'}${isShared ? ', before sharing' : ''}`}
          value={range.from > span.lastDay || range.to < span.firstDay ? 'No data' : formatMoney(total.cost, currency)}
          note={discounted && !counting.net && `${formatMoney(total.net, currency)} net`}
        />
        <CloudStat store={store} selection={headline} />
        <Stat
          label="Against the period before"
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
                {days === movement.before && <BasisNote comparison={movement} />}
              </span>
            ))
          }
        />
        <Stat
          label={`Could save a month${counting.net ? ', net' : ''}`}
          value={saving > 0 ? formatRoughMoney(shownSaving, currency) : '–'}
          tone={saving > 0 ? 'good' : 'neutral'}
          note={`${formatCount(findings.length, 'open finding')}${saving > 0 ? ', VMs included' : ''}${netNote}`}
        />
      </Stats>
      <UnpricedWarning store={store} selection={query} />
      <StatementSection store={store} view={view} team={team} month={month} />
      {report.sheet.count === 0 ? (
        total.cost === 0 && <EmptyState title={`No cost in ${period}`}>Choose another month or team.</EmptyState>
      ) : (
        <>
          <Section
            title="What moved"
            description={`The largest changes, ${totalInWords(counting)}.`}
            actions={movement && <DownloadLinks name="team-changes" view={view} />}
          >
            <Movement movement={movement} currency={currency} hrefOf={hrefOf} />
          </Section>

          <Section
            title="Workloads"
            actions={
              <DownloadLinks
                name="cost"
                values={{ ...range, by: 'workload', team: team ?? '', ...totalParameterOf(view) }}
              />
            }
          >
            <TrendChart store={store} query={query} report={report} />
            <CostTable view={view} by="workload" report={report} counting={counting} hrefOf={hrefOf} />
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
