import type { z } from 'zod';
import { sum } from '@/lib/base/collections';
import { fromFloat, sumInCents, toAmount } from '@/lib/base/money';
import type { WorkloadReport } from '@/lib/findings/analysis/report';
import { statusOf } from '@/lib/findings/life';
import { totalOf, type Cost, type VmTerms } from '@/lib/model/charge';
import type { WorkloadRef } from '@/lib/model/subject';
import type { findingsAnswer } from '@/lib/reports/api/answers';
import type { Sizing } from '@/lib/sizing/sizing';
import type { WarehouseReplay, WarehouseSizing } from '@/lib/sizing/warehouse/warehouse-sizing';
import { readCurrency } from '../cost/usage-span';
import { readNetSavings } from '../findings/net-savings';
import type { StoredAnalysis } from '../findings/stored-analysis';
import { fixReader } from '../fixes/fix-of-finding';
import type { Store } from '../store';

export function findingsJson(store: Store, analysis: StoredAnalysis | null): z.infer<typeof findingsAnswer> {
  const { asOf = null, findings = [], workloads } = analysis ?? {};
  const fixOf = fixReader(store, workloads);
  const net = readNetSavings(store);
  return {
    asOf,
    currency: readCurrency(store),
    totalMonthlySaving: toAmount(fromFloat(sum(findings, (finding) => finding.monthlySaving))),
    ...(net.discounted && { totalNetMonthlySaving: sumInCents(findings, net.of) }),
    findings: findings.map((finding) => ({
      ...asJson(finding),
      ...(net.discounted && { netMonthlySaving: net.of(finding) }),
      fix: fixOf(finding),
    })),
  };
}

function asJson({
  rule,
  subject,
  monthlySaving,
  confidence,
  minor,
  evidence,
  life,
  ...finding
}: StoredAnalysis['findings'][number]) {
  const { key, title, summary, action, risk, checks, severe, lever, saving, standaloneSaving, arithmetic } = finding;
  return {
    ...{ rule, workload: subject.ref, owner: subject.owner, monthlySaving, confidence, minor, evidence },
    ...{ key, team: subject.team, title, summary, action, risk, checks, severe },
    ...{ lever, saving, standaloneSaving, arithmetic, change: finding.change },
    ...(life && {
      status: statusOf(life),
      assignee: life.assignee,
      since: life.openedOn,
      dueOn: life.dueOn,
      link: life.link,
      unconfirmed: life.unconfirmed,
    }),
  };
}

export type SizingLine = ReturnType<typeof lineOf> & SizingPricing;
export type WarehouseLine = ReturnType<typeof warehouseLineOf> & SizingPricing;

interface SizingPricing {
  netMonthlySaving?: number;
  vmPrices?: VmTerms['basis'];
}

/** Warehouses have a list of their own, since programs take each shape under `workloads` for a cluster's. */
export function sizingJson(
  store: Store,
  analysis: StoredAnalysis | null,
): { asOf: string | null; currency: string; workloads: SizingLine[]; warehouses: WarehouseLine[] } {
  const reports = analysis?.workloads ?? [];
  const net = readNetSavings(store);
  const pricingOf = ({ key, vmTerms }: Pick<WorkloadReport, 'key' | 'vmTerms'>, saving: Cost): SizingPricing => ({
    ...(net.discounted && { netMonthlySaving: net.of({ workloadKey: key, saving }) }),
    ...(vmTerms && { vmPrices: vmTerms.basis }),
  });
  const bySaving = <Line extends { monthlySaving: number }>(lines: Line[]): Line[] =>
    lines.sort((a, b) => b.monthlySaving - a.monthlySaving);
  return {
    asOf: analysis?.asOf ?? null,
    currency: readCurrency(store),
    workloads: bySaving(
      reports.flatMap(({ sizing, ...report }) =>
        sizing ? { ...lineOf(report.ref, report.owner, sizing), ...pricingOf(report, sizing.monthlySaving) } : [],
      ),
    ),
    warehouses: bySaving(
      reports.flatMap(({ warehouseSizing: sizing, ...report }) =>
        sizing
          ? { ...warehouseLineOf(report.ref, report.owner, sizing), ...pricingOf(report, sizing.monthlySaving) }
          : [],
      ),
    ),
  };
}

function lineOf(workload: WorkloadRef, owner: string | null, sizing: Sizing) {
  return { ...verdictLineOf(workload, owner, sizing), tuningNotes: sizing.detail?.tuningNotes ?? [] };
}

function warehouseLineOf(workload: WorkloadRef, owner: string | null, sizing: WarehouseSizing) {
  const { current, proposed, firstStep } = sizing.detail ?? {};
  const timesOf = (replay: WarehouseReplay | null | undefined) =>
    replay ? { p95Seconds: replay.p95Ms / 1000, slowestSeconds: replay.slowestMs / 1000 } : null;
  return {
    ...verdictLineOf(workload, owner, sizing),
    firstStep: firstStep?.shape ?? null,
    queryTimes: { current: timesOf(current), proposed: timesOf(proposed) },
  };
}

function verdictLineOf<Of extends Sizing | WarehouseSizing>(workload: WorkloadRef, owner: string | null, sizing: Of) {
  const { verdict, reason, monthlySaving: saving, detail } = sizing;
  const { current, proposed }: Pick<Of, 'current' | 'proposed'> = sizing;
  const rounded = (amount: number): number => toAmount(fromFloat(amount));
  return {
    ...{ workload, verdict, reason, monthlySaving: rounded(totalOf(saving)), current, proposed, owner },
    saving: { dbu: rounded(saving.dbu), vm: rounded(saving.vm) },
    ...('outlook' in sizing &&
      sizing.outlook && { runTime: sizing.outlook.runTime, savingRange: sizing.outlook.saving }),
    checks: detail?.checks ?? [],
  };
}
