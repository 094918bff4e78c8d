import { groupBy } from '@/lib/base/collections';
import { MINUTE, type Instant, type Period } from '@/lib/base/time';
import type { Cells } from '@/lib/ingest/rows/row';
import { placeOf, tagsOf } from '../simulation/account';
import { createdAt, hasArrived, lifeOf, timestamp, type Calendar } from '../simulation/calendar';
import { machineDays, MACHINES } from '../simulation/machines';
import { hexId } from '../simulation/random';
import { expectation, type Description, type Scenario } from '../simulation/scenario';

interface Pool extends Description {
  node: string;
  minIdle: number;
  timeoutMinutes: number;
  /** The jobs whose clusters name its id. They are scenarios of their own. */
  users: Scenario[];
}

type State = 'READY' | 'PLACED' | 'TERMINATED';

/** How long the cloud takes to hand over a VM. */
const LAUNCH = 3 * MINUTE;

export function poolIdOf(name: string): string {
  return `0112-090000-${hexId(6, name)}-pool-${hexId(8, name, 'pool')}`;
}

/** An on-demand pool. Its instance events follow from the clusters of its users. */
export function pool(about: Pool): Scenario {
  const id = poolIdOf(about.name);
  const ofPool = { ...placeOf(about), instance_pool_id: id, node_type: about.node };
  return {
    name: about.name,
    expectations: [expectation(about, { kind: 'pool', id }, about)],
    simulate: (calendar) => ({
      'compute.instance_pools': () => [
        {
          ...ofPool,
          instance_pool_name: about.name,
          create_time: timestamp(createdAt(calendar, about)),
          change_time: timestamp(createdAt(calendar, about)),
          delete_time: null,
          min_idle_instances: about.minIdle,
          idle_instance_autotermination_minutes: about.timeoutMinutes,
          max_capacity: null,
          tags: tagsOf(about),
          aws_attributes: { availability: 'ON_DEMAND', zone_id: 'auto' },
          azure_attributes: null,
          gcp_attributes: null,
        },
      ],
      [MACHINES]: () => {
        const lives = groupBy(playPool(about, leasesOf(about, calendar), calendar), ({ vm }) => vm);
        const runs = [...lives.values()].map((events) => ({
          start: events[0].time,
          end: events.find(({ state }) => state === 'TERMINATED')?.time ?? calendar.now,
          nodeType: about.node,
          nodes: 1,
        }));
        return machineDays(about, { DatabricksInstancePoolId: id }, runs);
      },
      'compute.instance_events': () =>
        playPool(about, leasesOf(about, calendar), calendar)
          .filter(({ time }) => hasArrived(calendar, time))
          .map(({ vm, time, state, clusterId = null }) => ({
            ...ofPool,
            instance_id: `i-${hexId(17, about.name, vm)}`,
            event_time: timestamp(time),
            event_type: 'STATE_TRANSITION',
            state: `INSTANCE_${state}`,
            cluster_id: clusterId,
            availability_type: 'ON_DEMAND',
          })),
    }),
  };
}

type Lease = Period & { clusterId: string };

/** One for each node of each cluster. A cluster that still runs has no end. */
function leasesOf({ users }: Pool, calendar: Calendar): Lease[] {
  const rows = users.flatMap((user) => [...(user.simulate(calendar)['compute.clusters']?.() ?? [])]);
  const timeOf = (cell: Cells[string]) => (typeof cell === 'string' ? Date.parse(cell) : Infinity);
  return [...new Map(rows.map((row) => [row.cluster_id, row])).values()].flatMap((row) =>
    Array.from({ length: Number(row.worker_count) + 1 }, () => ({
      start: timeOf(row.create_time),
      end: timeOf(row.delete_time),
      clusterId: row.cluster_id as string,
    })),
  );
}

/** A cluster takes the newest VM. The pool refills its minimum, and ends the oldest of the rest after the timeout. */
function playPool(
  about: Pool,
  leases: Lease[],
  calendar: Calendar,
): { vm: number; time: Instant; state: State; clusterId?: string }[] {
  const events: ReturnType<typeof playPool> = [];
  const idle: { vm: number; since: Instant }[] = [];
  const vmOfLease = new Map<Period, number>();
  let [launched, lastMove] = [0, lifeOf(calendar, about).start];
  const ready = (vm: number, since: Instant) => {
    events.push({ vm, time: since, state: 'READY' });
    idle.push({ vm, since });
  };
  const settle = (until: Instant) => {
    while (idle.length < about.minIdle) ready((launched += 1), lastMove + LAUNCH);
    for (let [oldest] = idle; oldest && idle.length > about.minIdle; [oldest] = idle) {
      const time = Math.max(lastMove, oldest.since + about.timeoutMinutes * MINUTE);
      if (time > until) break;
      events.push({ vm: oldest.vm, time, state: 'TERMINATED' });
      idle.shift();
    }
  };
  const moves = leases.flatMap((lease) => [lease.start, lease.end].map((time) => ({ lease, time })));
  for (const { lease, time } of moves.filter((move) => move.time < Infinity).sort((a, b) => a.time - b.time)) {
    if (time > lastMove) settle(time);
    lastMove = time;
    const held = vmOfLease.get(lease);
    if (held !== undefined) {
      ready(held, time);
      continue;
    }
    const waiting = idle.pop();
    const vm = waiting?.vm ?? (launched += 1);
    vmOfLease.set(lease, vm);
    events.push({
      vm,
      time: waiting ? Math.max(time, waiting.since + 1000) : time + LAUNCH,
      state: 'PLACED',
      clusterId: lease.clusterId,
    });
  }
  settle(Infinity);
  return events;
}
