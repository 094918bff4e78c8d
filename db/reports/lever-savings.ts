import { and, gt } from 'drizzle-orm';
import { sumInCents } from '@/lib/base/money';
import type { Finding } from '@/lib/model/finding';
import { isOpen } from '../findings/is-open';
import { readSavingsByLever, type LeverSaving } from '../findings/list-findings';
import { listSavings } from '../findings/list-savings';
import { readNetSavings } from '../findings/net-savings';
import { findings } from '../schema/analysis';
import type { Store } from '../store';

export interface LeverSavings {
  rows: (LeverSaving & { net: Record<Finding['confidence'], number> })[];
  /** Contract discounts are set. */
  discounted: boolean;
  /** The cloud's part of them all. */
  vm: number;
}

/** A month's open savings by kind of fix, at list price and net of discounts. */
export function readLeverSavings(store: Store): LeverSavings {
  const net = readNetSavings(store);
  const priced = listSavings(store, and(isOpen, gt(findings.monthlySaving, 0n)));
  const rows = readSavingsByLever(store).map((row) => {
    const netOf = (confidence: Finding['confidence']): number =>
      net.discounted
        ? sumInCents(
            priced.filter((its) => its.lever === row.lever && its.confidence === confidence),
            net.of,
          )
        : row[confidence];
    return { ...row, net: { measured: netOf('measured'), estimated: netOf('estimated') } };
  });
  return { rows, discounted: net.discounted, vm: sumInCents(priced, ({ saving }) => saving.vm) };
}
