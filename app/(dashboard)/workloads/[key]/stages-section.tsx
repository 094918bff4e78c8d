import type { ReactNode } from 'react';
import { DataTable, type Column } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { readSetting } from '@/db/settings';
import { readOutline } from '@/db/workloads/read-workload';
import { readSparkApplications, RUNS_WITH_STAGES } from '@/db/workloads/spark-runs';
import { readAnalysedWindow } from '@/db/workloads/window';
import { capitalised, formatBytes, formatCount, formatNumber, formatPercent, formatTime } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import { MINUTE } from '@/lib/base/time';
import { describeMissingParts } from '@/lib/ingest/event-logs/applications';
import { medianTaskMs, type SparkApplication, type SparkStage } from '@/lib/model/spark-records';
import { isClassic } from '@/lib/model/workload';
import { limitsOf, RULE_THRESHOLDS, type ThresholdSettings } from '@/lib/rules/engine/thresholds';
import { duration } from '@/lib/rules/evidence/wording';
import { gcPressure } from '@/lib/rules/gc-pressure';
import { lowParallelism } from '@/lib/rules/low-parallelism';
import { skew } from '@/lib/rules/skew';
import { spill } from '@/lib/rules/spill';
import {
  durationOf,
  gcPressureIn,
  hasGcPressure,
  narrowStagesIn,
  skewIn,
  spillIn,
} from '@/lib/workloads/spark/symptoms';
import type { WorkloadSectionProps } from './section-props';

const STAGES_SHOWN = 15;

/** The stages of one logged run. The outline is read within the viewer's scope, and only its clusters' logs are read. */
export function SparkStagesSection({ store, view, workloadKey }: WorkloadSectionProps): ReactNode {
  const outline = readOutline(store, workloadKey);
  const window = readAnalysedWindow(store);
  if (!outline || !window || !isClassic(outline)) return null;
  const runs = readSparkApplications(store, outline, window).slice(-RUNS_WITH_STAGES);
  const run = runs.find(({ logId }) => logId === view.text('log')) ?? runs.at(-1);
  if (!run) return null;

  const step = (by: number, words: string): ReactNode => {
    const other = runs[runs.indexOf(run) + by];
    return (
      other && (
        <Link href={view.href({ log: other.logId })} scroll={false}>
          {words}
        </Link>
      )
    );
  };
  const shown = run.stages.toSorted((a, b) => durationOf(b) - durationOf(a)).slice(0, STAGES_SHOWN);
  const missing = describeMissingParts(run);
  return (
    <Section
      title="Stages of a run"
      description={sentences(
        `From the Spark event log of ${formatTime(run.start)}${run.runId ? `, run ${run.runId}` : ''}:`,
        `${formatCount(run.tasks, 'task')}${run.failedTasks > 0 ? `, of which ${formatNumber(run.failedTasks)} failed` : ''}.`,
        'Spark does its work in stages, and cuts each into tasks that take one core.',
        shown.length < run.stages.length && `These are the ${STAGES_SHOWN} longest.`,
      )}
      actions={
        <>
          {step(-1, 'Earlier run')}
          {step(1, 'Later run')}
        </>
      }
    >
      {(missing ?? run.cutOff) && (
        <Notice title="The log is not whole.">
          {missing ? capitalised(missing) : 'It is cut off'}, so these figures are too low.
        </Notice>
      )}
      {shown.length > 0 && (
        <DataTable label="Stages" rows={shown} columns={columnsOf(run, readSetting(store, RULE_THRESHOLDS))} />
      )}
    </Section>
  );
}

function columnsOf(run: SparkApplication, settings: ThresholdSettings): Column<SparkStage>[] {
  const spilling: SparkStage[] = spillIn(run, limitsOf(spill, settings))?.stages ?? [];
  const skewed = skewIn(run, limitsOf(skew, settings)).map(({ stage }) => stage);
  const narrow = narrowStagesIn(run, limitsOf(lowParallelism, settings)).map(({ stage }) => stage);
  const gcLimits = limitsOf(gcPressure, settings);
  const isPressed = gcPressureIn(run, gcLimits);
  const time = (ms: number): string => (ms < 1000 ? 'under 1 second' : duration(ms / MINUTE));
  const bytes = (amount: number): string => (amount > 0 ? formatBytes(amount) : 'none');
  const detail = (title: string, cell: Column<SparkStage>['cell']) => ({ title, cell, numeric: true, secondary: true });
  return [
    { title: 'Stage', cell: ({ stageId, attempt }) => `${stageId}${attempt > 0 ? `, retry ${attempt}` : ''}` },
    { title: 'Lasts', cell: (stage) => time(durationOf(stage)), numeric: true, bar: durationOf },
    { title: 'Tasks', cell: ({ tasks }) => formatNumber(tasks), numeric: true },
    detail('Cores', ({ cores }) => (cores === null ? 'unknown' : formatNumber(cores))),
    detail('Usual task', (stage) => time(medianTaskMs(stage))),
    detail('Longest task', ({ longestTaskMs }) => time(longestTaskMs)),
    detail('Reads', ({ inputBytes, shuffleReadBytes }) => bytes(inputBytes + shuffleReadBytes)),
    detail('Spills', ({ diskSpillBytes }) => bytes(diskSpillBytes)),
    detail('Freeing memory', ({ gcMs, taskMs }) => formatPercent(Math.min(1, gcMs / Math.max(1, taskMs)))),
    {
      title: 'Trouble',
      folds: true,
      cell: (stage) =>
        those(
          spilling.includes(stage) && spill.name,
          skewed.includes(stage) && skew.name,
          narrow.includes(stage) && lowParallelism.name,
          isPressed && hasGcPressure(stage, { ...gcLimits, taskSeconds: 0 }) && gcPressure.name,
        ).join(', '),
    },
  ];
}
