import { HOUR } from '@/lib/base/time';
import type { NodeCatalog, NodeSpec } from '@/lib/cost/nodes/catalog';
import { STATE, type MinuteRows, type Minutes } from '@/lib/model/minutes';
import type { HourUp } from '@/lib/workloads/classic/uptime';
import type { HourOfUse, RoleHour } from './report';

/** What a workload's page draws. The hours and the minutes are in time order, and every minute is in an hour. */
export function hoursOfUse(up: HourUp[], minutes: Minutes, catalog: NodeCatalog): HourOfUse[] {
  const { length, rows, time, state, firstRow, workersRow, endRow } = minutes;
  const specs = rows.nodeTypes.map((nodeType) => catalog.get(nodeType));
  let at = 0;
  return up.map(({ start, minutes: upMinutes }) => {
    const [driver, workers] = [new RoleUse(rows, specs), new RoleUse(rows, specs)];
    let [activeMinutes, idleMinutes] = [0, 0];
    let [active, idle] = [false, false];
    for (; at < length && (time[at] as number) < start + HOUR; at += 1) {
      driver.add(firstRow[at] as number, workersRow[at] as number);
      workers.add(workersRow[at] as number, endRow[at] as number);
      active ||= state[at] === STATE.active;
      idle ||= state[at] === STATE.idle;
      // Where runs overlap, a minute is active if any of them is.
      if (at + 1 < length && time[at + 1] === time[at]) continue;
      if (active) activeMinutes += 1;
      else if (idle) idleMinutes += 1;
      active = idle = false;
    }
    const unknownMinutes = Math.max(0, Math.round(upMinutes) - activeMinutes - idleMinutes);
    return { start, activeMinutes, idleMinutes, unknownMinutes, driver: driver.hour(), workers: workers.hour() };
  });
}

/** A role's minutes in one hour. An amount that is not known is NaN, which is never the largest. */
class RoleUse {
  private minutes = 0;
  private minutesWithCpu = 0;
  private coreMinutes = 0;
  private cores = -Infinity;
  private coresCapacity = -Infinity;
  private memoryGb = -Infinity;
  private memoryCapacityGb = -Infinity;

  constructor(
    private readonly rows: MinuteRows,
    private readonly specs: (NodeSpec | null)[],
  ) {}

  /** The rows of one minute, if it has any. */
  add(from: number, to: number): void {
    if (from === to) return;
    const { nodeType, nodes, cpuAvg, memoryAvg } = this.rows;
    let cores = 0;
    let coresCapacity = 0;
    let memoryGb = 0;
    let memoryCapacityGb = 0;
    for (let row = from; row < to; row += 1) {
      const spec = this.specs[nodeType[row] as number];
      const allCores = (nodes[row] as number) * (spec?.cores ?? NaN);
      const allGb = (nodes[row] as number) * (spec?.memoryGb ?? NaN);
      cores += (allCores * (cpuAvg[row] as number)) / 100;
      coresCapacity += allCores;
      memoryGb += (allGb * (memoryAvg[row] as number)) / 100;
      memoryCapacityGb += allGb;
    }
    this.minutes += 1;
    if (!Number.isNaN(cores)) {
      this.minutesWithCpu += 1;
      this.coreMinutes += cores;
    }
    if (cores > this.cores) this.cores = cores;
    if (coresCapacity > this.coresCapacity) this.coresCapacity = coresCapacity;
    if (memoryGb > this.memoryGb) this.memoryGb = memoryGb;
    if (memoryCapacityGb > this.memoryCapacityGb) this.memoryCapacityGb = memoryCapacityGb;
  }

  hour(): RoleHour | null {
    if (this.minutes === 0) return null;
    return {
      coresUsed: rounded(this.cores),
      coresAverage: rounded(this.coreMinutes / this.minutesWithCpu),
      coresCapacity: rounded(this.coresCapacity),
      memoryUsedGb: rounded(this.memoryGb),
      memoryCapacityGb: rounded(this.memoryCapacityGb),
    };
  }
}

function rounded(value: number): number | null {
  return Number.isFinite(value) ? Math.round(value * 100) / 100 : null;
}
