import { addCosts, scaleCost, subtractCost, totalOf, type Cost } from '@/lib/model/charge';

/**
 * How a saving shrinks once earlier fixes have taken their part of a workload's cost. It is stored with its finding, so
 * that the money can be shared again when another finding is set aside.
 */
export type Remainder =
  /** Its `share` of the time that is `freed`, as far as earlier fixes leave `unneeded` time, less the `added` cost. */
  | { kind: 'freed-time'; freed: Cost; unneeded: Cost; added: Cost; share: number }
  /** A discount on a share of the VMs. `laterShare` is the share once the cluster is smaller. */
  | { kind: 'vm-discount'; vm: number; share: number; laterShare: number; discount: number }
  /** One part shrinks with the workload's `cost`, and the other does not. */
  | { kind: 'partly-fixed'; shrinking: Cost; fixed: Cost; cost: Cost }
  /**
   * A shorter auto-stop ends idle time that the other type would not have had, up to `idleShare` of the cost. Whatever
   * else is saved, by a smaller size, makes both types cheaper alike.
   */
  | { kind: 'other-type'; today: Cost; then: Cost; idleShare: number }
  | ({ kind: 'fewer-wakes'; cost: Cost } & WakeShares);

/** What a slower schedule takes off a warehouse's cost, under each auto-stop that earlier fixes may leave. */
export interface WakeShares {
  today: number;
  /** With what that auto-stop itself saves. Null where `warehouse-idle` would not advise one. */
  afterIdle: { saved: number; share: number } | null;
  asServerless: number;
}

export function remainderAfter(saved: Cost, of: Remainder): Cost {
  switch (of.kind) {
    case 'freed-time': {
      const left = subtractCost(of.unneeded, saved);
      const still = { dbu: Math.min(of.freed.dbu, left.dbu), vm: Math.min(of.freed.vm, left.vm) };
      return subtractCost(scaleCost(still, of.share), of.added);
    }
    case 'vm-discount':
      return { dbu: 0, vm: (of.vm - saved.vm) * (saved.vm > 0 ? of.laterShare : of.share) * of.discount };
    case 'partly-fixed':
      return addCosts([scaleCost(of.shrinking, 1 - totalOf(saved) / totalOf(of.cost)), of.fixed]);
    case 'other-type': {
      const left = 1 - totalOf(saved) / totalOf(of.today);
      return subtractCost(scaleCost(of.today, left), scaleCost(of.then, Math.min(1, left / (1 - of.idleShare))));
    }
    case 'fewer-wakes': {
      const { cost, today, afterIdle, asServerless } = of;
      const left = subtractCost(cost, saved);
      // Only a move to serverless takes away all of its VMs.
      if (cost.vm > 0 && left.vm < 0.01) return { dbu: totalOf(left) * asServerless, vm: 0 };
      return scaleCost(left, afterIdle && totalOf(saved) >= afterIdle.saved - 0.01 ? afterIdle.share : today);
    }
  }
}
