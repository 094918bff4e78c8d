import { sum } from '@/lib/base/collections';
import { sumInCents } from '@/lib/base/money';
import { ruleOf } from '@/lib/rules';
import type { WorkStage } from '@/lib/rules/engine/rule';

const STAGES: Record<WorkStage, Pick<StageProgress, 'name' | 'work'>> = {
  'week-1': { name: 'Week 1', work: 'Jobs onto job clusters, timeouts, spot for batch' },
  'week-2': { name: 'Week 2', work: 'The costliest queries, table upkeep' },
  'week-3': { name: 'Week 3', work: 'Photon trials, right-sizing' },
  ongoing: { name: 'Ongoing', work: 'Ranges, tags, policies and the rest' },
};

export interface StageProgress {
  name: string;
  work: string;
  open: number;
  fixed: number;
  /** Of the open findings. */
  monthlySaving: number;
  /** A review of format 2 lacks it. */
  netMonthlySaving?: number;
}

type RuleProgress = Required<Omit<StageProgress, 'name' | 'work'>> & { rule: string };

export function progressByStage(byRule: RuleProgress[]): StageProgress[] {
  return Object.entries(STAGES).map(([stage, words]) => {
    const own = byRule.filter(({ rule }) => (ruleOf(rule)?.stage ?? 'ongoing') === stage);
    return {
      ...words,
      open: sum(own, ({ open }) => open),
      fixed: sum(own, ({ fixed }) => fixed),
      monthlySaving: sumInCents(own, ({ monthlySaving }) => monthlySaving),
      netMonthlySaving: sumInCents(own, ({ netMonthlySaving }) => netMonthlySaving),
    };
  });
}
