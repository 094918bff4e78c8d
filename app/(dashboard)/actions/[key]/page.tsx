import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { Facts } from '@/app/components/facts';
import { Link } from '@/app/components/link';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { keyOf, View, type PageProps } from '@/app/components/view';
import { readCurrency } from '@/db/cost/usage-span';
import { readSetAsideFindings } from '@/db/findings/list-findings';
import { readNetSavings } from '@/db/findings/net-savings';
import { readHistoryOfFindings } from '@/db/findings/read-finding';
import { readAction, type PlannedAction } from '@/db/fixes/read-actions';
import { readWorkspaceNames } from '@/db/ingest/directory';
import type { Store } from '@/db/store';
import { readWorkloadReport } from '@/db/workloads/read-workload';
import { formatRoughMoney } from '@/lib/base/format';
import { STATUSES, statusOf, type Status } from '@/lib/findings/life';
import { changeInWords } from '@/lib/fixes/plan/settle-changes';
import { workloadLabel } from '@/lib/model/subject';
import { FixStages } from '../../findings/[key]/fix-section';
import { FindingsTable } from '../../findings/findings-table';
import { actionHref, CONFIDENCE_NAMES, kindName, STATUS_NAMES, workloadHref } from '../../findings/names';
import { savingParts } from '../../findings/saving';
import { subjectFacts } from '../../findings/subject-facts';
import { LifeNotice, LifeSection } from '../../findings/life/life-section';
import { progressFacts } from '../../findings/life/progress';
import { TicketButton } from '../../findings/life/ticket-button';
import { ChangeList } from '../change-list';

export const metadata = { title: 'Action' };

export default async function ActionPage({ params, searchParams }: PageProps<{ key: string }>): Promise<ReactNode> {
  const { store } = await requireViewer();
  const wanted = new View('', await searchParams).choice('status', STATUSES);
  const { action, status } = findAction(store, await keyOf(params), wanted) ?? notFound();
  const { key, subject, findings, changes, risks, checks, fix, monthlySaving, confidence } = action;
  const [first] = findings;
  const [currency, net] = [readCurrency(store), readNetSavings(store)];
  const workload = readWorkloadReport(store, key) ?? readWorkloadReport(store, first.workloadKey);
  const others = readSetAsideFindings(store, { subjectKey: key }).filter(
    (its) => !findings.some((own) => own.key === its.key),
  );
  const isLive = first.life.state === 'open';
  const ticketLines = [
    ...changes.map(changeInWords),
    ...risks.map((risk) => `Risk: ${risk}`),
    ...checks.map((check) => `Before you start: ${check}`),
  ];

  return (
    <>
      <PageHeader
        parent={{ href: '/actions', label: 'Actions' }}
        title={workloadLabel(subject.ref)}
        description={`${kindName(subject.ref.kind)} · ${first.title}`}
        actions={
          <>
            {isLive && (
              <TicketButton
                {...{ store, currency }}
                about={{ ...action, title: first.title }}
                path={actionHref(action)}
                lines={ticketLines}
              />
            )}
            {workload && (
              <Link href={workloadHref(workload.key)} className="button max-w-72">
                <span className="truncate">Open {workloadLabel(workload.ref)}</span>
              </Link>
            )}
          </>
        }
      />
      {(status !== 'open' || findings.every(({ life }) => life.unconfirmed)) && <LifeNotice finding={first} />}
      <div className="grid grid-cols-1 items-start gap-5 xl:grid-cols-[minmax(0,1fr)_22rem] xl:grid-rows-[auto_1fr]">
        <div className="xl:col-start-2">
          <Section>
            {monthlySaving > 0 && (
              <p className="border-b pb-4 text-muted">
                <span className="block text-3xl font-semibold tracking-tight text-good">
                  {formatRoughMoney(monthlySaving, currency)}
                </span>
                to save each month. {savingParts({ findings, currency, net })}
              </p>
            )}
            <Facts
              facts={[
                [
                  'Status',
                  STATUS_NAMES[
                    findings.every(({ life }) => statusOf(life) === 'acknowledged') ? 'acknowledged' : status
                  ],
                ],
                ...progressFacts(findings.map(({ life }) => life)),
                ['Confidence', CONFIDENCE_NAMES[confidence]],
                ...subjectFacts(subject, readWorkspaceNames(store), '/actions'),
              ]}
            />
          </Section>
        </div>
        <div className="space-y-5 xl:col-start-1 xl:row-span-2 xl:row-start-1">
          <Section title="What to change">
            <div className="rounded-xl bg-accent/10 px-4 py-3">
              <ChangeList changes={changes} combined={isLive && fix !== null} />
            </div>
            <Cautions title="Risk" sentences={risks} />
            <Cautions title="Check before applying" sentences={checks} />
          </Section>
          {isLive && <FixStages fix={fix} />}
          <Section title="Why" description="Open a finding for its evidence, or to dismiss that change alone.">
            <FindingsTable
              label="Its findings"
              findings={[...findings, ...others]}
              {...{ currency, net }}
              withinWorkload={key}
            />
          </Section>
        </div>
        <div className="space-y-5">
          <LifeSection findings={findings} history={readHistoryOfFindings(store, [...findings, ...others])} />
        </div>
      </div>
    </>
  );
}

/** A link from an email or a ticket outlives the action, and then shows what became of it. */
function findAction(store: Store, key: string, wanted?: Status): { action: PlannedAction; status: Status } | null {
  for (const status of wanted ? [wanted, ...STATUSES] : STATUSES) {
    const action = readAction(store, key, status);
    if (action) return { action, status };
  }
  return null;
}

function Cautions({ title, sentences }: { title: string; sentences: string[] }): ReactNode {
  if (sentences.length === 0) return null;
  return (
    <div>
      <h3 className="font-semibold">{title}</h3>
      <ul className={`mt-1 space-y-1 ${sentences.length > 1 ? 'ml-5 list-disc' : ''}`}>
        {sentences.map((sentence) => (
          <li key={sentence}>{sentence}</li>
        ))}
      </ul>
    </div>
  );
}
