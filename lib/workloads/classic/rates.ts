import { groupBy, sum } from '@/lib/base/collections';
import { quantile } from '@/lib/base/statistics';
import type { RateBasis } from '@/lib/cost/nodes/vm-pricing';
import { dbusPerHourOf, tableRate } from '@/lib/cost/pricing';
import type { Rates } from '@/lib/model/charge';
import type { Minutes } from '@/lib/model/minutes';
import type { NodeCount } from '@/lib/model/shape';
import type { ClassicOutline, WorkloadHistory } from '@/lib/model/workload';
import { autoscales, configAt, smallestSize } from './config';
import { hasDriver, nodesAt, sameNodes } from './minute-nodes';
import { ownVmPricing } from './own-vms';
import { clusterHours, type ClusterHour } from './uptime';

interface SeenRate {
  nodeType: string;
  rate: number;
}

/** The table's rates are rounded, so a whole hour may bill slightly under them. */
const WHOLE_HOUR_SHARE = 0.97;

export function ratesOf(outline: ClassicOutline & WorkloadHistory, minutes: Minutes, basis: RateBasis): Rates {
  const listed = (nodeType: string) =>
    tableRate({ nodeType, photon: outline.photon }, outline.compute === 'all-purpose', basis.catalog);
  const billed = billedRates(outline, minutes, listed);
  const surcharge = surchargeOf(billed, listed);
  const unbilledRate = (nodeType: string): number | null => {
    const rate = listed(nodeType);
    return rate === null ? null : rate * surcharge;
  };
  const latest = outline.bill.findLast((line) => line.cost > 0);
  return {
    dbuPrice: latest ? latest.cost / latest.dbus : null,
    surcharge,
    dbusPerHour: (nodeType) => billed.get(nodeType) ?? unbilledRate(nodeType),
    ...ownVmPricing(outline, minutes, basis),
  };
}

/**
 * Where all of a workload's node types bill above the table, any other type would too. Without this, moving to it
 * would promise to save the surcharge.
 */
function surchargeOf(billed: Map<string, number>, listed: Rates['dbusPerHour']): number {
  const factors = [...billed].map(([nodeType, rate]) => rate / (listed(nodeType) ?? NaN)).filter(Number.isFinite);
  const least = Math.min(...factors);
  return factors.length > 0 && least * WHOLE_HOUR_SHARE > 1 ? least : 1;
}

/** From machine hours, else from whole hours that the metrics show, else from the configured size. */
function billedRates(
  outline: ClassicOutline & WorkloadHistory,
  minutes: Minutes,
  listed: Rates['dbusPerHour'],
): Map<string, number> {
  const bill = outline.bill.filter((line) => line.photon === outline.photon);
  const hours = clusterHours(bill, minutes).filter((hour) => hour.lines.length > 0);
  const fromMachineHours = bill.flatMap(({ nodeType, dbus, machineHours }) =>
    nodeType && machineHours ? [{ nodeType, rate: dbus / machineHours }] : [],
  );
  const fromMetrics = hours.flatMap((hour) => sightings(hour, steadyNodes(minutes, hour.minutes), listed));
  // Without metrics, a charge below the table's is more likely part of an hour than a lower rate.
  const fromConfig = hours
    .flatMap((hour) => (hour.minutes.length ? [] : sightings(hour, fixedNodes(outline, hour), listed)))
    .filter(({ nodeType, rate }) => rate >= WHOLE_HOUR_SHARE * (listed(nodeType) ?? Infinity));

  const rates = new Map<string, number>();
  for (const source of [fromConfig, fromMetrics, fromMachineHours]) {
    for (const [nodeType, seen] of groupBy(source, (sighting) => sighting.nodeType)) {
      const median = quantile(
        seen.map((sighting) => sighting.rate),
        0.5,
      );
      if (median) rates.set(nodeType, median);
    }
  }
  return rates;
}

function steadyNodes(minutes: Minutes, places: number[]): NodeCount[] | null {
  const [first] = places;
  if (first === undefined || !hasDriver(minutes, first) || places.length < 60) return null;
  return places.every((at) => sameNodes(minutes, first, at)) ? nodesAt(minutes, first) : null;
}

function fixedNodes({ configHistory }: WorkloadHistory, hour: ClusterHour): NodeCount[] | null {
  const config = configAt(configHistory, hour.start);
  return config && config.clusterId === hour.clusterId && !autoscales(config) ? smallestSize(config) : null;
}

function sightings({ lines }: ClusterHour, nodes: NodeCount[] | null, listed: Rates['dbusPerHour']): SeenRate[] {
  if (!nodes) return [];
  const types = [...groupBy(nodes, (group) => group.nodeType)].map(([nodeType, groups]) => ({
    nodeType,
    nodes: sum(groups, (group) => group.nodes),
    dbus: sum(lines, (line) => (line.nodeType === nodeType ? line.dbus : 0)),
  }));
  if (types.every((type) => type.dbus > 0)) {
    return types.map((type) => ({ nodeType: type.nodeType, rate: type.dbus / type.nodes }));
  }
  // The bill does not split the hour by node type, so the table's proportions do.
  const weightOf = (nodeType: string): number | null => (types.length === 1 ? 1 : listed(nodeType));
  const weights = dbusPerHourOf(types, weightOf);
  const dbus = sum(lines, (line) => line.dbus);
  return weights ? types.map(({ nodeType }) => ({ nodeType, rate: (dbus * (weightOf(nodeType) ?? 0)) / weights })) : [];
}
