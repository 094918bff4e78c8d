import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { EmptyState } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import { Stat, Stats } from '@/app/components/stat';
import { View, type PageProps } from '@/app/components/view';
import { readCurrency, readUsageSpan } from '@/db/cost/usage-span';
import { listFixes, type ProvedFix } from '@/db/findings/fixes';
import type { Store } from '@/db/store';
import { listWorkloads } from '@/db/workloads/list-workloads';
import { formatCount, formatNumber, formatRoughMoney } from '@/lib/base/format';
import { sumInCents } from '@/lib/base/money';
import { workloadLabel } from '@/lib/model/subject';
import { formName } from '../clusters/names';
import { NothingLoaded } from '../data/missing-data';
import { FixesTable } from './fixes-table';
import { OwnFixForm } from './own-fix-form';

export const metadata = { title: 'Savings' };

const MOST_CHOICES = 200;

export default async function SavingsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store, viewer } = await requireViewer();
  if (!readUsageSpan(store)) return <NothingLoaded title={metadata.title} />;
  const view = new View('/savings', await searchParams);
  const paging = view.paging();
  const fixes = listFixes(store, { withNoticed: true, assignee: viewer.email });
  const currency = readCurrency(store);
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="What each fix and each change of settings really did, from the bills before and after it: Databricks at list price, plus VMs."
      />
      {fixes.length === 0 ? (
        <Section>
          <EmptyState title="No fix yet">
            A change of settings is noticed by itself, with or without a finding, and is then measured here.{' '}
            <Link href="/actions">Start with the action that is worth most.</Link>
          </EmptyState>
        </Section>
      ) : (
        <>
          <Headlines all={fixes} currency={currency} />
          <Section title="Fixes and changes" actions={<DownloadLinks name="savings" />}>
            <FixesTable fixes={fixes.slice(paging.offset, paging.offset + paging.limit)} currency={currency} />
            <Pager view={view} paging={paging} total={fixes.length} />
          </Section>
        </>
      )}
      <Section
        title="Record a fix of your own"
        description="For one that no setting shows, such as faster code, or to count a noticed change as a fix."
      >
        <OwnFixForm workload={readChoices(store)} />
      </Section>
    </>
  );
}

function Headlines({ all, currency }: { all: ProvedFix[]; currency: string }): ReactNode {
  const proved = all.filter(({ proof }) => 'realised' in proof);
  const fixes = proved.filter(({ origin }) => origin !== 'noticed');
  const promising = fixes.filter(({ origin }) => origin === 'finding');
  const total = (some: ProvedFix[], field: 'promised' | 'realised' | 'netRealised'): string =>
    some.length > 0
      ? formatRoughMoney(
          sumInCents(some, (fix) => fix[field]),
          currency,
        )
      : '–';
  const net = (some: ProvedFix[]): string =>
    some.some((fix) => fix.netRealised !== fix.realised) ? `, ${total(some, 'netRealised')} net` : '';
  const [cheaper, dearer] = ['saved', 'cost-more'].map((outcome) =>
    proved.filter(({ origin, proof }) => origin === 'noticed' && proof.outcome === outcome),
  ) as [ProvedFix[], ProvedFix[]];
  const added = formatRoughMoney(-sumInCents(dearer, ({ realised }) => realised), currency);
  return (
    <Stats>
      <Stat
        label="Realised a month"
        value={total(fixes, 'realised')}
        note={
          fixes.length > 0 ? `From ${formatCount(fixes.length, 'fix', 'fixes')}${net(fixes)}` : 'No fix is measured yet'
        }
      />
      <Stat
        label="Promised a month"
        value={total(promising, 'promised')}
        note={promising.length < fixes.length ? 'For those of them that had a finding' : 'For the same fixes'}
      />
      <Stat
        label="Saved by other changes"
        value={total(cheaper, 'realised')}
        note={`A month${net(cheaper)}, noticed without a finding.${dearer.length > 0 ? ` ${formatCount(dearer.length, 'change')} added ${added}.` : ''}`}
      />
      <Stat
        label="Not measured"
        value={formatNumber(all.length - proved.length)}
        note="Too early, or without the bills for it"
      />
    </Stats>
  );
}

function readChoices(store: Store): { value: string; label: string }[] {
  const query = { ordering: { by: 'cost', descending: true } } as const;
  return listWorkloads(store, query, { limit: MOST_CHOICES, offset: 0 })
    .rows.map((row) => ({ value: row.key, label: `${workloadLabel(row.ref)} (${formName(row)})` }))
    .sort((a, b) => a.label.localeCompare(b.label));
}
