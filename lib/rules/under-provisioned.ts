import { formatPercent, formatRoughMoney } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { totalOf } from '@/lib/model/charge';
import { STATE, type Minutes } from '@/lib/model/minutes';
import { CLASSIC } from '@/lib/model/workload';
import type { NodeRole } from '@/lib/sizing/demand';
import { SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { historySince } from '@/lib/workloads/classic/history';
import { countOfState, rowsOfRole } from '@/lib/workloads/classic/minute-nodes';
import { isWaitedFor, swapsForMemory } from '@/lib/workloads/classic/strain';
import { workloadRule } from './engine/rule';
import { memoryEventsOf } from './evidence/cluster-events';
import { sizingFix } from './evidence/demand';

type Limits = Record<'cpu' | 'cpuTime' | 'swap' | 'swapTime' | 'heap' | 'heapTime', number>;

/** Of the active minutes, for each sign that is sustained. */
type Signs = Record<'cpu' | 'swap' | 'heap', number | null>;

export const underProvisioned = workloadRule({
  id: 'under-provisioned',
  name: 'Too small',
  looksFor: 'Too little CPU or memory for the work',
  compute: CLASSIC,
  needs: ['metrics', 'history'],
  stage: 'week-3',
  widespread: true,
  evidence: {
    signs: [
      'Share of the working time under strain',
      {
        role: ['Nodes'],
        cpuShare: ['CPU at its limit', 'share'],
        swapShare: ['Swapping to disk', 'share'],
        fullHeapShare: ['Spark’s memory full', 'share'],
      },
    ],
    outOfMemoryEvents: ['Times it ran out of memory'],
    garbageCollectionEvents: ['Times it stalled to free memory'],
  },
  proof: { settings: SHAPE_FIELDS },
  thresholds: {
    cpu: { label: 'CPU is over', unit: '%', fallback: 90, min: 50, max: 100 },
    cpuTime: { label: 'For at least', unit: '% of working minutes', fallback: 50, min: 1, max: 100 },
    swap: { label: 'Or, with full memory, swap is at least', unit: '%', fallback: 1, min: 0.1, max: 100 },
    swapTime: { label: 'For at least', unit: '% of working minutes', fallback: 5, min: 1, max: 100 },
    heap: { label: 'Or the heap is at least', unit: '% full', fallback: 90, min: 50, max: 100 },
    heapTime: { label: 'For at least', unit: '% of working minutes', fallback: 25, min: 1, max: 100 },
    activeMinutes: { label: 'Over at least', unit: 'active minutes', fallback: 120, min: 10, max: 43_200 },
    memoryEvents: {
      label: 'Or its event log shows at least',
      unit: 'out-of-memory or GC events',
      fallback: 2,
      min: 1,
      max: 1000,
    },
  },
  check(workload, context) {
    const { window, limits, sizing, currency } = context;
    const history = historySince(workload, window, SHAPE_FIELDS);
    const active = countOfState(history.minutes, 'active');
    const logged = memoryEventsOf(workload, context.activity?.clusterEvents(workload) ?? [], limits.memoryEvents);
    if (logged && active < limits.activeMinutes) return [logged];
    if (active < limits.activeMinutes) return { needs: history.start > window.start ? 'history' : 'metrics' };

    const maxWorkers = sizing?.current?.maxWorkers ?? 1;
    const waitedFor = isWaitedFor(workload);
    const roles = [
      { name: 'Its workers', plural: true, ...signsOf(history.minutes, 'workers', maxWorkers, limits) },
      { name: maxWorkers ? 'Its driver' : 'Its node', plural: false, ...signsOf(history.minutes, 'driver', 1, limits) },
    ]
      .filter(({ minutes }) => minutes >= limits.activeMinutes)
      .map((role) => ({ ...role, cpu: waitedFor ? role.cpu : null }))
      .filter(({ cpu, swap, heap }) => cpu || swap || heap);
    if (!roles.length && !logged) return [];

    const memory = roles.some(({ swap, heap }) => swap || heap);
    if (logged && !memory) return [logged];
    const { advice, ...fix } = sizingFix(workload, context);
    const extra = sizing ? -totalOf(sizing.monthlySaving) : 0;
    const during = (share: number): string => `for ${formatPercent(share)} of the working time`;
    const pronoun = (plural: boolean): string => (plural ? 'They' : 'It');
    return [
      {
        ...fix,
        title: memory ? 'Runs short of memory' : 'Runs flat out',
        summary: sentences(
          ...roles.flatMap(({ name, plural, cpu, swap, heap }) => [
            cpu && `${name} ${plural ? 'are' : 'is'} over ${limits.cpu}% CPU ${during(cpu)}.`,
            swap && `${cpu ? pronoun(plural) : name} ${plural ? 'swap' : 'swaps'} memory to disk ${during(swap)}.`,
            heap &&
              `${cpu || swap ? pronoun(plural) : name} ${plural ? 'have' : 'has'} almost no memory left for Spark ${during(heap)}.`,
          ]),
          memory ? 'That slows the work, and can make it fail.' : 'The work waits for cores.',
          logged?.summary,
        ),
        action: sentences(
          advice ?? (memory ? 'Move it to a node type with more memory for each core.' : 'Give it more cores.'),
          extra >= 0 && 'That need not cost more: twice the size for half the time costs the same.',
        ),
        risk:
          extra > 0
            ? `If the work gets no faster, this costs ${formatRoughMoney(extra, currency)} a month more.`
            : extra < 0 && !roles.some(({ plural }) => plural)
              ? 'Its workers shrink in the same change, so peaks of their work may take longer.'
              : 'If the work gets no faster, a larger cluster costs more.',
        checks: fix.checks,
        severe: memory,
        // More capacity is no saving, even where the proposal costs less.
        saving: null,
        evidence: {
          signs: roles.map(({ plural, cpu, swap, heap }) => ({
            role: plural ? 'workers' : 'driver',
            cpuShare: cpu,
            swapShare: swap,
            fullHeapShare: heap,
          })),
        },
      },
    ];
  },
});

/** Busy workers that can still grow in number lack nothing, so CPU is taken against the most there can be. */
function signsOf(minutes: Minutes, role: NodeRole, mostNodes: number, limits: Limits): Signs & { minutes: number } {
  const { length, rows, state } = minutes;
  const { from, to } = rowsOfRole(minutes, role);
  const shown = { minutes: 0, cpu: 0, swap: 0, heap: 0 };
  for (let at = 0; at < length; at += 1) {
    if (state[at] !== STATE.active || from[at] === to[at]) continue;
    let load = 0;
    let swaps = false;
    let heapFull = false;
    for (let row = from[at] as number; row < (to[at] as number); row += 1) {
      load += (rows.nodes[row] as number) * Math.min(100, rows.cpuAvg[row] || 0);
      swaps ||= swapsForMemory(rows, row, limits.swap);
      heapFull ||= (rows.heapMax[row] || 0) >= limits.heap;
    }
    shown.minutes += 1;
    if (load > limits.cpu * Math.max(1, mostNodes)) shown.cpu += 1;
    if (swaps) shown.swap += 1;
    if (heapFull) shown.heap += 1;
  }
  const sustained = (count: number, least: number): number | null =>
    (count / shown.minutes) * 100 >= least ? count / shown.minutes : null;
  return {
    minutes: shown.minutes,
    cpu: sustained(shown.cpu, limits.cpuTime),
    swap: sustained(shown.swap, limits.swapTime),
    heap: sustained(shown.heap, limits.heapTime),
  };
}
