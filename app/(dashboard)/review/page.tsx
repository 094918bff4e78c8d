import type { ReactNode } from 'react';
import { CloudPartsStat } from '@/app/(dashboard)/cost/headline-stats';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section, SideBySide } from '@/app/components/section';
import { CostChange, Stat, Stats } from '@/app/components/stat';
import { View, type PageProps } from '@/app/components/view';
import { chosenStoreOfPage } from '@/app/total/chosen-store';
import { CountingSwitch } from '@/app/total/counting-switch';
import { readUsageSpan } from '@/db/cost/usage-span';
import { readLatestWeek, readReview } from '@/db/reports/review/read-review';
import { countedAs } from '@/db/scope';
import { formatMoney, formatPercent, formatRoughMoney, formatTime } from '@/lib/base/format';
import { addWeeks } from '@/lib/base/time';
import { allAnomalies } from '@/lib/cost/budgets/unusual-days';
import { totalLabel, TOTALS } from '@/lib/cost/totals';
import { seesEverything } from '@/lib/model/viewer';
import { realisedIn, type ShownReview } from '@/lib/reports/review/review';
import {
  caveatsOf,
  describeLaterBudgets,
  describeMonth,
  describeRecorded,
  describeUnusualBasis,
  UNKNOWN_WORK_NOTE,
} from '@/lib/reports/review/review-words';
import { AnomalyList } from '../budgets/anomaly-list';
import { BudgetsTable } from '../budgets/budgets-table';
import { formatRange } from '../cost/cost-view';
import { NothingLoaded } from '../data/missing-data';
import { FixesTable } from '../savings/fixes-table';
import { issueWeek } from './actions';
import { downloadValues } from './download-values';
import { NextReviewForm } from './next-review-form';
import { ChangeSection, TrendSection } from './spend-sections';
import { ActionsSection, FindingsSection, StagesSection } from './work-sections';

export const metadata = { title: 'Weekly review' };

export default async function ReviewPage({ searchParams }: PageProps): Promise<ReactNode> {
  const access = await requireViewer('team-lead');
  const view = new View('/review', await searchParams);
  const store = chosenStoreOfPage(access, view);
  const span = readUsageSpan(store);
  if (!span) return <NothingLoaded title={metadata.title} />;
  const review = readReview(store, Date.now(), view.day('week'));
  const { from, to, currency, issuedAt, savings } = review;
  const known = review.workUntil !== null;
  const step = (weeks: number, label: string): ReactNode => (
    <Link href={view.href({ week: addWeeks(review, weeks).from })} className="button">
      {label}
    </Link>
  );
  return (
    <>
      <PageHeader
        title={metadata.title}
        description={`${formatRange(review)}. ${issuedAt ? `As issued on ${formatTime(issuedAt)}.` : !seesEverything(store.scope) ? 'For your teams, with findings as they stand now.' : 'A draft, which follows the data until it is issued.'}`}
        actions={
          <>
            {from > span.firstDay && step(-1, '← Week before')}
            {to < span.lastDay && step(1, 'Week after →')}
            {review.complete && !issuedAt && seesEverything(store.scope) && (
              <ActionForm
                action={issueWeek}
                submit="Issue the review"
                values={{ week: from }}
                confirm="An issued review no longer changes. Issue it?"
              />
            )}
          </>
        }
      />
      <CountingSwitch store={countedAs(store, TOTALS[review.total])} view={view} />
      {caveatsOf(review).map((caveat) => (
        <Notice key={caveat} tone="warn">
          {caveat}
        </Notice>
      ))}
      <Headlines review={review} scoped={!seesEverything(store.scope)} />
      {known ? (
        <ActionsSection review={review}>
          {seesEverything(store.scope) && from >= readLatestWeek(store, Date.now()).from && (
            <NextReviewForm store={store} review={review} />
          )}
        </ActionsSection>
      ) : (
        <Notice>
          {UNKNOWN_WORK_NOTE} See <Link href="/actions">today’s actions</Link>, or{' '}
          <Link href="/savings">every fix with its day</Link>.
        </Notice>
      )}
      <ChangeSection review={review} view={view} />
      {known ? (
        <SideBySide>
          <TrendSection review={review} />
          <StagesSection review={review} />
        </SideBySide>
      ) : (
        <TrendSection review={review} />
      )}
      <Section
        title="Budgets"
        description={describeMonth(review).join(' ')}
        actions={review.budgets.length > 0 && <DownloadLinks name="review-budgets" values={downloadValues(review)} />}
      >
        {review.budgets.length > 0 ? (
          <BudgetsTable budgets={review.budgets} currency={currency} />
        ) : (
          <p className="text-muted">
            {issuedAt
              ? 'No budget was set when this review was issued.'
              : review.monthToDate
                ? 'No budget is set.'
                : 'No whole day of this week is loaded to hold a budget against.'}{' '}
            {seesEverything(store.scope) && <Link href="/budgets">See the budgets.</Link>}
          </p>
        )}
        <p className="text-muted empty:hidden">{describeLaterBudgets(review).join(' ')}</p>
      </Section>
      <Section title="Unusual days" description={describeUnusualBasis(review).join(' ')}>
        <AnomalyList anomalies={allAnomalies(review)} currency={currency} />
      </Section>
      {known && <FindingsSection review={review} />}
      {known && (
        <Section
          title="Savings realised"
          description={`The fixes of the last five weeks, against the bills before and after them.${TOTALS[review.total].net ? ' The last column is net of discounts, and the others are at list price.' : ''}`}
          actions={savings.fixes.length > 0 && <DownloadLinks name="review-savings" values={downloadValues(review)} />}
        >
          {savings.fixes.length > 0 ? (
            <FixesTable
              fixes={savings.fixes.map((fix) => ({ ...fix, realised: realisedIn(review, fix) }))}
              currency={currency}
            />
          ) : (
            <p className="text-muted">None yet.</p>
          )}
        </Section>
      )}
    </>
  );
}

function Headlines({ review, scoped }: { review: ShownReview; scoped: boolean }): ReactNode {
  const { cost, previousCost, change, cloud, currency, savings, trends, comparedUntil, to } = review;
  const counting = TOTALS[review.total];
  const measured = savings.realised !== 0 || savings.promised !== 0;
  const comparable = (review.complete || comparedUntil !== to) && review.previousComplete;
  const share = (label: string, field: 'jobShare' | 'idleShare', meaning: string): ReactNode => {
    const [before, now] = [trends.at(-2)?.[field] ?? null, trends.at(-1)?.[field] ?? null];
    return (
      <Stat
        label={label}
        value={now === null ? 'No data' : formatPercent(now)}
        note={
          <>
            {meaning}
            {before !== null && <span className="block">{formatPercent(before)} the week before</span>}
          </>
        }
      />
    );
  };
  return (
    <Stats>
      <Stat
        label={totalLabel(counting)}
        value={formatMoney(cost, currency)}
        note={
          comparable &&
          previousCost > 0 && (
            <>
              <CostChange now={previousCost + change.total} before={previousCost} /> on{' '}
              {comparedUntil === to ? 'the week before' : 'the same days of the week before'}
              {!!change.basis && ', in part because of billed against estimated cloud'}
            </>
          )
        }
      />
      {cloud && <CloudPartsStat parts={cloud} currency={currency} counted={counting.cloud} />}
      {share('Job share', 'jobShare', 'Of job and interactive DBUs')}
      {!scoped && share('Idle share', 'idleShare', 'Of all-purpose clusters’ uptime')}
      <Stat
        label={counting.net ? 'Realised a month, net' : 'Realised a month'}
        value={measured ? formatRoughMoney(realisedIn(review, savings), currency) : '–'}
        note={
          measured
            ? (describeRecorded(review) ??
              `Against ${formatRoughMoney(savings.promised, currency)} promised${counting.net ? ' at list price' : ''}`)
            : review.workUntil === null
              ? 'Not known for this week'
              : 'No fix is measured yet'
        }
      />
    </Stats>
  );
}
