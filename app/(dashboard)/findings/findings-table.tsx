import type { ComponentProps, ReactNode } from 'react';
import { ProgressLine } from '@/app/(dashboard)/findings/life/progress';
import { Pickable } from '@/app/(dashboard)/findings/life/selection';
import { DataTable, type Column } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import { OwnerCell } from '@/app/components/owner-cell';
import { Badge } from '@/app/components/tone';
import type { NetSavings } from '@/db/findings/net-savings';
import { isSetAside, type Life } from '@/lib/findings/life';
import type { Finding } from '@/lib/model/finding';
import { workloadLabel } from '@/lib/model/subject';
import { ruleName } from '@/lib/rules';
import { findingHref, kindName } from './names';
import { foldOverlaps } from './overlaps';
import { SavingCell } from './saving';

interface Props {
  label: string;
  sorting?: ComponentProps<typeof DataTable>['sorting'];
  net?: NetSavings;
  findings: (Finding & { life?: Life })[];
  currency: string;
  /** On a workload's own page, which has its name and owner already. */
  withinWorkload?: string;
}

export function FindingsTable({ findings, currency, net, withinWorkload, ...table }: Props): ReactNode {
  const rows = withinWorkload ? new Map(findings.map((finding) => [finding, []])) : foldOverlaps(findings);
  // A query's name is its text, which gets a line of its own.
  const namesSubject = ({ subject }: Finding): boolean =>
    subject.key !== withinWorkload && subject.ref.kind !== 'query';
  // The workload's action stands above, and has said what to do and who has it.
  const isReason = ({ subject }: Finding): boolean => subject.key === withinWorkload;
  const what: Column<Finding & { life?: Life }> = {
    title: 'Finding',
    sort: 'name',
    cell: (finding) => (
      <Pickable rowKey={finding.key} name={`${workloadLabel(finding.subject.ref)}: ${finding.title}`}>
        <Link href={findingHref(finding)} className="font-medium hover:text-accent hover:underline">
          {namesSubject(finding) && `${workloadLabel(finding.subject.ref)}: `}
          <span className={namesSubject(finding) ? 'font-normal' : ''}>{finding.title}</span>
        </Link>
        {finding.subject.ref.kind === 'query' && <p className="mt-0.5 font-mono text-xs">{finding.subject.ref.name}</p>}
        <p className="mt-0.5 line-clamp-2 max-w-2xl text-muted">
          {isReason(finding) ? finding.summary : finding.action}
        </p>
        {finding.life && (!isReason(finding) || isSetAside(finding.life) || finding.life.unconfirmed) && (
          <ProgressLine lives={[finding.life]} />
        )}
        <Overlaps findings={rows.get(finding) ?? []} beneath={finding} />
      </Pickable>
    ),
  };
  const rule: Column<Finding> = {
    title: 'Kind',
    secondary: true,
    cell: (finding) => (
      <div className="whitespace-nowrap">
        <Flag finding={finding} />
        <p className="mt-0.5 text-xs text-muted">{kindName(finding.subject.ref.kind)}</p>
      </div>
    ),
  };
  const owner: Column<Finding> = {
    title: 'Owner',
    sort: 'owner',
    secondary: true,
    cell: ({ subject }) => <OwnerCell owner={subject.owner} team={subject.team} />,
  };
  const saving: Column<Finding & { life?: Life }> = {
    title: 'Saving a month',
    sort: 'saving',
    numeric: true,
    cell: (finding) => <SavingCell findings={[finding]} confidence={finding.confidence} {...{ currency, net }} />,
  };
  return (
    <DataTable
      {...table}
      rows={[...rows.keys()]}
      columns={withinWorkload ? [what, rule, saving] : [what, rule, owner, saving]}
    />
  );
}

function Overlaps({ findings, beneath }: { findings: Finding[]; beneath: Finding }): ReactNode {
  if (findings.length === 0) return null;
  return (
    <div className="mt-1 flex flex-wrap items-center gap-x-3 text-xs text-muted">
      The same fix cures:
      {findings.map((finding) => (
        <Link
          key={finding.key}
          href={findingHref(finding)}
          className="py-1 underline decoration-muted/40 underline-offset-2 hover:text-accent"
        >
          {finding.subject.key !== beneath.subject.key && `${workloadLabel(finding.subject.ref)}: `}
          {finding.title}
        </Link>
      ))}
    </div>
  );
}

export function Flag({
  finding: { rule, severe, minor },
}: {
  finding: Pick<Finding, 'rule' | 'severe' | 'minor'>;
}): ReactNode {
  return (
    <Badge tone={minor ? 'neutral' : severe ? 'bad' : 'warn'}>
      {ruleName(rule)}
      {severe && !minor && ' · severe'}
    </Badge>
  );
}
