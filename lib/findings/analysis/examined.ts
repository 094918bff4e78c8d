import { groupBy, sum } from '@/lib/base/collections';
import { ruleOf } from '@/lib/rules';
import type { Need } from '@/lib/rules/engine/needs';
import type { Analysis, WorkloadReport } from './report';

/** By resource key. A workload is examined when a rule that can price a saving had the data to judge it: its decisive one, if any. */
export type Examined = Record<string, ResourceCoverage>;

export interface ResourceCoverage {
  /** Of its cost, from 0 to 1. It lies between them for a job with several clusters, or a product of several teams. */
  share: number;
  /** What such rules lacked for the rest. */
  needs: Need[];
  /** The rest is deleted or paused, or no such rule applies to it. */
  otherwise: 'ended' | 'no-rule';
}

export function examinedBy({ workloads, outcomes }: Pick<Analysis, 'workloads' | 'outcomes'>): Examined {
  const asked = new Set(outcomes.map(({ subjectKey }) => subjectKey));
  const priced = groupBy(
    outcomes.filter(({ rule }) => ruleOf(rule)?.pricesSaving),
    ({ subjectKey }) => subjectKey,
  );
  const needsOf = ({ key }: WorkloadReport) => {
    const all = priced.get(key) ?? [];
    const decisive = all.filter(({ rule }) => ruleOf(rule)?.decisive);
    return (decisive.length > 0 ? decisive : all).map(({ needs }) => needs);
  };
  const costOf = (some: WorkloadReport[]) => sum(some, ({ cost }) => cost.dbu);
  const resources = [...groupBy(workloads, ({ resourceKey }) => resourceKey)].map(
    ([key, all]): [string, ResourceCoverage] => {
      const rest = all.filter((workload) => !needsOf(workload).includes(null));
      const share = rest.length === 0 ? 1 : costOf(all) > 0 ? 1 - costOf(rest) / costOf(all) : 0;
      const needs = [...new Set(rest.flatMap(needsOf))] as Need[];
      return [key, { share, needs, otherwise: rest.some((workload) => asked.has(workload.key)) ? 'no-rule' : 'ended' }];
    },
  );
  return Object.fromEntries(resources);
}

export interface Covered {
  /** Databricks' charge at list price, over the window. */
  cost: number;
  examinedCost: number;
}

export interface ProductCoverage extends Covered {
  key: string;
  /** What would add most comes first. */
  needs: Need[];
  gaps: CostCoverage['gaps'];
  beyondData: CostCoverage['beyondData'];
}

export interface CostCoverage extends Covered {
  currency: string;
  /** The costliest first. They add up to the totals. */
  rows: ProductCoverage[];
  /** The cost that is not examined for lack of each, the largest first. A workload may lack several. */
  gaps: { need: Need; cost: number; workspaceIds: string[] }[];
  /** The cost that no further data would get examined. */
  beyondData: Record<ResourceCoverage['otherwise'], number>;
}
