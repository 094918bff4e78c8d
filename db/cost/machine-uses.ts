import type { MachineUse } from '@/lib/cost/pricing';
import { rowWriter } from '../prepared';
import { machineUses } from '../schema/cost';
import { bumpRevision } from '../settings';
import type { Store } from '../store';

export function readMachineUses(store: Store): Map<string, MachineUse> {
  const rows = store.select().from(machineUses).all();
  return new Map(rows.map(({ resourceKey, use }) => [resourceKey, use]));
}

/** Keeps what is known of node types that a resource no longer uses, for the days on which it did. */
export function saveMachineUses(store: Store, learnt: Map<string, MachineUse>): void {
  const known = readMachineUses(store);
  const write = rowWriter(machineUses);
  for (const [resourceKey, { surcharge, hoursPerDbu }] of learnt) {
    write(store, {
      resourceKey,
      use: { surcharge, hoursPerDbu: { ...known.get(resourceKey)?.hoursPerDbu, ...hoursPerDbu } },
    });
  }
  bumpRevision(store);
}
