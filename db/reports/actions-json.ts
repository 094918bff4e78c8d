import type { z } from 'zod';
import { sumInCents } from '@/lib/base/money';
import { actionsOf, progressOf } from '@/lib/findings/actions';
import type { actionsAnswer } from '@/lib/reports/api/answers';
import { readCurrency } from '../cost/usage-span';
import { readNetSavings } from '../findings/net-savings';
import type { StoredAnalysis } from '../findings/stored-analysis';
import { actionPlanner } from '../fixes/read-actions';
import type { Store } from '../store';

export function actionsJson(store: Store, analysis: StoredAnalysis | null): z.infer<typeof actionsAnswer> {
  const { asOf = null, findings = [], workloads } = analysis ?? {};
  const net = readNetSavings(store);
  const actions = actionsOf(findings).map(actionPlanner(store, workloads));
  return {
    asOf,
    currency: readCurrency(store),
    totalMonthlySaving: sumInCents(findings, ({ monthlySaving }) => monthlySaving),
    ...(net.discounted && { totalNetMonthlySaving: sumInCents(findings, net.of) }),
    actions: actions.map(({ key, subject, findings: own, monthlySaving, saving, changes, fix, ...action }) => {
      const lives = own.flatMap(({ life }) => life ?? []);
      return {
        ...{ key, workload: subject.ref, owner: subject.owner, team: subject.team },
        findings: own.map((finding) => finding.key),
        monthlySaving,
        ...(net.discounted && { netMonthlySaving: sumInCents(own, net.of) }),
        ...{ saving, confidence: action.confidence, severe: action.severe, minor: action.minor },
        ...(lives.length > 0 && progressOf(lives)),
        changes,
        fix,
      };
    }),
  };
}
