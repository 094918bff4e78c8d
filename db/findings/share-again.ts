import { and, eq, inArray, sql } from 'drizzle-orm';
import { fromFloat } from '@/lib/base/money';
import { shareSavings } from '@/lib/findings/share-savings';
import { findings, workloads } from '../schema/analysis';
import type { Store } from '../store';
import { isOpen } from './is-open';

/** Shares these workloads' money among the findings that remain, and sets the saving that workloads are sorted by. */
export function shareAgain(store: Store, workloadKeys: Iterable<string>): void {
  for (const workloadKey of new Set(workloadKeys)) {
    const rows = store
      .select()
      .from(findings)
      .where(and(eq(findings.workloadKey, workloadKey), eq(findings.state, 'open')))
      .all();
    const shares = shareSavings(rows);
    for (const { key, finding } of rows) {
      const share = shares.get(key);
      if (!share) continue;
      const fields = { finding: { ...finding, ...share }, monthlySaving: fromFloat(share.monthlySaving) };
      store.update(findings).set(fields).where(eq(findings.key, key)).run();
    }
    recountSavings(store, workloadKey);
  }
}

/** An analysis knows no decisions, so this follows each one. */
export function heedDecisions(store: Store): void {
  const setAside = and(eq(findings.state, 'open'), inArray(findings.decision, ['snoozed', 'dismissed']));
  const rows = store.select({ key: findings.workloadKey }).from(findings).where(setAside).all();
  shareAgain(
    store,
    rows.map(({ key }) => key),
  );
  recountSavings(store);
}

function recountSavings(store: Store, workloadKey?: string): void {
  const monthlySaving = sql`(select coalesce(sum(${findings.monthlySaving}), 0) from ${findings}
    where ${findings.workloadKey} = ${workloads.key} and ${isOpen})`;
  store
    .update(workloads)
    .set({ monthlySaving })
    .where(workloadKey ? eq(workloads.key, workloadKey) : undefined)
    .run();
}
