import type { ReactNode } from 'react';
import { DataTable } from '@/app/components/data-table';
import { EmptyState } from '@/app/components/notice';
import { OwnerCell } from '@/app/components/owner-cell';
import type { TeamFinding } from '@/db/findings/team-findings';
import { formatCount, formatRoughMoney } from '@/lib/base/format';
import { whyNoSaving } from '../../findings/overlaps';

const MOST_FINDINGS = 10;

export function TeamFindings({ findings, currency }: { findings: TeamFinding[]; currency: string }): ReactNode {
  if (findings.length === 0) return <EmptyState title="No open findings for this team" />;
  const more = findings.length - MOST_FINDINGS;
  return (
    <>
      <DataTable
        label="Open findings"
        rows={findings.slice(0, MOST_FINDINGS)}
        columns={[
          {
            title: 'Finding',
            cell: ({ name, title }) => (
              <>
                {name}: <span className="font-normal">{title}</span>
              </>
            ),
            href: ({ key }) => `/findings/${encodeURIComponent(key)}`,
          },
          { title: 'Owner', secondary: true, cell: ({ owner }) => <OwnerCell owner={owner} /> },
          {
            title: 'Saving a month',
            numeric: true,
            cell: (finding) =>
              finding.monthlySaving > 0 ? (
                <>
                  {formatRoughMoney(finding.monthlySaving, currency)}
                  {finding.netMonthlySaving !== null && (
                    <span className="block text-xs text-muted">
                      {formatRoughMoney(finding.netMonthlySaving, currency)} net
                    </span>
                  )}
                </>
              ) : (
                <span className="text-muted">{whyNoSaving(finding)}</span>
              ),
          },
        ]}
      />
      {more > 0 && <p className="text-xs text-muted">The download has {formatCount(more, 'smaller one')} too.</p>}
    </>
  );
}
