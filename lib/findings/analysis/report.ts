// What an analysis leaves for the pages.
import type { Day, Instant } from '@/lib/base/time';
import type { MachineUse } from '@/lib/cost/pricing';
import type { Cost, VmTerms } from '@/lib/model/charge';
import type { Subject } from '@/lib/model/subject';
import type { ClassicOutline, Compute } from '@/lib/model/workload';
import type { Need } from '@/lib/rules/engine/needs';
import type { RuleResults } from '@/lib/rules/engine/rule-run';
import type { Sizing } from '@/lib/sizing/sizing';
import type { WarehouseSizing } from '@/lib/sizing/warehouse/warehouse-sizing';
import type { Examined } from './examined';
import type { JobReport } from './job-reports';

export interface WorkloadReport
  extends Subject, Pick<ClassicOutline, 'gone' | 'jobCluster' | 'cloud' | 'photon' | 'tags' | 'config'> {
  compute: Compute;
  submitted: boolean;
  /** Over the window, not scaled to a month. */
  dbus: number;
  cost: Cost;
  /** Left out where it has no VMs of its own, and in an analysis of format 2. */
  vmTerms?: VmTerms;
  /** The part of `cost.vm` that is from the cloud's bill, with disks and network. The rest is estimated. */
  vmBilled?: number;
  upHours: number | null;
  /** Null without metrics. */
  idleHours: number | null;
  /** Null where Databricks chooses the nodes, and for what is gone. */
  sizing: Sizing | null;
  /** Only of a SQL warehouse that is not gone. */
  warehouseSizing?: WarehouseSizing;
  /** What it would take to judge it, where no rule that prices a saving could. Empty where none applies to it. */
  unjudged?: Need[];
}

/** Of a classic workload or a SQL warehouse. */
export function verdictOf({ sizing, warehouseSizing }: WorkloadReport): Pick<Sizing, 'verdict' | 'reason'> | null {
  return sizing ?? warehouseSizing ?? null;
}

/** Over the nodes of one role in one hour. Null where they report nothing. */
export interface RoleHour {
  /** In the busiest minute. */
  coresUsed: number | null;
  coresAverage: number | null;
  coresCapacity: number | null;
  memoryUsedGb: number | null;
  memoryCapacityGb: number | null;
}

/** An hour in which a workload was up. Its minutes add up to 60 at most. */
export interface HourOfUse {
  start: Instant;
  activeMinutes: number;
  idleMinutes: number;
  /** Billed, but without metrics. */
  unknownMinutes: number;
  driver: RoleHour | null;
  workers: RoleHour | null;
}

export interface Analysis extends RuleResults {
  /** Null while the store has no usage. */
  asOf: Day | null;
  coveredDays: number;
  workloads: WorkloadReport[];
  examined: Examined;
  jobs: JobReport[];
  /** By resource key. */
  machineUses: Map<string, MachineUse>;
}

/** How its VM cost is known. Null where it has none. */
export function vmCostBasis({
  cost,
  vmBilled = 0,
  vmTerms,
}: Pick<WorkloadReport, 'cost' | 'vmBilled' | 'vmTerms'>):
  'billed' | 'partly billed' | 'estimated' | 'left out' | null {
  if (vmBilled > 0) return cost.vm - vmBilled < 0.005 ? 'billed' : 'partly billed';
  return vmTerms?.basis === 'left-out' ? 'left out' : cost.vm > 0 ? 'estimated' : null;
}
