import { sumInCents } from '@/lib/base/money';
import type { Action } from '@/lib/findings/actions';
import type { TrackedFinding } from '@/lib/findings/life';
import { workloadLabel } from '@/lib/model/subject';
import type { ReviewedAction } from '@/lib/reports/review/review';
import { readNetSavings } from '../../findings/net-savings';
import { actionPlanner } from '../../fixes/read-actions';
import type { Store } from '../../store';

/** An action in short, for the review and the overview. Changes for later are left to its own page. */
export function actionSummariser(store: Store): (action: Action<TrackedFinding>) => ReviewedAction {
  const [plan, net] = [actionPlanner(store), readNetSavings(store)];
  return (action) => {
    const { key, subject, findings, monthlySaving, changes } = plan(action);
    return {
      key,
      name: workloadLabel(subject.ref),
      owner: findings.find(({ life }) => life.assignee)?.life.assignee ?? subject.owner,
      changes: changes.flatMap(({ text, later }) => (later ? [] : text)),
      reasons: findings.map((finding) => ({ key: finding.key, rule: finding.rule, title: finding.title })),
      monthlySaving,
      netMonthlySaving: sumInCents(findings, net.of),
    };
  };
}
