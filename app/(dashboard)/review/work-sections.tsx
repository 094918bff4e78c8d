import type { ReactNode } from 'react';
import { DataTable } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { Section } from '@/app/components/section';
import { formatNumber, formatRoughMoney } from '@/lib/base/format';
import { savingIn, type ReviewedFinding, type ShownReview } from '@/lib/reports/review/review';
import { actionsHeading, describeSavingsBasis, FINDING_GROUPS } from '@/lib/reports/review/review-words';
import type { StageProgress } from '@/lib/reports/review/stages';
import { findingHref } from '../findings/names';
import { ActionSummaries } from './action-summaries';
import { downloadValues } from './download-values';

export function ActionsSection({ review, children }: { review: ShownReview; children?: ReactNode }): ReactNode {
  const { workloadActions: actions, currency, total } = review;
  const title = actionsHeading(review);
  return (
    <Section
      title={title}
      description={actions.length > 0 && describeSavingsBasis(review)}
      actions={actions.length > 0 && <DownloadLinks name="review-actions" values={downloadValues(review)} />}
    >
      {actions.length === 0 ? (
        <p className="text-muted">No open finding saves money.</p>
      ) : (
        <ActionSummaries label={title} {...{ actions, currency, total }} />
      )}
      {children}
    </Section>
  );
}

export function FindingsSection({ review }: { review: ShownReview }): ReactNode {
  const { findings, currency } = review;
  return (
    <Section
      title="Findings"
      description="Minor ones are left out, and so are those that the review before this one tells of as new or fixed. Fixed ones include deleted compute, and show the saving that was promised."
    >
      <div className="grid grid-cols-1 gap-x-8 gap-y-5 lg:grid-cols-3 print:grid-cols-3">
        {FINDING_GROUPS.map(({ group, label }) => {
          const { count, top } = findings[group];
          const monthlySaving = savingIn(review, findings[group]);
          return (
            <div key={group} className="min-w-0 space-y-2">
              <h3 className="border-b pb-2 font-semibold">
                {label}: {formatNumber(count)}
                {monthlySaving > 0 && (
                  <span className="font-normal text-muted">, {formatRoughMoney(monthlySaving, currency)} a month</span>
                )}
              </h3>
              {top.map((finding) => (
                <p key={finding.key} className="[overflow-wrap:anywhere]">
                  <FindingLink finding={finding} />
                </p>
              ))}
              {count > top.length && <p className="text-muted">and {formatNumber(count - top.length)} more</p>}
            </div>
          );
        })}
      </div>
    </Section>
  );
}

export function StagesSection({ review }: { review: ShownReview }): ReactNode {
  const { stages, currency } = review;
  return (
    <Section
      title="Order of work"
      description="The largest and safest savings come first."
      actions={<DownloadLinks name="review-stages" values={downloadValues(review)} />}
    >
      <DataTable<StageProgress>
        label="Order of work"
        rows={stages}
        columns={[
          {
            title: 'Stage',
            cell: ({ name, work }) => (
              <>
                <span className="font-medium">{name}</span> <span className="block text-muted">{work}</span>
              </>
            ),
          },
          {
            title: 'Fixed',
            numeric: true,
            cell: ({ open, fixed }) =>
              open + fixed > 0 ? `${formatNumber(fixed)} of ${formatNumber(open + fixed)}` : '–',
          },
          {
            title: 'Still to save a month',
            numeric: true,
            cell: (stage) => (stage.monthlySaving > 0 ? formatRoughMoney(savingIn(review, stage), currency) : '–'),
          },
        ]}
      />
    </Section>
  );
}

function FindingLink({ finding }: { finding: ReviewedFinding }): ReactNode {
  return (
    <Link href={findingHref(finding)} className="hover:text-accent hover:underline">
      <span className="font-medium">{finding.name}:</span> {finding.title}
    </Link>
  );
}
