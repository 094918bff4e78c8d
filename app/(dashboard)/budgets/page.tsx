import type { ReactNode } from 'react';
import { requireViewer, type Access } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import type { Column } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { EmptyState } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { View, type PageProps } from '@/app/components/view';
import { chosenStoreOfPage } from '@/app/total/chosen-store';
import { CountingSwitch } from '@/app/total/counting-switch';
import { readAudience } from '@/db/alerts/audience';
import { readStaleness } from '@/db/alerts/troubles';
import { readBudgetStatuses } from '@/db/cost/budgets';
import { readAnomalies } from '@/db/cost/unusual-days';
import { readCurrency } from '@/db/cost/usage-span';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import type { BudgetStatus } from '@/lib/cost/budgets/budget';
import { allAnomalies } from '@/lib/cost/budgets/unusual-days';
import { hasRole, seesEverything } from '@/lib/model/viewer';
import { NothingLoaded } from '../data/missing-data';
import { removeBudget } from './actions';
import { AnomalyList } from './anomaly-list';
import { BudgetForm } from './budget-form';
import { BudgetsTable } from './budgets-table';
import { PeriodForecasts } from './period-forecasts';
import { StaleNotice } from './stale-notice';

export const metadata = { title: 'Budgets' };

export default async function BudgetsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const access = await requireViewer('team-lead');
  const { store, viewer } = access;
  const view = new View('/budgets', await searchParams);
  const mayChange = hasRole(viewer, 'finops');
  const days = readLastAnalysis(store)?.days;
  if (!days) return <NothingLoaded title={metadata.title} />;
  const chosen = chosenStoreOfPage(access, view);
  const currency = readCurrency(store);
  const budgets = readBudgetStatuses(store, days.to);
  const stale = readStaleness(store, Date.now()) !== null;
  return (
    <>
      <PageHeader title={metadata.title} description="Where spend is heading, and how that compares with the plan." />
      <CountingSwitch store={chosen} view={view} />
      {stale && <StaleNotice asOf={days.to} />}
      <PeriodForecasts store={chosen} asOf={days.to} />
      <Section
        title="Each budget"
        description={budgets.length > 0 && 'A budget counts what it says, whichever total is chosen above.'}
        actions={budgets.length > 0 && <DownloadLinks name="budgets" />}
      >
        {budgets.length === 0 ? (
          <EmptyState title="No budgets">
            {mayChange
              ? 'Add one below, to be told when spend nears it or heads past it.'
              : 'A FinOps analyst can set one for your team.'}
          </EmptyState>
        ) : (
          <BudgetsTable
            {...{ budgets, currency, stale }}
            noteOn={readersInWords(access)}
            more={mayChange ? [actionsColumn(view)] : []}
          />
        )}
      </Section>
      {mayChange && <BudgetForm store={store} view={view} />}
      <Section
        title="Unusual days"
        description="In the last 30 days, Databricks’ charge at list price: in all, for each team and for each large workload. Weekdays are compared with weekdays, and weekends with weekends."
      >
        <AnomalyList anomalies={allAnomalies(readAnomalies(store, days))} currency={currency} />
      </Section>
    </>
  );
}

/** Who would really be told, without leavers and those who have unsubscribed. A lead, like the demo, has no list of users. */
function readersInWords({ store, demo }: Access): (budget: BudgetStatus) => string {
  if (demo || !seesEverything(store.scope))
    return ({ recipients }) => `Alerts go to ${recipients.join(', ') || 'the team’s contact, or else the admins'}.`;
  const { book } = readAudience(store, process.env, Date.now());
  return (budget) => {
    const readers = book.budgetReaders(budget).filter((address) => book.wants(address, 'budget'));
    return `Alerts go to ${readers.join(', ') || 'nobody'}.`;
  };
}

function actionsColumn(view: View): Column<BudgetStatus> {
  return {
    title: 'Actions',
    numeric: true,
    folds: true,
    cell: ({ id, name }) => (
      <div className="flex items-center gap-2 md:justify-end print:hidden">
        <Link href={`${view.href({ edit: id })}#form`} className="button" aria-label={`Edit ${name}`}>
          Edit
        </Link>
        <ActionForm action={removeBudget} submit="Remove" look="plain" values={{ id, name }} />
      </div>
    ),
  };
}
