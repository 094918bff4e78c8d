// Contract discounts lower what Databricks charges, and so what a fix saves. They do not touch the cloud's charge.
import { roundToCents } from '@/lib/base/money';
import { totalOf, type Cost, type Purchase } from '@/lib/model/charge';

/** A finding is one as it is. */
export interface ListSaving {
  /** The workload whose cost it lowers, or its resource. */
  workloadKey: string;
  saving: Cost;
  buys?: Purchase;
  /** What it saves as the only fix, which is what `buys` goes with. */
  standaloneSaving?: number;
}

/** The shares are what is paid of the list price: of the workload's own usage, and of what the fix buys. */
export function netSaving(
  { saving, buys, standaloneSaving }: Omit<ListSaving, 'workloadKey'>,
  ownShare: number,
  boughtShare = ownShare,
): Cost {
  const kept = standaloneSaving ? Math.min(1, totalOf(saving) / standaloneSaving) : 0;
  const bought = (buys?.dbu ?? 0) * kept;
  return { dbu: roundToCents((saving.dbu + bought) * ownShare - bought * boughtShare), vm: roundToCents(saving.vm) };
}
