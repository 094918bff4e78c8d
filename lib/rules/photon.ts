import { groupBy } from '@/lib/base/collections';
import { valuesOf } from '@/lib/base/columns';
import { formatCount, formatNumber, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { quantile } from '@/lib/base/statistics';
import { photonFactor } from '@/lib/cost/nodes/catalog';
import { scaleCost, totalOf, type Cost } from '@/lib/model/charge';
import type { Minutes } from '@/lib/model/minutes';
import { isSingleNode } from '@/lib/model/shape';
import { CLASSIC, type ClassicWorkload } from '@/lib/model/workload';
import type { Sizing } from '@/lib/sizing/sizing';
import { billedCost } from '@/lib/workloads/classic/billed-cost';
import { SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { historySince, type History } from '@/lib/workloads/classic/history';
import {
  hasDriver,
  minutesIn,
  minutesSince,
  placesByCluster,
  rowsOfRole,
  sumRows,
} from '@/lib/workloads/classic/minute-nodes';
import { costAtPresentSize } from '@/lib/workloads/classic/present-cost';
import { workloadRule, type Draft, type RuleContext } from './engine/rule';
import { isMlRuntime } from './evidence/demand';
import { medianOf } from './evidence/runs';
import { duration } from './evidence/wording';

type Name = 'longRun' | 'busyCpu' | 'quietCpu' | 'activeMinutes' | 'runsOfEach' | 'difference';
type Context = RuleContext<Name> & { sizing: Sizing | null };

export const photon = workloadRule({
  id: 'photon',
  name: 'Photon',
  looksFor: 'Photon missing where it pays, or paid for where it cannot',
  compute: CLASSIC,
  needs: ['metrics'],
  pricesSaving: true,
  stage: 'week-3',
  widespread: true,
  evidence: {
    cause: null,
    usualCpuPercent: ['Usual CPU use', 'percent'],
    cpuP95Percent: ['CPU use when busy (95th percentile)', 'percent'],
    minutesARun: ['A run usually takes', 'minute'],
    breakEvenSpeedUp: ['How many times faster Photon must be to pay'],
    premiumAMonth: ['Extra cost of Photon a month', 'money'],
    runCost: ['A run costs now', 'money'],
    otherRunCost: ['A run cost with the other setting', 'money'],
    runs: ['Runs seen'],
  },
  thresholds: {
    longRun: { label: 'Worth a trial for runs of at least', unit: 'minutes', fallback: 60, min: 1, max: 1440 },
    busyCpu: { label: 'Whose usual CPU is at least', unit: '%', fallback: 80, min: 1, max: 100 },
    quietCpu: {
      label: 'Wasted where CPU in busy minutes (95th percentile) is under',
      unit: '%',
      fallback: 15,
      min: 1,
      max: 100,
    },
    activeMinutes: { label: 'Over at least', unit: 'active minutes', fallback: 120, min: 10, max: 43_200 },
    runsOfEach: {
      label: 'Runs with and without are compared from',
      unit: 'runs of each',
      fallback: 3,
      min: 1,
      max: 1000,
    },
    difference: { label: 'And the other kind must be cheaper by', unit: '%', fallback: 10, min: 1, max: 100 },
  },
  check(workload, context) {
    const { sizing, limits, catalog, window } = context;
    const gpu = catalog.get(sizing?.current?.workerNodeType ?? '')?.gpu;
    const mayGain = workload.compute === 'job' && !workload.streaming && !isMlRuntime(workload) && !gpu;
    if (!workload.photon && !mayGain) return 'not-applicable';
    const history = historySince(workload, window, SHAPE_FIELDS);
    const compared = workload.compute === 'job' && !workload.streaming ? compareRuns(workload, history, context) : null;
    if (compared) return compared;

    const switched = history.bill.findLast((line) => line.photon !== workload.photon)?.end ?? -Infinity;
    const active = minutesIn(minutesSince(history.minutes, switched), 'active');
    const single = Boolean(sizing?.current && isSingleNode(sizing.current));
    const cpu = valuesOf(active.length, (at) => cpuOf(active, at, single));
    if (cpu.length < limits.activeMinutes) return { needs: 'metrics' };
    if (workload.photon) {
      const busy = quantile(cpu, 0.95) ?? 0;
      return busy < limits.quietCpu ? [wasted(workload, busy, context)] : [];
    }
    const usual = quantile(cpu, 0.5) ?? 0;
    const minutes = medianOf([...placesByCluster(active).values()], (run) => run.length) ?? 0;
    // On one node, busy CPU is as likely to be pandas as Spark.
    return !single && usual >= limits.busyCpu && minutes >= limits.longRun ? [trial(workload, usual, minutes)] : [];
  },
});

/** Of the workers, or of a single node. NaN where they do not report. */
function cpuOf(minutes: Minutes, at: number, single: boolean): number {
  const { nodes, cpuAvg } = minutes.rows;
  const role = rowsOfRole(minutes, single && hasDriver(minutes, at) ? 'driver' : 'workers');
  const load = sumRows(role, at, (row) => (nodes[row] as number) * Math.min(100, cpuAvg[row] || 0));
  return load / sumRows(role, at, (row) => nodes[row] as number);
}

/** How many times as fast the work must run for Photon to cost the same. VMs do not get dearer. */
function breakEven({ monthlyCost: { dbu, vm }, cloud, compute, photon: on }: ClassicWorkload): number {
  const factor = photonFactor(cloud, compute === 'all-purpose');
  const plain = on ? dbu / factor : dbu;
  return plain > 0 ? (plain * factor + vm) / (plain + vm) : factor;
}

function trial(workload: ClassicWorkload, cpu: number, minutes: number): Draft {
  const speedUp = breakEven(workload);
  return {
    title: 'Long and CPU-bound, without Photon',
    summary: `A run takes about ${duration(minutes)} at ${formatPercent(cpu / 100)} CPU. Photon, Databricks' faster engine, often runs SQL and DataFrame work 2 to 3 times as fast, at a higher hourly price. Here it pays for itself once runs are ${formatNumber(speedUp, 1)} times as fast.`,
    action: `Try Photon for a few runs, and keep it if they take under ${duration(minutes / speedUp)}. The two kinds of run are then compared here.`,
    risk: 'Runs that get no faster cost more.',
    checks: ['Python UDFs and RDD code gain nothing from Photon.', 'Check that Photon runs on its node type.'],
    confidence: 'estimated',
    evidence: { cause: 'missing', usualCpuPercent: cpu, minutesARun: minutes, breakEvenSpeedUp: speedUp },
    change: { kind: 'photon', enabled: true },
  };
}

function wasted(workload: ClassicWorkload, cpu: number, { currency }: Context): Draft {
  const speedUp = breakEven(workload);
  const premium = totalOf(costAtPresentSize(workload)) * (1 - 1 / speedUp);
  return {
    title: 'Pays for Photon, and hardly computes',
    summary: `Photon speeds up computing, but in 19 of every 20 working minutes the work uses at most ${formatPercent(Math.max(1, cpu) / 100)} of its CPU. Photon's higher rate is ${formatRoughMoney(premium, currency)} of its monthly cost.`,
    action: `Try it without Photon, and leave Photon off unless the work takes over ${formatNumber(speedUp, 1)} times as long.`,
    risk: 'Some steps may take longer.',
    checks: ['No saving is counted until there are runs of both kinds to compare.'],
    confidence: 'estimated',
    evidence: { cause: 'unused', cpuP95Percent: cpu, breakEvenSpeedUp: speedUp, premiumAMonth: premium },
    change: { kind: 'photon', enabled: false },
  };
}

/** Null without enough whole runs of each kind at the present size. */
function compareRuns(workload: ClassicWorkload, history: History, { limits, currency }: Context): Draft[] | null {
  if (history.bill.every((line) => line.photon === workload.photon)) return null;
  const unfinished = new Set(workload.runs.flatMap((run) => (run.result === 'SUCCEEDED' ? [] : [run.runId])));
  const runs = [...groupBy(history.bill, (line) => line.jobRunId ?? line.clusterId)]
    .filter(([id]) => id !== null && !unfinished.has(id))
    .map(([, lines]) => ({ same: lines[0].photon === workload.photon, cost: billedCost(workload, lines) }));
  const usual = (same: boolean): Cost | undefined => {
    const costs = runs.flatMap((run) => (run.same === same ? [run.cost] : [])).sort((a, b) => totalOf(a) - totalOf(b));
    return costs.length >= limits.runsOfEach ? costs[Math.floor((costs.length - 1) / 2)] : undefined;
  };
  const [present, other] = [usual(true), usual(false)];
  if (!present || !other) return null;
  if (totalOf(other) * 100 >= totalOf(present) * (100 - limits.difference)) return [];

  const [now, then] = workload.photon ? ['with', 'without'] : ['without', 'with'];
  // Only the runs of the present kind would get cheaper.
  const count = runs.filter((run) => run.same).length * history.toMonthly;
  const lines = [
    { label: `${formatCount(Math.round(count), 'run')} ${now} Photon`, cost: scaleCost(present, count) },
    { label: `The same ${then} it`, cost: scaleCost(other, -count) },
  ];
  const draft: Draft = {
    title: `Its runs cost less ${then} Photon`,
    summary: `A usual run costs ${formatRoughMoney(totalOf(present), currency)} ${now} Photon, and ${formatRoughMoney(totalOf(other), currency)} ${then} it.`,
    action: `Turn Photon ${workload.photon ? 'off' : 'on'}.`,
    risk: workload.photon ? 'Runs may take longer.' : 'Each hour costs more, so a run that hangs does too.',
    checks: ['Check that both kinds of run did the same amount of work.'],
    confidence: 'measured',
    evidence: { cause: 'compared', runCost: totalOf(present), otherRunCost: totalOf(other), runs: runs.length },
    change: { kind: 'photon', enabled: !workload.photon },
    saving: { lever: 'other', lines },
  };
  return [draft];
}
