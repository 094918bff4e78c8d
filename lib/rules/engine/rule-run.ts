import { groupBy } from '@/lib/base/collections';
import { NO_COST, totalOf, type Cost } from '@/lib/model/charge';
import type { Finding } from '@/lib/model/finding';
import { resourceKey, subjectOf, type Subject } from '@/lib/model/subject';
import { basisNote, ownWindow, youthNote } from '@/lib/model/window';
import { isClassic } from '@/lib/model/workload';
import type { Sizing } from '@/lib/sizing/sizing';
import { studyWorkload } from '@/lib/sizing/study';
import type { WarehouseSizing } from '@/lib/sizing/warehouse/warehouse-sizing';
import { costAtPresentSize } from '@/lib/workloads/classic/present-cost';
import type { Workload, WorkloadOutline } from '@/lib/workloads/kinds';
import { naming, writeOut } from './mentions';
import type { Need } from './needs';
import { withOutlook } from './outlook';
import { settleClaims, type Share, type StoredClaim } from './overlap';
import { withPricing } from './pricing-notes';
import type { Draft, Estate, Outcome, Rule } from './rule';
import { ALL_RULES, limitsOf, type ThresholdSettings } from './thresholds';

export interface RuleCoverage {
  rule: string;
  checked: number;
  /** How many it could not check, by what they lack. */
  unchecked: { needs: Need; count: number }[];
}

export interface RuleOutcome {
  rule: string;
  /** Of the workload, or of whatever else the rule looked at. */
  subjectKey: string;
  /** Null where it had the data to judge. */
  needs: Need | null;
}

export interface RuleResults {
  /** By money. */
  findings: Finding[];
  /** By the key of each finding that prices a saving. */
  claims: Map<string, StoredClaim>;
  coverage: RuleCoverage[];
  /** One for each rule and each subject that it applies to. */
  outcomes: RuleOutcome[];
}

type Placed = Draft & { rule: string; subject: Subject; workloadKey: string };

const UNPRICED: Omit<Share, 'severe'> = { monthlySaving: 0, saving: NO_COST, standaloneSaving: 0, arithmetic: [] };

/** Takes workloads one at a time, since the metrics of an estate do not fit in memory together. */
export class RuleRun {
  private readonly drafts: Placed[] = [];
  private readonly costs = new Map<string, Cost>();
  private readonly claims = new Map<string, StoredClaim>();
  private readonly youthNotes = new Map<string, string>();
  private readonly outcomes: RuleOutcome[] = [];
  /** What each rule is given at every check. */
  private readonly given: Map<Rule, { limits: Record<string, number>; prepared: unknown }>;

  constructor(
    private readonly rules: Rule[],
    private readonly estate: Estate,
    private readonly settings: ThresholdSettings,
  ) {
    this.given = new Map(
      rules.map((rule) => [
        rule,
        { limits: limitsOf(rule, settings), prepared: 'check' in rule ? rule.prepare?.(estate) : undefined },
      ]),
    );
  }

  /** `study` is the one that its sizing was made from. */
  check(
    workload: Workload,
    sizing: Sizing | null,
    study = sizing && isClassic(workload) ? studyWorkload(workload, this.estate) : null,
    warehouseSizing: WarehouseSizing | null = null,
    jobTasks = this.estate.jobs.get(workload.resourceKey)?.readTasks(),
    activity = this.estate.activity,
  ): void {
    if (workload.gone || workload.paused) return;
    this.costs.set(workload.key, isClassic(workload) ? costAtPresentSize(workload) : workload.monthlyCost);
    const lived = ownWindow(this.estate.window, workload);
    // The covered days stay the store's: rules read from them whether a silence was seen.
    const window = { ...this.estate.window, toMonthly: lived.toMonthly };
    const youth = youthNote(lived);
    if (youth) this.youthNotes.set(workload.key, youth);
    const context = {
      ...this.estate,
      activity,
      window,
      study,
      sizing,
      warehouseSizing,
      jobTasks,
      limits: {},
      prepared: undefined,
    };
    for (const [rule, { limits, prepared }] of this.given) {
      if (!('check' in rule) || !isGivenTo(workload, rule)) continue;
      const outcome = rule.check(workload, { ...context, limits, prepared });
      const told = (draft: Draft): Draft =>
        withPricing(withOutlook(draft, sizing?.outlook, this.estate.currency), workload);
      this.record(rule.id, workload, Array.isArray(outcome) ? outcome.map(told) : outcome);
    }
  }

  finish(): RuleResults {
    for (const rule of this.rules) {
      if (!('checkEstate' in rule)) continue;
      const workloads = this.estate.workloads.filter((workload) => !workload.gone && isGivenTo(workload, rule));
      const outcomes = rule.checkEstate(workloads, { ...this.estate, limits: limitsOf(rule, this.settings) });
      for (const { subject, outcome } of outcomes) this.record(rule.id, subject, outcome);
    }
    const findings = [...groupBy(this.drafts, (draft) => draft.workloadKey)]
      .flatMap(([key, drafts]) => this.settle(drafts, this.costs.get(key) ?? NO_COST))
      .sort(byMoney);
    this.foldWidespread(findings);
    return { findings, claims: this.claims, coverage: this.coverage(), outcomes: this.outcomes };
  }

  private record(rule: string, judged: Subject, outcome: Outcome): void {
    if (outcome === 'not-applicable') return;
    this.outcomes.push({ rule, subjectKey: judged.key, needs: 'needs' in outcome ? outcome.needs : null });
    for (const draft of Array.isArray(outcome) ? outcome : []) {
      const subject = subjectOf(draft.subject ?? judged);
      const mentions = draft.mentions && { mentions: draft.mentions.map(subjectOf) };
      this.drafts.push({ ...draft, ...mentions, rule, subject, workloadKey: judged.key });
    }
  }

  private settle(drafts: Placed[], cost: Cost): Finding[] {
    const { minorSaving, severeSaving } = limitsOf(ALL_RULES, this.settings);
    const claims = new Map<Placed, StoredClaim>();
    drafts.forEach((draft, place) => {
      const { rule, saving, severeRisk } = draft;
      if (saving) claims.set(draft, { rule, saving, place, cost, severeFrom: severeRisk ? 0 : severeSaving });
    });
    const shares = settleClaims([...claims.values()]);
    return drafts.map((draft): Finding => {
      const {
        saving = null,
        basisDays,
        detail,
        title,
        summary,
        action,
        evidence,
        severeRisk = false,
        ...advice
      } = draft;
      const youth = saving?.lines.length ? this.youthNotes.get(draft.workloadKey) : undefined;
      const basis = basisDays === undefined ? youth : basisNote(basisDays);
      const wording = { title, summary: basis ? naming`${summary} ${basis}` : summary, action, evidence };
      const key = resourceKey(`${draft.rule}.${draft.subject.key}`, ...(detail ? [detail] : []));
      const claim = claims.get(draft);
      if (claim) this.claims.set(key, claim);
      const money = (claim && shares.get(claim)) ?? { ...UNPRICED, severe: severeRisk || (draft.severe ?? false) };
      return {
        ...{ checks: [], change: null },
        ...advice,
        ...writeOut(wording, draft.mentions ?? []),
        ...(draft.mentions?.length ? { wording } : {}),
        ...money,
        key,
        lever: saving?.lever ?? null,
        minor: saving !== null && money.standaloneSaving < minorSaving,
      };
    });
  }

  private foldWidespread(findings: Finding[]): void {
    const { costliest } = limitsOf(ALL_RULES, this.settings);
    const costOf = (finding: Finding): number => totalOf(this.costs.get(finding.workloadKey) ?? NO_COST);
    for (const { id } of this.rules.filter((rule) => rule.widespread)) {
      const unpriced = findings.filter((finding) => finding.rule === id && finding.lever === null);
      unpriced.sort((a, b) => Number(b.severe) - Number(a.severe) || costOf(b) - costOf(a));
      for (const finding of unpriced.slice(costliest)) finding.minor = true;
    }
  }

  private coverage(): RuleCoverage[] {
    const byRule = groupBy(this.outcomes, (outcome) => outcome.rule);
    return this.rules.map(({ id }) => {
      const byNeed = groupBy(byRule.get(id) ?? [], (outcome) => outcome.needs);
      const unchecked = [...byNeed].flatMap(([needs, { length }]) => (needs ? [{ needs, count: length }] : []));
      return { rule: id, checked: byNeed.get(null)?.length ?? 0, unchecked };
    });
  }
}

function isGivenTo(workload: WorkloadOutline, { kinds, compute }: Rule): boolean {
  return (kinds?.includes(workload.kind) ?? true) && (compute?.includes(workload.compute) ?? true);
}

export function byMoney(a: Finding, b: Finding): number {
  return (
    b.monthlySaving - a.monthlySaving ||
    b.standaloneSaving - a.standaloneSaving ||
    Number(b.severe) - Number(a.severe) ||
    a.key.localeCompare(b.key)
  );
}
