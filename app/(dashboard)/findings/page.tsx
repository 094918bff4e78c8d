import type { ReactNode } from 'react';
import { SelectableList } from '@/app/(dashboard)/findings/life/selectable-list';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { PageHeader } from '@/app/components/page-header';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import { listFindings } from '@/db/findings/list-findings';
import { readNetSavings } from '@/db/findings/net-savings';
import { groupBy } from '@/lib/base/collections';
import { formatCount, formatNumber } from '@/lib/base/format';
import { ruleName } from '@/lib/rules';
import { NEEDS } from '@/lib/rules/engine/needs';
import type { RuleCoverage } from '@/lib/rules/engine/rule-run';
import { analysedPage, type Analysed } from './analysed-page';
import { FindingsTable } from './findings-table';
import { ListFilters, NothingListed } from './list-filters';
import { MinorSwitch, worth } from './minor-switch';
import { foldOverlaps } from './overlaps';
import { listQueryOf } from './query';

export const metadata = { title: 'Findings' };

export default analysedPage('/findings', metadata.title, FindingsPage);

function FindingsPage({ store, viewer, view, analysis, days, currency }: Analysed): ReactNode {
  const query = listQueryOf(view, store, viewer);
  const paging = view.paging();
  const list = listFindings(store, query, paging);
  const minor = listFindings(store, { ...query, minor: true }, { limit: 0, offset: 0 });
  const rows = [...foldOverlaps(list.rows)].map(([first, beneath]) => ({
    key: first.key,
    findings: [first, ...beneath],
  }));
  const total = { count: list.total, paged: list.total > list.rows.length };
  return (
    <>
      <PageHeader
        title="Findings"
        description={`The reasons for each action, from ${days}. Savings cover Databricks and VMs, and never overlap, so they add up.`}
      />
      <ListFilters {...{ store, view, query }} />
      <Section
        title={formatCount(list.total, 'finding') + worth(list, currency)}
        actions={list.total + minor.total > 0 && <DownloadLinks name="findings" view={view} />}
      >
        <SelectableList list="findings" {...{ store, view, query, rows, total }}>
          {list.total > 0 ? (
            <FindingsTable
              label="Findings"
              findings={list.rows}
              currency={currency}
              net={readNetSavings(store)}
              sorting={{ view, ordering: query.ordering }}
            />
          ) : (
            <NothingListed noun="finding" {...{ store, view, query }} />
          )}
        </SelectableList>
        <Pager view={view} paging={paging} total={list.total} />
        <MinorSwitch noun="finding" {...{ view, query, minor, currency }} />
      </Section>
      <CoverageNotice coverage={analysis.coverage} />
    </>
  );
}

/** Says what the rules could not check, so that silence is not taken for health. */
function CoverageNotice({ coverage }: { coverage: RuleCoverage[] }): ReactNode {
  const gaps = coverage.flatMap(({ rule, unchecked }) => unchecked.map((gap) => ({ rule, ...gap })));
  if (gaps.length === 0) return null;
  return (
    <details className="px-1 text-muted">
      <summary>Some checks could not run for lack of data</summary>
      <ul className="ml-5 mt-2 list-disc space-y-1">
        {[...groupBy(gaps, ({ needs }) => needs)].map(([needs, its]) => (
          <li key={needs}>
            <span className="text-ink">{NEEDS[needs].label}</span>: needed by{' '}
            {its.map(({ rule, count }) => `${ruleName(rule)} (${formatNumber(count)} not checked)`).join(', ')}.
          </li>
        ))}
      </ul>
      <p className="mt-2">
        <Link href="/data">See what is loaded</Link>
      </p>
    </details>
  );
}
