import { and, desc, eq, isNull } from 'drizzle-orm';
import { toAmount } from '@/lib/base/money';
import { hideOthers } from '@/lib/findings/hide-others';
import type { Lever } from '@/lib/model/finding';
import { listed } from '../lists';
import { findings } from '../schema/analysis';
import type { Store } from '../store';
import { isOpen } from './is-open';
import { readNetSavings } from './net-savings';

export interface TeamFinding {
  key: string;
  title: string;
  /** Of its workload. */
  name: string;
  owner: string | null;
  minor: boolean;
  /** Null where it prices no saving. */
  lever: Lever | null;
  monthlySaving: number;
  /** Null without contract discounts. */
  netMonthlySaving: number | null;
  standaloneSaving: number;
}

/** The largest saving first. */
export function readTeamFindings(store: Store, team: string | null): TeamFinding[] {
  const net = readNetSavings(store);
  return store
    .select({ finding: findings.finding, name: findings.name, saving: findings.monthlySaving })
    .from(findings)
    .where(listed(findings, and(isOpen, team === null ? isNull(findings.team) : eq(findings.team, team))))
    .orderBy(desc(findings.monthlySaving), findings.key)
    .all()
    .map(({ finding, name, saving }) => {
      const { key, title, subject, minor, lever, standaloneSaving } = hideOthers(finding, store.scope);
      return {
        key,
        title,
        name,
        owner: subject.owner,
        minor,
        lever,
        monthlySaving: toAmount(saving),
        netMonthlySaving: net.discounted ? net.of(finding) : null,
        standaloneSaving,
      };
    });
}
