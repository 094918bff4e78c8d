import type { Metadata } from 'next';
import { notFound, redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { WorkloadAction } from '@/app/(dashboard)/actions/workload-action';
import { formName } from '@/app/(dashboard)/clusters/names';
import { TrialsSection } from '@/app/(dashboard)/workloads/[key]/trials/trials-section';
import { requireViewer } from '@/app/access/viewer';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section, SideBySide } from '@/app/components/section';
import { keyOf, View, type PageProps } from '@/app/components/view';
import { readCostReport } from '@/db/cost/cost-report';
import { readFindingsOfWorkloads } from '@/db/findings/findings-of-workloads';
import { readSetAsideFindings } from '@/db/findings/list-findings';
import { readNetSavings } from '@/db/findings/net-savings';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import { readWorkspaceNames } from '@/db/ingest/directory';
import type { Store } from '@/db/store';
import { listWorkloads } from '@/db/workloads/list-workloads';
import { readOwnParts } from '@/db/workloads/own-period';
import { readOutline, readWorkloadHours, readWorkloadReport } from '@/db/workloads/read-workload';
import { formatCount, formatDay } from '@/lib/base/format';
import { workloadLabel } from '@/lib/model/subject';
import { isClassic } from '@/lib/model/workload';
import { findKind } from '@/lib/workloads/kinds';
import { FindingsTable } from '../../findings/findings-table';
import { workloadHref } from '../../findings/names';
import { DailyCostChart } from '../../overview/daily-cost-chart';
import { ActivitySections } from './activity-sections';
import { ChangesSection } from './changes-section';
import { OtherShapesSection } from './other-shapes-section';
import { FirstStepFix, SizingFix, SizingSection } from './sizing-section';
import { withChosenRisk } from './sizing/with-chosen-risk';
import { SparkStagesSection } from './stages-section';
import { AboutSection, Headlines, UnjudgedNotice } from './summary';
import { UptimeSection } from './uptime-section';
import { UseSection } from './use-section';

export async function generateMetadata({ params }: PageProps<{ key: string }>): Promise<Metadata> {
  const { store } = await requireViewer();
  return { title: readWorkloadReport(store, await keyOf(params))?.ref.name ?? 'Workload' };
}

export default async function WorkloadPage({ params, searchParams }: PageProps<{ key: string }>): Promise<ReactNode> {
  const access = await requireViewer();
  const { store } = access;
  const key = await keyOf(params);
  const report = withChosenRisk(store, readWorkloadReport(store, key) ?? lookElsewhere(store, key));
  const { days, coveredDays } = readLastAnalysis(store) ?? notFound();
  const kind = findKind(report.ref.kind);
  const byTeam = report.resourceKey !== key && kind?.isPooled?.({ ...report.ref, key: report.resourceKey });
  const partOf = byTeam && report.team !== null ? report.ref.clusterKey : undefined;
  const filters = [{ by: 'workload' as const, keys: [report.resourceKey] }];
  const cost = readCostReport(store, { ...days, cents: true, filters, partOf });
  const findings = readFindingsOfWorkloads(store, [key]).get(key) ?? [];
  const setAside = readSetAsideFindings(store, { workloadKey: key });
  const hours = readWorkloadHours(store, key);
  const outline = readOutline(store, key);
  const partOfMore = report.resourceKey !== key && partOf === undefined;
  const whole = byTeam
    ? 'For all of its users, whatever their team.'
    : 'For the whole job, since the bill does not tell its clusters apart by day.';

  return (
    <>
      <PageHeader
        parent={{ href: `/workloads?type=${report.ref.kind}`, label: kind?.words.many ?? 'Workloads' }}
        title={workloadLabel(report.ref)}
        description={`${formName(report)} · ${formatCount(coveredDays, 'day')} up to ${formatDay(days.to)}`}
      />
      {report.gone && (
        <Notice title="Deleted, or its workspace was cancelled.">Its past cost stays, and it gets no advice.</Notice>
      )}
      {readOwnParts(store, [key]).has(key) && (
        <Notice title="It was not your team’s all along.">
          Its cost here is your team’s part. Its time up, sizing and savings rest on all of these days.
        </Notice>
      )}
      <UnjudgedNotice report={report} />
      <WorkloadAction store={store} workloadKey={key} currency={cost.currency} />
      <Headlines
        net={readNetSavings(store)}
        setAside={setAside}
        report={report}
        hours={hours}
        findings={findings}
        currency={cost.currency}
      />
      {findings.length + setAside.length > 0 && (
        <Section title="Findings" actions={<DownloadLinks name="findings" values={{ workload: key }} />}>
          <FindingsTable
            label="Its findings"
            findings={[...findings, ...setAside]}
            net={readNetSavings(store)}
            currency={cost.currency}
            withinWorkload={key}
          />
        </Section>
      )}
      <SizingSection access={access} report={report} />
      <FirstStepFix store={store} report={report} />
      <SizingFix store={store} report={report} />
      {report.compute === 'job' && <TrialsSection store={store} workloadKey={key} />}
      <ActivitySections store={store} view={new View(workloadHref(key), await searchParams)} workloadKey={key} />
      {isClassic(report) && <UseSection hours={hours} proposed={report.sizing?.detail?.proposed?.capacity} />}
      <SparkStagesSection store={store} view={new View(workloadHref(key), await searchParams)} workloadKey={key} />
      <OtherShapesSection store={store} report={report} view={new View(workloadHref(key), await searchParams)} />
      <ChangesSection store={store} workload={report} />
      <SideBySide>
        <UptimeSection hours={hours} days={days} />
        <AboutSection
          report={report}
          workspaceNames={readWorkspaceNames(store)}
          facts={(outline && kind?.facts?.(outline)) ?? []}
        />
      </SideBySide>
      {!kind?.unbilled && (
        <Section
          title="Databricks cost by day"
          description={partOfMore && whole}
          actions={
            <Link href={new View('/cost', {}).href({ by: 'sku', workload: report.resourceKey, ...days })}>Explore</Link>
          }
        >
          <DailyCostChart report={cost} range={days} lastCompleteDay={days.to} />
        </Section>
      )}
    </>
  );
}

/** Cost pages link here by the key of a resource, which may be a job with several clusters, or older than the window. */
function lookElsewhere(store: Store, key: string): never {
  const query = { search: key, ordering: { by: 'cost', descending: true } } as const;
  const [first, second] = listWorkloads(store, query, { limit: 2, offset: 0 }).rows;
  if (first?.resourceKey === key)
    redirect(second ? new View('/workloads', {}).href({ q: key }) : workloadHref(first.key));
  const billed = readCostReport(store, { by: 'month', filters: [{ by: 'workload', keys: [key] }] }).rows.length > 0;
  if (billed) redirect(new View('/cost', {}).href({ by: 'sku', range: 'all', workload: key }));
  notFound();
}
