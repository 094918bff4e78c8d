import { DAY, floorTo, HOUR, type Instant, type Period } from '@/lib/base/time';
import type { Tags } from '@/lib/model/records';
import { ownerOf, tagsOf, type Workspace } from './account';
import type { Description } from './scenario';

/** Among a scenario's tables, the VMs that the cloud bills. It is no table of Databricks'. */
export const MACHINES = 'cloud.machines';

/** The VMs of one type that carried the same tags, on one day. */
export type MachineDay = {
  workspace: Workspace;
  tags: Tags;
  day: Instant;
  nodeType: string;
  spot: boolean;
  hours: number;
};

export interface MachineRun extends Period {
  nodeType: string;
  nodes: number;
  spot?: boolean;
}

/** `ids` are the tags by which Databricks says what the VMs ran for. */
export function machineDays(about: Description, ids: Tags, runs: Iterable<MachineRun>): MachineDay[] {
  const tags = { Vendor: 'Databricks', Creator: ownerOf(about), ...ids, ...tagsOf(about) };
  const days = new Map<string, MachineDay>();
  for (const { start, end, nodeType, nodes, spot = false } of runs) {
    for (let day = floorTo(start, DAY); day < end && nodes > 0; day += DAY) {
      const key = `${day} ${nodeType} ${spot}`;
      const found = days.get(key) ?? { workspace: about.workspace, tags, day, nodeType, spot, hours: 0 };
      found.hours += (nodes * (Math.min(end, day + DAY) - Math.max(start, day))) / HOUR;
      days.set(key, found);
    }
  }
  return [...days.values()];
}
