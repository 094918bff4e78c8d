import { and, desc, eq, inArray, sql } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { generatePolicies, type PolicyBasis } from '@/lib/fixes/policy/generate';
import { POLICY_KINDS, type Policy } from '@/lib/fixes/policy/policy';
import { limitsOf, RULE_THRESHOLDS } from '@/lib/rules/engine/thresholds';
import { idleGap } from '@/lib/rules/idle-gap';
import { readRequiredTags } from '../cost/teams';
import { isOpen } from '../findings/is-open';
import { isAmong, listed } from '../lists';
import { findings, WORKLOAD_PARTS, workloads } from '../schema/analysis';
import { readSetting } from '../settings';
import type { Store } from '../store';

export type PolicySubject = Pick<Policy, 'kind' | 'cloud'>;

const isCurrent = eq(workloads.gone, false);

/** What the latest analysis has a policy for, in the order of `generatePolicies`. */
export function listPolicySubjects(store: Store): PolicySubject[] {
  const present = store
    .select({ cloud: WORKLOAD_PARTS.cloud, compute: workloads.compute })
    .from(workloads)
    .where(isCurrent)
    .orderBy(desc(workloads.cost))
    .all();
  return [...groupBy(present, ({ cloud }) => cloud)].flatMap(([cloud, own]) =>
    POLICY_KINDS.filter((kind) => own.some(({ compute }) => compute === kind)).map((kind) => ({ kind, cloud })),
  );
}

/** One of the latest analysis, from its own clusters alone. That for jobs also allows those that leave all-purpose clusters. */
export function readPolicy(store: Store, { kind, cloud }: PolicySubject): Policy | undefined {
  const computes = inArray(workloads.compute, kind === 'job' ? [kind, 'all-purpose'] : [kind]);
  const reports = store
    .select({ report: workloads.report })
    .from(workloads)
    .where(listed(workloads, and(isCurrent, computes, sql`${WORKLOAD_PARTS.cloud} is ${cloud}`)))
    .all()
    .map(({ report }) => report);
  const found = store
    .select({ finding: findings.finding })
    .from(findings)
    .where(
      and(
        isOpen,
        isAmong(
          findings.workloadKey,
          reports.map(({ key }) => key),
        ),
      ),
    )
    .all();
  const basis = { workloads: reports, findings: found.map(({ finding }) => finding) };
  return readPolicies(store, basis).find((policy) => policy.kind === kind);
}

/** From the open findings: a cluster whose finding was dismissed keeps its shape. */
export function readPolicies(store: Store, basis: Pick<PolicyBasis, 'workloads' | 'findings'>): Policy[] {
  const { longestTimeout } = limitsOf(idleGap, readSetting(store, RULE_THRESHOLDS));
  return generatePolicies({ ...basis, requiredTags: readRequiredTags(store), longestTimeout });
}
