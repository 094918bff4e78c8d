import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { CodeBlock } from '@/app/components/code-block';
import { DataTable } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { Badge } from '@/app/components/tone';
import { bestAddition, readShownCoverage } from '@/db/findings/cost-coverage';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import { readLoadedTables } from '@/db/ingest/imports';
import { sum } from '@/lib/base/collections';
import { formatNumber, formatRoughMoney } from '@/lib/base/format';
import { grantsFor } from '@/lib/ingest/databricks/grants';
import { ruleName, ruleOf } from '@/lib/rules';
import { NEEDS, type Need, type NeededData } from '@/lib/rules/engine/needs';
import type { RuleCoverage } from '@/lib/rules/engine/rule-run';
import { NothingLoaded, SummaryNotice } from '../data/missing-data';
import { ByProduct } from './by-product';

export const metadata = { title: 'Coverage' };

export default async function CoveragePage(): Promise<ReactNode> {
  const { store } = await requireViewer('finops');
  const coverage = readLastAnalysis(store)?.coverage;
  if (!coverage) return <NothingLoaded title={metadata.title} />;
  const byMoney = readShownCoverage(store);
  const empty = new Set(readLoadedTables(store).flatMap(({ table, rows }) => (rows === 0 ? [table] : [])));
  const gaps = new Map(byMoney?.gaps.map(({ need, cost }) => [need, formatRoughMoney(cost, byMoney.currency)]));
  const lacking = [
    ...new Set([...gaps.keys(), ...coverage.flatMap(({ unchecked }) => unchecked.map(({ needs }) => needs))]),
  ];
  const toLoad = [...new Set(lacking.flatMap((need): string[] => NEEDS[need].tables))].filter((table) =>
    empty.has(table),
  );
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="A rule that lacks its data reports nothing. So all is well only where it could check."
      />
      <SummaryNotice store={store} />
      {byMoney && <ByProduct coverage={byMoney} addition={bestAddition(store, byMoney)} />}
      {lacking.length > 0 && <Remedies lacking={lacking} gaps={gaps} toLoad={toLoad} />}
      <Section title="What each rule checked" actions={<DownloadLinks name="coverage" />}>
        <DataTable<RuleCoverage>
          label="What each rule checked"
          rows={coverage}
          columns={[
            { title: 'Rule', cell: ({ rule }) => ruleName(rule), href: ({ rule }) => `/findings?rule=${rule}` },
            {
              title: 'Looks for',
              secondary: true,
              cell: ({ rule }) => <span className="text-muted">{ruleOf(rule)?.looksFor}</span>,
            },
            { title: 'Checked', numeric: true, secondary: true, cell: ({ checked }) => formatNumber(checked) },
            {
              title: 'Not checked',
              numeric: true,
              cell: ({ unchecked }) => formatNumber(sum(unchecked, ({ count }) => count)),
            },
            { title: 'What it lacks', cell: (row) => <Lacks coverage={row} /> },
          ]}
        />
      </Section>
    </>
  );
}

function Lacks({ coverage: { checked, unchecked } }: { coverage: RuleCoverage }): ReactNode {
  if (unchecked.length === 0)
    return <span className="text-muted">{checked ? 'Nothing' : 'No workload of its kind'}</span>;
  return unchecked.map(({ needs, count }) => (
    <span key={needs} className="block">
      {NEEDS[needs].label}
      {unchecked.length > 1 && ` (${formatNumber(count)})`}
    </span>
  ));
}

function Remedies({
  lacking,
  gaps,
  toLoad,
}: {
  lacking: Need[];
  gaps: Map<Need, string>;
  toLoad: string[];
}): ReactNode {
  const catalog = process.env.BRICKWATCH_CATALOG?.trim() || 'system';
  const grants = new Set(toLoad.flatMap((table) => grantsFor(catalog, table, '<user or application id>')));
  return (
    <Section
      title="What would let the rules check more"
      description="Most tables cover one region, so workspaces elsewhere need a connection or an export of their own."
    >
      <DataTable<Need>
        label="What would let the rules check more"
        rows={lacking}
        columns={[
          { title: 'Lacking', cell: (need) => NEEDS[need].label },
          {
            title: 'Cost it could add',
            numeric: true,
            cell: (need) => gaps.get(need) ?? <span className="text-muted">–</span>,
          },
          {
            title: 'Comes from',
            folds: true,
            cell: (need) =>
              NEEDS[need].tables.length === 0 ? (
                <span className="text-muted">
                  {(NEEDS[need] as NeededData).remedy ?? 'No grant or file supplies it'}
                </span>
              ) : (
                NEEDS[need].tables.map((table) => (
                  <span key={table} className="block">
                    <span className="code">{table}</span>{' '}
                    {toLoad.includes(table) && <Badge tone="warn">Not loaded</Badge>}
                  </span>
                ))
              ),
          },
        ]}
      />
      {grants.size > 0 && (
        <CodeBlock label="Grants for an account and metastore admin to run" code={[...grants].join('\n')} />
      )}
      <p className="text-muted">
        Without a connection, export a table and upload the file on the{' '}
        <Link href="/data" className="link">
          data page
        </Link>
        , which has a query for each.
      </p>
    </Section>
  );
}
