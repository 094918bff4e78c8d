import { hexId, numericId, randomStream, uuid, type Random } from '@/lib/demo/simulation/random';
import type { Tags } from '@/lib/model/records';

export type Kind =
  'classic-job' | 'serverless-job' | 'all-purpose' | 'warehouse' | 'pipeline' | 'notebook' | 'endpoint';

/** What the workloads of one sort have in common. */
export interface Habit {
  kind: Kind;
  runsADay: number;
  /** Of each run, or of each day's one spell. */
  minutes: number;
  /** Each run has a job id and a `RunId` tag of its own, as Data Factory gives them. */
  submitted?: boolean;
  tagCount?: number;
  statements?: StatementMix;
}

export interface StatementMix {
  /** Without it, it follows the size of the warehouse. */
  aDay?: number;
  /** The share that nobody runs twice. */
  distinct: number;
  /** The share that is 21 kB long. */
  long: number;
}

export interface BenchWorkload extends Habit {
  id: string;
  workspaceId: string;
  name: string;
  owner: string;
  /** As JSON. */
  tags: string;
  firstMinute: number;
  nodeType: string;
  workers: number;
  dbusAnHour: number;
  /** In percent. */
  cpu: number;
}

export const ALL_DAY = 1440;

const job = (kind: Kind, runsADay: number, minutes: number): Habit => ({ kind, runsADay, minutes });
const submitted = (...habit: Parameters<typeof job>): Habit => ({ ...job(...habit), submitted: true });

/** Of every hundred workloads. Half of the jobs' runs are submitted, and 3 of the 30 with clusters are up all day. */
const MIX: [count: number, Habit][] = [
  [9, job('classic-job', 1, 14)],
  [3, job('classic-job', 4, 10)],
  [12, submitted('classic-job', 1, 14)],
  [1, submitted('classic-job', 9, 8)],
  ...[job, submitted].flatMap((habit): [number, Habit][] => [
    [18, habit('serverless-job', 1, 20)],
    [4, habit('serverless-job', 4, 10)],
    [1, habit('serverless-job', 24, 5)],
  ]),
  [2, { kind: 'all-purpose', runsADay: 1, minutes: 480 }],
  [3, { kind: 'all-purpose', runsADay: 1, minutes: ALL_DAY }],
  [8, { kind: 'warehouse', runsADay: 1, minutes: 540, statements: { distinct: 0.5, long: 0.015 } }],
  [8, { kind: 'pipeline', runsADay: 6, minutes: 15 }],
  [8, { kind: 'notebook', runsADay: 1, minutes: 120 }],
];
const HABITS = MIX.flatMap(([count, habit]) => Array<Habit>(count).fill(habit));

const NODE_DBUS: [nodeType: string, dbus: number][] = [
  ['m5d.xlarge', 0.69],
  ['m5d.2xlarge', 1.37],
  ['i3.xlarge', 1],
  ['r5d.2xlarge', 1.8],
];
const WORKSPACES = 5;
const TEAMS = 40;
const TAGS = 40;
const UNTAGGED_SHARE = 0.1;

export function mixedWorkloads(count: number, change?: Partial<Habit>): BenchWorkload[] {
  return Array.from({ length: count }, (_, index) =>
    workloadOf(index, { ...(HABITS[(index * 37) % HABITS.length] as Habit), ...change }),
  );
}

export function workloadsOf(count: number, habit: Habit): BenchWorkload[] {
  return Array.from({ length: count }, (_, index) => workloadOf(index, habit));
}

function workloadOf(index: number, habit: Habit): BenchWorkload {
  const { kind, runsADay } = habit;
  const random = randomStream('workload', kind, index);
  const pick = (count: number): number => Math.floor(random.next() * count);
  const tags = tagsOf(index, (habit.tagCount ?? TAGS) - Number(habit.submitted ?? false), random);
  const [nodeType, nodeDbus] = NODE_DBUS[pick(NODE_DBUS.length)] as [string, number];
  // Pareto, so that a few workloads hold most of the spend.
  const workers = Math.min(64, Math.floor(2 / (1 - random.next()) ** 0.7));
  const minutes = habit.minutes === ALL_DAY ? ALL_DAY : Math.round(habit.minutes * random.wobble(0.4));
  return {
    ...habit,
    id: idOf(kind, index),
    workspaceId: numericId('workspace', pick(WORKSPACES)),
    // In letters, since a long number in a run's name may pass for an id.
    name: `${kind}-${String(index).replace(/\d/g, (digit) => 'ghjkmnpqrs'.charAt(Number(digit)))}`,
    owner: `owner-${index >> 3}@example.com`,
    tags: JSON.stringify(random.chance(UNTAGGED_SHARE) ? {} : tags),
    minutes,
    firstMinute: pick(Math.max(0, ALL_DAY / runsADay - 1.3 * minutes)),
    nodeType,
    workers,
    dbusAnHour: nodeDbus * (workers + 1),
    cpu: 10 + pick(70),
  };
}

/** A team, a project and an environment, and then tags of 2 to 38 values each. */
function tagsOf(index: number, count: number, random: Random): Tags {
  const team = `team-${Math.floor(random.next() ** 2 * TEAMS)}`;
  const tags: Tags = { team, project: `project-${index >> 1}`, env: random.chance(0.7) ? 'prod' : 'dev' };
  for (let place = 3; place < count; place += 1)
    tags[`attribute_${place}`] = `value-${Math.floor(random.next() * (place - 1))}`;
  return tags;
}

function idOf(kind: Kind, index: number): string {
  if (kind === 'all-purpose') return `0101-090000-${hexId(8, kind, index)}`;
  if (kind === 'warehouse') return hexId(16, kind, index);
  return kind === 'pipeline' ? uuid(kind, index) : numericId(kind, index);
}
