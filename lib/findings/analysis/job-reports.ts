// What the jobs page shows of each job, over the window.
import { groupBy } from '@/lib/base/collections';
import { addCosts, type Cost } from '@/lib/model/charge';
import type { JobRecord } from '@/lib/model/records';
import { subjectOf, type Subject } from '@/lib/model/subject';
import type { Compute } from '@/lib/model/workload';
import type { Estate } from '@/lib/rules/engine/rule';
import { taskCosts } from '@/lib/rules/evidence/job-use';
import { windowCost } from '@/lib/workloads/classic/billed-cost';
import { readTimeline, type JobTimeline } from '@/lib/workloads/estate/timelines';
import type { Workload } from '@/lib/workloads/kinds';
import { runFiguresOf, runIdsOf, scheduleOf, type RunFigures } from './run-figures';

/** A null is unknown. */
export interface JobReport extends Subject {
  gone: boolean;
  computes: Compute[];
  /** The page that shows its compute: its own, or that of the cluster that it borrows. */
  computeKey: string | null;
  /** On an all-purpose cluster, its share of the minutes in which its tasks ran. */
  cost: Cost | null;
  /** The part of `cost.vm` that is from the cloud's bill. */
  vmBilled?: number;
  runs: number | null;
  /** Databricks' charge, without VMs. */
  costPerRun: number | null;
  failedRuns: number | null;
  /** Those that succeeded after a failed attempt. */
  retriedRuns: number | null;
  usualMinutes: number | null;
  startUpShare: number | null;
  schedule: string | null;
}

/** A job's use of one workload. */
export interface JobUse {
  job: Subject & { gone?: boolean; submitted?: boolean; job?: JobRecord | null };
  compute: Compute;
  computeKey: string;
  cost: Cost | null;
  /** The runs that only the bill names, since it may reach further back than the timelines. */
  runIds: string[];
  /** Of all its runs, where it is the job's own workload. */
  figures?: RunFigures;
}

export function jobUsesOf(workload: Workload, { window }: Estate, timeline?: JobTimeline): JobUse[] {
  const { compute, resourceKey, ref, gone, tasks } = workload;
  if (workload.kind === 'job') {
    const { submitted, job } = workload;
    const timed = runIdsOf(timeline ?? { runs: [], tasks: [] });
    const billed = new Set(workload.bill.map((line) => line.jobRunId));
    const runIds = [...billed].filter((id): id is string => id !== null && !timed.has(id));
    const { kind, id, workspaceId, name } = ref;
    const subject = { ...subjectOf(workload), key: resourceKey, ref: { kind, id, workspaceId, name } };
    return [
      {
        job: { ...subject, gone, submitted, job },
        compute,
        computeKey: resourceKey,
        cost: windowCost(workload),
        runIds,
        figures: timeline && runFiguresOf(timeline),
      },
    ];
  }
  const parts = workload.compute === 'all-purpose' && tasks.length ? taskCosts(workload, window) : null;
  return [...groupBy(tasks, (task) => task.job.key)].map(([key, [task]]) => ({
    job: task.job,
    compute,
    computeKey: resourceKey,
    cost: parts?.get(key)?.cost ?? null,
    runIds: [],
  }));
}

/** One for each job that has a run or a charge. */
export function jobReports(uses: JobUse[], jobs: Estate['jobs']): JobReport[] {
  const byJob = groupBy(uses, (use) => use.job.key);
  return [...new Set([...jobs.keys(), ...byJob.keys()])].flatMap((key) => {
    const own = byJob.get(key) ?? [];
    const billed = own.find((use) => use.computeKey === key);
    const history = jobs.get(key);
    const job = billed?.job ?? history ?? own[0]?.job;
    if (!job) return [];
    const costs = own.flatMap((use) => use.cost ?? []);
    const cost = costs.length ? addCosts(costs) : null;
    const figures = billed?.figures ?? (history && runFiguresOf(readTimeline(history)));
    const count = (figures?.runs ?? 0) + new Set(own.flatMap((use) => use.runIds)).size;
    const { job: record = null, submitted = false } = history ?? billed?.job ?? {};
    return {
      ...subjectOf(job),
      gone: history?.gone ?? own.every((use) => use.job.gone),
      computes: [...new Set(own.map((use) => use.compute))],
      computeKey: (billed ?? own[0])?.computeKey ?? null,
      cost,
      runs: count || null,
      costPerRun: cost && count ? cost.dbu / count : null,
      failedRuns: figures?.failedRuns ?? null,
      retriedRuns: figures?.retriedRuns ?? null,
      usualMinutes: figures?.usualMinutes ?? null,
      startUpShare: figures?.startUpShare ?? null,
      schedule: scheduleOf(record, submitted, figures?.lastTrigger ?? null),
    };
  });
}
