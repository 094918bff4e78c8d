import { meterOf, type MachineUse } from '@/lib/cost/pricing';
import { isClassic } from '@/lib/model/workload';
import { nodeHoursOf } from '../classic/billed-cost';
import type { Workload } from '../kinds';

interface Seen {
  dbus: number;
  hours: Map<string, number>;
}

/** Collects how each resource's DBUs turned into node hours, so that reports estimate its VMs as its findings do. */
export class MachineUses {
  private readonly resources = new Map<string, { surcharge: number; meters: Map<string, Seen> }>();

  add(workload: Workload): void {
    if (!isClassic(workload)) return;
    const { surcharge } = workload.rates;
    const resource = this.resources.get(workload.resourceKey) ?? { surcharge, meters: new Map<string, Seen>() };
    resource.surcharge = Math.min(resource.surcharge, surcharge);
    this.resources.set(workload.resourceKey, resource);
    for (const line of workload.bill) {
      if (line.nodeType && line.machineHours !== null) continue;
      const meter = meterOf(line);
      let seen = resource.meters.get(meter);
      if (!seen) resource.meters.set(meter, (seen = { dbus: 0, hours: new Map<string, number>() }));
      seen.dbus += line.dbus;
      for (const { nodeType, nodes } of nodeHoursOf(workload, line))
        seen.hours.set(nodeType, (seen.hours.get(nodeType) ?? 0) + nodes);
    }
  }

  /** By resource key. */
  finish(): Map<string, MachineUse> {
    const perDbu = ({ dbus, hours }: Seen) => [...hours].map(([nodeType, all]) => ({ nodeType, nodes: all / dbus }));
    return new Map(
      [...this.resources].map(([key, { surcharge, meters }]) => [
        key,
        { surcharge, hoursPerDbu: Object.fromEntries([...meters].map(([meter, seen]) => [meter, perDbu(seen)])) },
      ]),
    );
  }
}
