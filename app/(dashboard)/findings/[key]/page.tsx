import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { savingParts } from '@/app/(dashboard)/findings/saving';
import { progressFacts } from '@/app/(dashboard)/findings/life/progress';
import { TicketButton } from '@/app/(dashboard)/findings/life/ticket-button';
import { requireViewer } from '@/app/access/viewer';
import { DownloadLinks } from '@/app/components/download-links';
import { Facts } from '@/app/components/facts';
import { Link } from '@/app/components/link';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { keyOf, type PageProps } from '@/app/components/view';
import { readCurrency } from '@/db/cost/usage-span';
import { readNetSavings, type NetSavings } from '@/db/findings/net-savings';
import { readFinding, readHistoryOfFindings } from '@/db/findings/read-finding';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import { readFix } from '@/db/fixes/fix-of-finding';
import { readWorkspaceNames } from '@/db/ingest/directory';
import { readWorkloadHours, readWorkloadReport } from '@/db/workloads/read-workload';
import { formatRoughMoney } from '@/lib/base/format';
import { statusOf } from '@/lib/findings/life';
import type { Finding } from '@/lib/model/finding';
import { sameShape } from '@/lib/model/shape';
import { workloadLabel } from '@/lib/model/subject';
import { isClassic } from '@/lib/model/workload';
import { UptimeSection } from '../../workloads/[key]/uptime-section';
import { UseSection } from '../../workloads/[key]/use-section';
import { Flag } from '../findings-table';
import { actionHref, CONFIDENCE_NAMES, findingHref, kindName, STATUS_NAMES, workloadHref } from '../names';
import { isCountedElsewhere } from '../overlaps';
import { subjectFacts } from '../subject-facts';
import { LifeNotice, LifeSection } from '../life/life-section';
import { Arithmetic } from './arithmetic';
import { Evidence, hasEvidence } from './evidence';
import { FixStages } from './fix-section';

export const metadata = { title: 'Finding' };

export default async function FindingPage({ params }: PageProps<{ key: string }>): Promise<ReactNode> {
  const { store } = await requireViewer();
  const finding = readFinding(store, await keyOf(params));
  const analysis = readLastAnalysis(store);
  if (!finding || !analysis) notFound();
  const { subject, lever, life, change } = finding;
  const workload = readWorkloadReport(store, finding.workloadKey);
  const hours = readWorkloadHours(store, finding.workloadKey);
  const currency = readCurrency(store);
  const [kind, name] = [kindName(subject.ref.kind), workloadLabel(subject.ref)];
  const sizing = workload?.sizing;
  const followsSizing = change?.kind === 'shape' && sizing?.proposed && sameShape(change.to, sizing.proposed);

  return (
    <>
      <PageHeader
        parent={{ href: '/findings', label: 'Findings' }}
        title={finding.title}
        description={name.startsWith(`${kind} `) ? name : `${kind}: ${name}`}
        actions={
          <>
            {life.state === 'open' && (
              <TicketButton
                {...{ store, currency }}
                about={finding}
                path={findingHref(finding)}
                lines={[finding.action, `Risk: ${finding.risk}`, finding.summary]}
              />
            )}
            <Link href={actionHref(subject)} className="button">
              See the whole action
            </Link>
            {workload && (
              <Link href={workloadHref(workload.key)} className="button max-w-72">
                <span className="truncate">Open {workloadLabel(workload.ref)}</span>
              </Link>
            )}
          </>
        }
      />
      <LifeNotice finding={finding} />
      <div className="grid grid-cols-1 items-start gap-5 xl:grid-cols-[minmax(0,1fr)_22rem] xl:grid-rows-[auto_1fr]">
        <div className="xl:col-start-2">
          <Section>
            {lever !== null && <Saving finding={finding} currency={currency} net={readNetSavings(store)} />}
            <Facts
              facts={[
                ['Kind', <Flag finding={finding} />],
                ['Status', STATUS_NAMES[statusOf(life)]],
                ...progressFacts([life]),
                ['Confidence', CONFIDENCE_NAMES[finding.confidence]],
                ...subjectFacts(subject, readWorkspaceNames(store), '/findings'),
              ]}
            />
          </Section>
        </div>
        <div className="space-y-5 xl:col-start-1 xl:row-span-2 xl:row-start-1">
          <Advice finding={finding} />
          {life.state === 'open' && <FixStages fix={readFix(store, finding)} />}
          {lever !== null && <Arithmetic finding={finding} currency={currency} />}
          {(lever === 'idle' || lever === 'job-compute') && <UptimeSection hours={hours} days={analysis.days} />}
          {(lever === 'resize' || lever === 'autoscale') && workload && isClassic(workload) && (
            <UseSection hours={hours} proposed={followsSizing ? sizing.detail?.proposed?.capacity : undefined} />
          )}
          {hasEvidence(finding) && (
            <Section title="Evidence" actions={<DownloadLinks name="evidence" values={{ key: finding.key }} />}>
              <Evidence finding={finding} currency={currency} />
            </Section>
          )}
        </div>
        <div className="space-y-5">
          <LifeSection findings={[finding]} history={readHistoryOfFindings(store, [finding])} />
        </div>
      </div>
    </>
  );
}

function Saving({ finding, currency, net }: { finding: Finding; currency: string; net: NetSavings }): ReactNode {
  const saving = formatRoughMoney(finding.monthlySaving, currency);
  const alone = formatRoughMoney(finding.standaloneSaving, currency);
  const covered = isCountedElsewhere(finding);
  const overlaps = finding.standaloneSaving > finding.monthlySaving && alone !== saving;
  if (finding.monthlySaving === 0 && !covered) {
    return <p className="border-b pb-4 text-xl font-semibold tracking-tight text-ink">No saving</p>;
  }
  return (
    <p className="border-b pb-4 text-muted">
      <span className={`block font-semibold tracking-tight ${covered ? 'text-xl text-ink' : 'text-3xl text-good'}`}>
        {covered ? 'No further saving' : saving}
      </span>
      {covered
        ? 'Its money is counted under another finding.'
        : `to save each month${overlaps ? ', after this workload’s other fixes' : ''}.`}
      {!covered && ` ${savingParts({ findings: [finding], currency, net })}`}
      {overlaps && ` As the only fix it would save ${alone} a month.`}
    </p>
  );
}

function Advice({ finding: { summary, action, risk, checks } }: { finding: Finding }): ReactNode {
  return (
    <Section>
      <p className="text-base">{summary}</p>
      <div className="rounded-xl bg-accent/10 px-4 py-3">
        <h2 className="font-semibold text-accent">What to do</h2>
        <p className="mt-1">{action}</p>
      </div>
      <div>
        <h2 className="font-semibold">Risk</h2>
        <p className="mt-1">{risk}</p>
      </div>
      {checks.length > 0 && (
        <div>
          <h2 className="font-semibold">Check before applying</h2>
          <ul className="ml-5 mt-1 list-disc space-y-1">
            {checks.map((check) => (
              <li key={check}>{check}</li>
            ))}
          </ul>
        </div>
      )}
    </Section>
  );
}
