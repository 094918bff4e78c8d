import { formatRoughMoney } from '@/lib/base/format';
import { totalOf } from '@/lib/model/charge';
import { CLASSIC } from '@/lib/model/workload';
import { costAtPresentSize } from '@/lib/workloads/classic/present-cost';
import { workloadRule } from './engine/rule';

export const noPolicy = workloadRule({
  id: 'no-policy',
  name: 'No policy',
  looksFor: 'Cluster without a compute policy',
  compute: CLASSIC,
  needs: ['configuration'],
  widespread: true,
  evidence: { monthlyCost: ['Cost a month', 'money'] },
  thresholds: {},
  check(workload, { currency }) {
    if (!workload.config?.policyKnown) return { needs: 'configuration' };
    if (workload.config.policyId) return [];
    const monthlyCost = totalOf(costAtPresentSize(workload));
    return [
      {
        title: 'No compute policy',
        summary: `It costs ${formatRoughMoney(monthlyCost, currency)} a month, and nothing limits its size, node types or tags. Waste that is fixed today can come back with the next edit.`,
        action:
          "Have a workspace admin create the policy that is generated from this account's findings, and put the cluster under it.",
        risk: 'A policy refuses settings outside its limits, so a cluster that breaks them must change first.',
        confidence: 'measured',
        evidence: { monthlyCost },
        change: { kind: 'policy' },
      },
    ];
  },
});
