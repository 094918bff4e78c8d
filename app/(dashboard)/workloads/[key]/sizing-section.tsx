import type { ReactNode } from 'react';
import type { Access } from '@/app/access/viewer';
import { DownloadLinks } from '@/app/components/download-links';
import { BulletList } from '@/app/components/lists';
import { Section } from '@/app/components/section';
import { Badge } from '@/app/components/tone';
import { readCurrency } from '@/db/cost/usage-span';
import { readNetSavings } from '@/db/findings/net-savings';
import { readFix } from '@/db/fixes/fix-of-finding';
import type { Store } from '@/db/store';
import { formatCount, formatPercent } from '@/lib/base/format';
import { vmBasisSentence } from '@/lib/cost/nodes/vm-words';
import type { WorkloadReport } from '@/lib/findings/analysis/report';
import { totalOf } from '@/lib/model/charge';
import { describeShape } from '@/lib/model/shape';
import { outlookWords } from '@/lib/sizing/outlook-words';
import type { SizingDetail } from '@/lib/sizing/sizing';
import { VERDICTS } from '../../clusters/names';
import { FixSection } from '../../findings/[key]/fix-section';
import { Comparison } from './sizing/comparison';
import { RiskForm } from './sizing/risk-form';
import {
  backTestSentence,
  loadSentence,
  moneySentence,
  netSentence,
  outcomeOf,
  profileSentence,
} from './sizing/sentences';

export function SizingSection({ access, report }: { access: Access; report: WorkloadReport }): ReactNode {
  if (!report.sizing) return null;
  const { verdict, reason, monthlySaving, detail, outlook } = report.sizing;
  const currency = readCurrency(access.store);
  const badge = <Badge tone={VERDICTS[verdict].tone}>{VERDICTS[verdict].name}</Badge>;
  return (
    <Section
      title="Sizing"
      description={reason}
      actions={
        <>
          {badge}
          {detail && <DownloadLinks name="sizing" values={{ key: report.key }} />}
        </>
      }
    >
      {outlook && <p>{outlookWords(outlook, currency)}</p>}
      {detail && (
        <>
          <div className="grid grid-cols-1 gap-x-10 gap-y-5 xl:grid-cols-2">
            <div className="min-w-0 space-y-3">
              <Comparison
                label="Current against proposed"
                replays={{ Current: detail.current, ...(detail.proposed && { Proposed: detail.proposed }) }}
                currency={currency}
              />
              {!detail.proposed && report.vmTerms && <p className="text-muted">{vmBasisSentence(report.vmTerms)}</p>}
              {detail.proposed && (
                <p>
                  As the only change, that is <strong>{moneySentence(totalOf(monthlySaving), currency)}</strong>
                  {totalOf(monthlySaving) <
                    totalOf(detail.current.monthlyCost) - totalOf(detail.proposed.monthlyCost) - 0.005 &&
                    ', counting no more than it has cost so far'}
                  .
                  {netSentence(
                    readNetSavings(access.store),
                    { workloadKey: report.key, saving: monthlySaving },
                    currency,
                  )}
                </p>
              )}
            </div>
            <Evidence detail={detail} currency={currency} />
          </div>
          {detail.proposed && (
            <div className="grid grid-cols-1 gap-x-10 gap-y-5 border-t pt-4 xl:grid-cols-2">
              <BulletList title="Check before applying" items={detail.checks} />
              <BulletList title="Tuning notes" items={detail.tuningNotes} />
            </div>
          )}
          <RiskForm access={access} workloadKey={report.key} />
        </>
      )}
    </Section>
  );
}

function Evidence({ detail, currency }: { detail: SizingDetail; currency: string }): ReactNode {
  const { current, proposed, firstStep, profile, activeMinutes } = detail;
  const longer =
    proposed && proposed.stretch >= 0.005
      ? ` The work takes up to ${formatPercent(proposed.stretch)} longer, which is in the price.`
      : '';
  const items = {
    'The work': `${profileSentence(profile)} Measured over ${formatCount(activeMinutes / 60, 'active hour')}.`,
    'Against its history': proposed && `The proposal ${outcomeOf(proposed)}.${longer}`,
    'Back-test on later days': proposed && backTestSentence(detail.backTest, proposed.shape),
    'If the work grows': loadSentence(detail.loadTests),
    'A gentle first step':
      firstStep &&
      `Go to ${describeShape(firstStep.shape)}, for ${moneySentence(totalOf(current.monthlyCost) - totalOf(firstStep.monthlyCost), currency)}. Compare a week with the one before, then go on.`,
  };
  return (
    <dl className="space-y-3">
      {Object.entries(items).map(
        ([name, text]) =>
          text && (
            <div key={name}>
              <dt className="font-medium">{name}</dt>
              <dd className="text-muted">{text}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function SizingFix({ store, report }: { store: Store; report: WorkloadReport }): ReactNode {
  const { current, proposed, detail } = report.sizing ?? {};
  // Without detail it is a way back to a size that has run, whose fix is among the trials.
  if (!current || !proposed || !detail) return null;
  const change = { kind: 'shape', from: current, to: proposed } as const;
  const fix = readFix(store, { subject: report, workloadKey: report.key, change });
  return <FixSection title="Apply the proposed size" fix={fix} />;
}

export function FirstStepFix({ store, report }: { store: Store; report: WorkloadReport }): ReactNode {
  const { current, detail } = report.sizing ?? {};
  if (!current || !detail?.firstStep) return null;
  const change = { kind: 'shape', from: current, to: detail.firstStep.shape } as const;
  const fix = readFix(store, { subject: report, workloadKey: report.key, change });
  return <FixSection title="Take the gentle first step" fix={fix} id="first-step" />;
}
