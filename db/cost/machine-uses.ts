import type { MachineUse } from '@/lib/cost/pricing';
import { rowWriter } from '../prepared';
import { machineUses } from '../schema/cost';
import { bumpRevision } from '../settings';
import type { Store } from '../store';
import { forgetSummaries } from './stored-sums';

export function readMachineUses(store: Store): Map<string, MachineUse> {
  const rows = store.select().from(machineUses).all();
  return new Map(rows.map(({ resourceKey, use }) => [resourceKey, use]));
}

/** For a reader that needs few of them. */
export function machineUseReader(store: Store): (resourceKey: string) => MachineUse | undefined {
  const useOf = store.$client.prepare<[string], string>('select use from machine_uses where resource_key = ?').pluck();
  return (resourceKey) => {
    const json = useOf.get(resourceKey);
    return json === undefined ? undefined : (JSON.parse(json) as MachineUse);
  };
}

/** Keeps what is known of node types that a resource no longer uses, for the days on which it did. */
export function saveMachineUses(store: Store, learnt: Map<string, MachineUse>): void {
  const known = readMachineUses(store);
  const write = rowWriter(machineUses);
  let changed = false;
  for (const [resourceKey, { surcharge, hoursPerDbu }] of learnt) {
    const use = { surcharge, hoursPerDbu: { ...known.get(resourceKey)?.hoursPerDbu, ...hoursPerDbu } };
    if (JSON.stringify(use) === JSON.stringify(known.get(resourceKey))) continue;
    write(store, { resourceKey, use });
    changed = true;
  }
  if (changed) forgetSummaries(store, 'on machine uses');
  bumpRevision(store);
}
