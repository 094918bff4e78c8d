import type { ReactNode } from 'react';
import { Facts } from '@/app/components/facts';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { Stat, Stats } from '@/app/components/stat';
import { Badge } from '@/app/components/tone';
import type { NetSavings } from '@/db/findings/net-savings';
import { sum } from '@/lib/base/collections';
import {
  capitalised,
  formatCount,
  formatMoney,
  formatNumber,
  formatPercent,
  formatRoughMoney,
} from '@/lib/base/format';
import { sumInCents } from '@/lib/base/money';
import { AT_LIST } from '@/lib/cost/nodes/vm-pricing';
import { vmBasisWords } from '@/lib/cost/nodes/vm-words';
import { vmCostBasis, type HourOfUse, type WorkloadReport } from '@/lib/findings/analysis/report';
import type { TrackedFinding } from '@/lib/findings/life';
import type { Finding } from '@/lib/model/finding';
import { isClassic } from '@/lib/model/workload';
import { NEEDS, type NeededData } from '@/lib/rules/engine/needs';
import type { Fact } from '@/lib/workloads/descriptor/kind';
import { findKind } from '@/lib/workloads/kinds';
import { workersOf } from '../../clusters/names';
import { subjectFacts } from '../../findings/subject-facts';

interface HeadlinesProps {
  report: WorkloadReport;
  hours: HourOfUse[];
  findings: Finding[];
  net: NetSavings;
  setAside: TrackedFinding[];
  currency: string;
}

export function Headlines({ report, hours, findings, setAside, net, currency }: HeadlinesProps): ReactNode {
  const { cost, dbus, upHours } = report;
  // A job on an all-purpose cluster is listed under both, and saves the cluster's money.
  const saving = sum(findings, (finding) => finding.monthlySaving);
  const netSaving =
    net.discounted && saving > 0
      ? `. ${formatRoughMoney(sumInCents(findings, net.of), currency)} net of discounts`
      : '';
  return (
    <Stats>
      {!findKind(report.ref.kind)?.unbilled && (
        <Stat
          label="Databricks cost"
          value={formatMoney(cost.dbu, currency)}
          note={`${formatNumber(dbus, 1)} DBU at list price`}
        />
      )}
      {(isClassic(report) || vmCostBasis(report)) && <VmCost report={report} currency={currency} />}
      {upHours !== null && <Stat label="Time it was up" value={formatCount(upHours, 'hour')} note={idleNote(hours)} />}
      <Stat
        label="Could save a month"
        value={saving > 0 ? formatRoughMoney(saving, currency) : '–'}
        tone={saving > 0 ? 'good' : 'neutral'}
        note={
          findings.length > 0
            ? `${formatCount(findings.length, 'finding')}${saving > 0 && report.cost.vm > 0 ? ', VMs included' : ''}${netSaving}`
            : setAside.length > 0
              ? `${formatCount(setAside.length, 'finding')} ${[...new Set(setAside.map(({ life }) => life.decision))].join(' or ')}`
              : report.unjudged
                ? 'Not judged'
                : 'No findings'
        }
      />
    </Stats>
  );
}

function VmCost({ report, currency }: Pick<HeadlinesProps, 'report' | 'currency'>): ReactNode {
  const { cost, vmBilled = 0, vmTerms = AT_LIST } = report;
  const basis = vmCostBasis(report) ?? 'estimated';
  const notes = {
    billed: 'As your cloud billed them, with disks and network',
    'partly billed': `${formatRoughMoney(vmBilled, currency)} billed by your cloud, the rest estimated`,
    estimated: `${capitalised(vmBasisWords(vmTerms))}. Billed apart, by your cloud`,
    'left out': 'Enter a rate from USD under Settings, Currencies',
  };
  return (
    <Stat
      label={vmBilled > 0 ? 'Cloud VMs' : 'Cloud VM estimate'}
      value={cost.vm > 0 ? formatRoughMoney(cost.vm, currency) : basis === 'left out' ? 'Left out' : 'Unknown'}
      note={notes[basis]}
    />
  );
}

/** A minute without metrics is neither idle nor working, so it stays out of the share. */
function idleNote(hours: HourOfUse[]): string {
  const idle = sum(hours, (hour) => hour.idleMinutes);
  const measured = idle + sum(hours, (hour) => hour.activeMinutes);
  if (measured === 0) return 'Idle time is unknown without metrics';
  const partly = hours.some((hour) => hour.unknownMinutes > 0);
  return `Idle for ${formatPercent(idle / measured)} of ${partly ? 'the time with metrics' : 'that'}`;
}

interface AboutProps {
  report: WorkloadReport;
  workspaceNames: Map<string, string>;
  /** Those of its kind. */
  facts: Fact[];
}

export function AboutSection({ report, workspaceNames, facts }: AboutProps): ReactNode {
  const { config, sizing, photon } = report;
  const tags = Object.entries(report.tags).map(([key, value]) => <Badge key={key}>{`${key}: ${value}`}</Badge>);
  return (
    <Section title="About">
      <Facts
        facts={[
          ...subjectFacts(report, workspaceNames, '/workloads'),
          ...facts,
          ['Driver', sizing?.current?.driverNodeType ?? config?.driverNodeType],
          ['Workers', sizing?.current && workersOf(sizing.current)],
          ['Auto-termination', autoTerminationOf(report)],
          ['Runtime', config?.runtime],
          ['Photon', photon ? 'On' : null],
          ['Tags', tags.length > 0 ? <span className="flex flex-wrap justify-end gap-1">{tags}</span> : null],
        ]}
      />
    </Section>
  );
}

function autoTerminationOf({ compute, config }: WorkloadReport): string | null {
  if (compute !== 'all-purpose') return null;
  if (!config?.autoTerminationKnown) return 'Unknown';
  return config.autoTerminationMinutes ? `After ${formatCount(config.autoTerminationMinutes, 'minute')}` : 'Off';
}

export function UnjudgedNotice({ report: { unjudged } }: { report: WorkloadReport }): ReactNode {
  if (!unjudged) return null;
  const lacks = unjudged.map((need): string => {
    const { label, tables, remedy }: NeededData = NEEDS[need];
    return `${label}${tables.length > 0 ? `, from ${tables.join(' and ')}` : ''}. ${remedy ?? ''}`;
  });
  return (
    <Notice title="Not judged for savings.">
      {lacks.length > 0
        ? `Missing: ${lacks.join(' ')}`
        : 'No rule prices a saving for it. Its tags and its cost are still watched.'}
    </Notice>
  );
}
