import type { Finding } from '@/lib/model/finding';
import type { Fix } from './fix';
import { combinedFix } from './fix-for';
import { combinePlans } from './plan/combine';
import type { FixPlan } from './plan/fix-plan';
import { settleChanges, type ActionChange } from './plan/settle-changes';
import type { FixTarget } from './plan/target';

/** What to do about all the findings of one subject. */
export interface ActionFix {
  /** Each said once. */
  changes: ActionChange[];
  /** Of the changes that are not for later, each once. */
  risks: string[];
  checks: string[];
  /** The merged edits of the changes that are not for later, to carry out in order. */
  plans: FixPlan[];
  /** Null where none of the changes is a setting. */
  fix: Fix | null;
}

/** The findings are of the target, and come by money. */
export function fixOfAction(findings: Finding[], target: FixTarget): ActionFix {
  const changes = settleChanges(findings, target);
  const now = changes.flatMap(({ change, later }) => (change && !later ? [change] : []));
  const made = changes
    .filter(({ later }) => !later)
    .map((change) => findings.filter(({ key }) => change.findings.includes(key)));
  // Findings with one fix word its risk each in their own way.
  const risks = [...new Set(made.flatMap(([lead]) => lead?.risk ?? []))];
  const checks = [...new Set(made.flat().flatMap((finding) => finding.checks))];
  return { changes, risks, checks, plans: combinePlans(now, target), fix: combinedFix(now, target) };
}
