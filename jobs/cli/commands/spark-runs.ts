import type { Command } from 'commander';
import { listSparkRuns, type SparkRun } from '@/db/workloads/spark-runs';
import { capitalised, formatBytes, formatNumber, formatPercent, formatTime } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { MINUTE } from '@/lib/base/time';
import { describeMissingParts } from '@/lib/ingest/event-logs/applications';
import { workloadLabel } from '@/lib/model/subject';
import { withContext } from '../context';
import { printJson, printTable } from '../print';

export function sparkRunsCommand(program: Command): void {
  program
    .command('spark-runs')
    .description('List the Spark applications whose event logs are stored')
    .option('--json', 'print only JSON')
    .addHelpText('after', '\nExample:\n  brickwatch spark-runs --json')
    .action(({ json }: { json?: boolean }) =>
      withContext(({ store }) => {
        const runs = listSparkRuns(store);
        if (json) printJson({ applications: runs.map(asJson) });
        else if (runs.length > 0) printRuns(runs);
        else console.log('No event log is stored. Give a cluster\'s log folder to "brickwatch import".');
      }),
    );
}

function asJson({ start, end, workload, ...run }: SparkRun): object {
  const times = { start: new Date(start).toISOString(), end: new Date(end).toISOString() };
  return { ...run, ...times, workload: workload?.ref ?? null };
}

function noteOn(run: SparkRun): string {
  const missing = describeMissingParts(run);
  return sentences(
    missing && `${capitalised(missing)}.`,
    run.cutOff && 'Cut off.',
    run.unjudged && `No advice: ${run.unjudged}`,
  );
}

function printRuns(runs: SparkRun[]): void {
  const figure = (title: string, cell: (run: SparkRun) => string) => ({ title, cell, alignRight: true });
  printTable<SparkRun>(
    [
      { title: 'Started', cell: ({ start }) => formatTime(start) },
      { title: 'Cluster', cell: ({ clusterId }) => clusterId ?? '' },
      {
        title: 'Workload',
        cell: ({ workload, jobId }) => (workload ? workloadLabel(workload.ref) : jobId ? `job ${jobId}` : ''),
      },
      figure('Tasks', ({ tasks }) => formatNumber(tasks)),
      figure('Failed', ({ failedTasks }) => formatNumber(failedTasks)),
      figure('Task minutes', ({ taskMs }) => formatNumber(taskMs / MINUTE, 1)),
      figure('GC', ({ gcMs, taskMs }) => (taskMs > 0 ? formatPercent(gcMs / taskMs) : '')),
      figure('Input', ({ inputBytes }) => formatBytes(inputBytes)),
      figure('Shuffle', ({ shuffleWriteBytes }) => formatBytes(shuffleWriteBytes)),
      figure('Spill', ({ diskSpillBytes }) => formatBytes(diskSpillBytes)),
      { title: 'Note', cell: noteOn },
    ],
    runs,
  );
}
