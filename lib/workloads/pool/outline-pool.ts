import { groupBy, maximum, sum } from '@/lib/base/collections';
import { DAY, dayOf, periodOf, startOfDay, type Day, type Instant, type Period } from '@/lib/base/time';
import { idleVmCost, type IdleVmDay, type PoolPayer, type PoolVm } from '@/lib/cost/idle-vms';
import { vmPricingOf, type RateBasis } from '@/lib/cost/nodes/vm-pricing';
import type { VmPricing, VmTerms } from '@/lib/model/charge';
import type { PoolRecord } from '@/lib/model/service-records';
import { WINDOW_DAYS } from '@/lib/model/window';
import { resourceWithId } from '../descriptor/kind';
import type { Draw, ResourceId, Traces, Unbilled, UnbilledSources } from '../descriptor/unbilled';
import { idleHoursIn, type PoolHistory } from './idle-hours';
import { payerOf } from './payer';
import { startsOf, usedByHour } from './taken';

export interface PoolUse {
  vm: PoolVm;
  payer: PoolPayer;
  /** The days of the window whose idle time is known. */
  idleDays: IdleVmDay[];
  /** VM hours in use. Null where a node type has no known DBU rate. */
  usedHours: Record<Day, number> | null;
  /** The time since its minimum or timeout last changed, within the window. */
  present: Period & {
    /** How many days of it the store covers. */
    days: number;
    idleHours: number;
    /** How many clusters started from it, by their nodes, and when the last did. */
    starts: { nodes: number | null; count: number }[];
    lastStart: Instant | null;
  };
}

export interface PoolFields {
  /** In force on the as-of day. */
  pool: PoolRecord | null;
  use: PoolUse | null;
  vmTerms?: VmTerms;
}

export function outlinePool(ref: ResourceId, draws: Draw[], sources: UnbilledSources): Unbilled<PoolFields> | null {
  const { window, catalog, directory } = sources;
  const traces = sources.tracesOf(ref);
  const table = directory.pool(ref.workspaceId, ref.id);
  const versions = (table.length > 0 ? table : answerAsVersions(ref, traces)).filter(
    ({ changeTime }) => changeTime < window.end,
  );
  const pool = versions.at(-1) ?? null;
  const deleteTime = versions.find((version) => version.deleteTime !== null)?.deleteTime ?? Infinity;
  const existed = (pool !== null && deleteTime > window.start) || draws.length > 0 || traces.events?.spells.length;
  if (!existed) return null;

  const vm = vmOf(pool, traces, draws);
  const history = { versions, used: usedByHour(draws, vm.nodeType, catalog), events: traces.events };
  const answerBasis = traces.answer?.readAt ? 'sync' : 'file';
  const idleDays = idleDaysOf(sources.days, history, traces, table.length > 0 ? 'table' : answerBasis);
  const present = presentUse(ref, history, draws, sources);
  const resource = resourceWithId('pool', ref.workspaceId, ref.id, pool?.name);
  const tags = pool?.tags ?? {};
  const { payer, team } = payerOf(resource, tags, draws, sources.teamOf);
  const { vmPerHour, vmTerms } = poolVmPricing(ref.id, vm, sources);
  const costOf = (hours: number) => idleVmCost(hours, vm, vmPerHour);
  return {
    ...{ resource, owner: payer.owner, team, tags, gone: deleteTime < window.end },
    editedAt: table.length > 0 && pool ? setSince(versions) : null,
    cloud: catalog.get(vm.nodeType ?? '')?.cloud ?? null,
    cloudCost: costOf(sum(idleDays, ({ idleHours }) => idleHours)),
    monthlyCloudCost: costOf(present.days > 0 ? (present.idleHours * WINDOW_DAYS) / present.days : 0),
    own: { pool, vmTerms, use: { vm, payer, idleDays, usedHours: history.used && byDay(history.used), present } },
  };
}

export function poolVmPricing(id: string, { nodeType, spot }: PoolVm, basis: RateBasis): VmPricing {
  return vmPricingOf(basis, { ids: [id], nodeType, askedSpotShare: Number(spot) });
}

/** The REST API does not say when a pool was made, so it counts from its first use. */
function answerAsVersions({ workspaceId, id }: ResourceId, { answer, firstUsed }: Traces): PoolRecord[] {
  if (!answer) return [];
  const { name, state, tags = {}, nodeType = null, availability = null, ...limits } = answer.settings;
  const { minIdle = null, maxCapacity = null, idleTimeoutMinutes = null } = limits;
  return [
    {
      ...{ workspaceId, poolId: id, name, tags, nodeType, availability, minIdle, maxCapacity, idleTimeoutMinutes },
      changeTime: firstUsed ? startOfDay(firstUsed) : 0,
      deleteTime: state === 'DELETED' ? 0 : null,
    },
  ];
}

function vmOf(pool: PoolRecord | null, { recorded }: Traces, draws: Draw[]): PoolVm {
  const known = recorded.at(-1);
  return {
    nodeType: pool?.nodeType ?? known?.nodeType ?? draws[0]?.bill[0]?.nodeType ?? null,
    spot: pool ? /SPOT|PREEMPTIBLE/.test(pool.availability ?? '') : (known?.spot ?? false),
  };
}

/** The REST API has no past, so a day that an earlier answer has settled stays as it is. */
function idleDaysOf(days: Day[], history: PoolHistory, { recorded }: Traces, basis: IdleVmDay['basis']): IdleVmDay[] {
  const knowsMinimum = history.versions.some(({ minIdle }) => minIdle !== null);
  const made = history.versions[0]?.changeTime ?? Infinity;
  return days.flatMap((day): IdleVmDay[] => {
    const period = periodOf({ from: day, to: day });
    const { hours, fromEvents } = idleHoursIn(period, history);
    const earlier = recorded.find((its) => its.day === day && (its.basis === 'sync' || its.basis === 'file'));
    if (fromEvents && (hours > 0 || !earlier)) return [{ day, idleHours: hours, basis: 'events' }];
    if (earlier && (basis !== 'table' || made > period.start)) {
      return [{ day, idleHours: earlier.idleHours, basis: earlier.basis }];
    }
    return knowsMinimum && made < period.end ? [{ day, idleHours: hours, basis }] : [];
  });
}

function presentUse(
  ref: ResourceId,
  history: PoolHistory,
  draws: Draw[],
  sources: UnbilledSources,
): PoolUse['present'] {
  const { window, days, directory } = sources;
  const start = Math.max(window.start, setSince(history.versions));
  const covered = days
    .filter((day) => day >= dayOf(start))
    .map((day) => ({ start: Math.max(start, startOfDay(day)), end: startOfDay(day) + DAY }));
  const starts = startsOf(draws, ref.id, directory).filter(({ time }) => time >= start);
  return {
    ...{ start, end: window.end, days: sum(covered, (part) => part.end - part.start) / DAY },
    idleHours: sum(covered, (part) => idleHoursIn(part, history).hours),
    starts: [...groupBy(starts, ({ nodes }) => nodes)].map(([nodes, { length }]) => ({ nodes, count: length })),
    lastStart: maximum(starts.map(({ time }) => time)),
  };
}

/** When its minimum and timeout became what they are. */
function setSince(versions: PoolRecord[]): Instant {
  const { minIdle, idleTimeoutMinutes } = versions.at(-1) ?? {};
  const before = versions.findLastIndex((it) => it.minIdle !== minIdle || it.idleTimeoutMinutes !== idleTimeoutMinutes);
  return versions[before + 1]?.changeTime ?? 0;
}

function byDay(used: Map<Instant, number>): Record<Day, number> {
  const days = [...groupBy(used, ([hour]) => dayOf(hour))];
  return Object.fromEntries(days.map(([day, hours]) => [day, sum(hours, ([, vms]) => vms)]));
}
