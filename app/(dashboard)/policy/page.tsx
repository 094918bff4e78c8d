import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { CodeBlock } from '@/app/components/code-block';
import { DataTable } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Facts } from '@/app/components/facts';
import { Tabs } from '@/app/components/filters';
import { EmptyState } from '@/app/components/notice';
import { OwnerCell } from '@/app/components/owner-cell';
import { PageHeader } from '@/app/components/page-header';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import { Switcher } from '@/app/components/switcher';
import { View, type PageProps } from '@/app/components/view';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import { listPolicySubjects } from '@/db/fixes/policies';
import { formatCount, formatNumber } from '@/lib/base/format';
import type { Policy, RefusedCluster } from '@/lib/fixes/policy/policy';
import { policySnippets } from '@/lib/fixes/policy/snippets';
import type { ClusterType } from '@/lib/model/place';
import { workloadLabel } from '@/lib/model/subject';
import { NothingLoaded } from '../data/missing-data';
import { workloadHref } from '../findings/names';
import { chosenPolicy } from './download';

export const metadata = { title: 'Policy' };

const TYPE_NAMES: Record<ClusterType, string> = { 'all-purpose': 'All-purpose', job: 'Jobs', pipeline: 'Pipelines' };
const CLOUD_NAMES = { AWS: 'AWS', AZURE: 'Azure', GCP: 'GCP' };

export default async function PolicyPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store } = await requireViewer('finops');
  if (!readLastAnalysis(store)) return <NothingLoaded title={metadata.title} />;
  const view = new View('/policy', await searchParams);
  const policies = listPolicySubjects(store);
  const policy = chosenPolicy(store, policies, view);
  const severalClouds = new Set(policies.map(({ cloud }) => cloud)).size > 1;
  const tabs = policies.map(({ kind, cloud }) => ({
    label: TYPE_NAMES[kind] + (severalClouds && cloud ? ` on ${CLOUD_NAMES[cloud]}` : ''),
    href: view.href({ kind, cloud }),
    current: kind === policy?.kind && cloud === policy.cloud,
  }));
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="Compute policies that keep waste from coming back, made from your clusters and their findings."
      />
      {policy ? (
        <>
          <Tabs label="Kind of cluster" tabs={tabs} />
          <Section title="What it allows" description={policy.name}>
            <Facts facts={policy.limits} />
          </Section>
          <Refused policy={policy} view={view} />
          <Create policy={policy} />
        </>
      ) : (
        <EmptyState title="No classic clusters">
          Policies apply to classic compute, and none ran in this window.
        </EmptyState>
      )}
    </>
  );
}

function Create({ policy }: { policy: Policy }): ReactNode {
  const { json, cli, terraform } = policySnippets(policy);
  const snippets = Object.entries({ Definition: json, CLI: cli, Terraform: terraform });
  return (
    <Section
      title="Create it"
      description="In each workspace, an admin opens Compute, Policies, Create policy, pastes the definition and grants Can use. It restarts nothing, and binds only the clusters that are put under it."
    >
      <Switcher
        label="Ways to create it"
        views={snippets.map(([name, code]) => ({ name, content: <CodeBlock label={name} code={code} /> }))}
      />
    </Section>
  );
}

function Refused({ policy: { refused, checked, unchecked }, view }: { policy: Policy; view: View }): ReactNode {
  const paging = view.paging();
  const unknown = unchecked > 0 ? ` ${formatNumber(unchecked)} more had no settings to check.` : '';
  return (
    <Section
      title="What it would refuse today"
      description={
        checked === 0
          ? 'No cluster’s settings are loaded to check. They come from compute.clusters.'
          : `${formatNumber(refused.length)} of ${formatCount(checked, 'cluster')}, the costliest first.${unknown}`
      }
      actions={refused.length > 0 && <DownloadLinks name="refused-clusters" view={view} />}
    >
      {refused.length > 0 && (
        <DataTable<RefusedCluster>
          label="Clusters that it would refuse"
          rows={refused.slice(paging.offset, paging.offset + paging.limit)}
          columns={[
            {
              title: 'Cluster',
              cell: ({ ref }) => <span className="block md:max-w-72">{workloadLabel(ref)}</span>,
              href: ({ key }) => workloadHref(key),
            },
            { title: 'Owner', secondary: true, cell: ({ owner }) => <OwnerCell owner={owner} /> },
            {
              title: 'Why',
              folds: true,
              cell: ({ reasons }) =>
                reasons.map((reason) => (
                  <span key={reason} className="block">
                    {reason}
                  </span>
                )),
            },
          ]}
        />
      )}
      <Pager view={view} paging={paging} total={refused.length} />
    </Section>
  );
}
