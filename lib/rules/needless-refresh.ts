import { groupBy, sum } from '@/lib/base/collections';
import { formatCount, formatNumber, formatPercent, formatTimes } from '@/lib/base/format';
import { those } from '@/lib/base/sentences';
import { DAY, dayOf, floorTo, MINUTE, type Period } from '@/lib/base/time';
import { plainTableName, quoteName } from '@/lib/ingest/tables/table-name';
import type { Change } from '@/lib/model/change';
import { scaleCost } from '@/lib/model/charge';
import { setFields } from '@/lib/model/edit';
import type { Finding } from '@/lib/model/finding';
import type { PipelineUpdate } from '@/lib/model/service-records';
import { WINDOW_DAYS, type Window } from '@/lib/model/window';
import { isClassic, type ClassicWorkload } from '@/lib/model/workload';
import { billedCost } from '@/lib/workloads/classic/billed-cost';
import { minutesSince } from '@/lib/workloads/classic/minute-nodes';
import { isCritical } from '@/lib/workloads/descriptor/tags';
import type { TableState } from '@/lib/workloads/estate/activity';
import type { OfKind } from '@/lib/workloads/kinds';
import {
  workloadRule,
  type Absence,
  type AbsenceFacts,
  type Draft,
  type Outcome,
  type RuleContext,
} from './engine/rule';
import { QUIET, spellsOf } from './evidence/billed-runs';
import { likeliestStep } from './evidence/cost-step';
import { minutesOf } from './evidence/runs';

type Pipeline = OfKind<'pipeline'>;
type Context = RuleContext<'refreshes' | 'times' | 'developmentDays'>;

/** A rate of change takes a week of history, so that it has seen every weekday. */
const LEAST_HISTORY = 7 * DAY;
/** The rate of refreshes is that of these last days, so that a slower schedule soon shows. */
const RECENT_DAYS = 3;
/** Assumed for one update of what now runs continuously, start-up included. */
const UPDATE_MINUTES = 15;
/** What a new cluster adds to each update. */
const START_UP = 5 * MINUTE;
/** With less waiting, its shutdown delay has been shortened already. */
const LEAST_WAITING = 0.1;
/** A cost that falls to this share or less shows a change of schedule. */
const FALLEN = 0.75;
/** The schedules on offer, in hours. */
const INTERVALS = [24, 12, 6, 4, 3, 2, 1];
const SQL_FORMS: Record<string, string> = {
  MATERIALIZED_VIEW: 'MATERIALIZED VIEW',
  STREAMING_TABLE: 'STREAMING TABLE',
};

export const needlessRefresh = workloadRule({
  id: 'needless-refresh',
  name: 'Refreshes for nothing',
  looksFor: 'A pipeline that refreshes far more often than its data changes, or stays in development mode',
  kinds: ['pipeline'],
  needs: ['table-details', 'updates', 'history'],
  pricesSaving: true,
  stage: 'week-2',
  evidence: {
    refreshesPerDay: ['Refreshes a day'],
    changesPerDay: ['Writes a day to its tables'],
    tables: ['Tables with a history'],
    proposedHours: ['Proposed time between refreshes', 'hour'],
    daysUpdated: ['Days with updates that no person started'],
    waitingShare: ['Time up without an update', 'share'],
  },
  proof: { whenAbsent },
  thresholds: {
    refreshes: { label: 'Refreshes at least', unit: 'times a day', fallback: 12, min: 2, max: 1440 },
    times: { label: 'And at least', unit: 'times for each change', fallback: 6, min: 3, max: 1000 },
    developmentDays: { label: 'Or runs in development mode on', unit: 'days', fallback: 7, min: 2, max: 30 },
  },
  prepare: ({ activity, workloads }) =>
    workloads.some(({ kind }) => kind === 'pipeline') ? (activity?.tables() ?? []) : [],
  check(pipeline, context) {
    if (context.window.end - (pipeline.billedUntil ?? 0) > QUIET) return [];
    const updates = context.activity?.pipelineUpdates?.(pipeline.ref) ?? null;
    if (isClassic(pipeline) && !pipeline.streaming && context.activity?.liveSettings(pipeline)?.settings.development) {
      if (!updates) return { needs: 'updates' };
      const unattended = developmentMode(pipeline, updates, context);
      if (unattended) return [unattended];
    }
    return tooOften(pipeline, updates, context.prepared, context);
  },
});

function tooOften(
  pipeline: Pipeline,
  updates: PipelineUpdate[] | null,
  tables: TableState[],
  { window, limits }: Context,
): Outcome<'table-details' | 'updates' | 'history'> {
  if (isCritical(pipeline.tags)) return [];
  const days = Math.min(RECENT_DAYS, window.unbrokenDays);
  if (days === 0) return { needs: 'history' };
  const isRecent = ({ start }: Period) => start >= window.end - days * DAY;
  const lines = pipeline.bill.filter(isRecent);
  const spells = spellsOf(lines);
  const billedHours = sum(spells, minutesOf) / 60 / days;
  const continuous = pipeline.pipeline?.continuous === true;
  const counted = updates?.length ? updates.filter((update) => isRecent(update) && isAutomatic(update)) : null;
  // Without the timeline, each hour that is billed had at least one refresh, or part of a long one.
  const refreshesPerDay = continuous
    ? (billedHours * 60) / UPDATE_MINUTES
    : counted
      ? counted.length / days
      : billedHours;
  if (refreshesPerDay < limits.refreshes) return [];

  const own = tables.filter((table) => isWrittenBy(table, pipeline));
  if (own.length === 0 || own.some(({ history }) => !history?.writes)) return { needs: 'table-details' };
  const rates = own.map((table) => writesPerDay(table, window));
  if (rates.includes(null)) return { needs: 'history' };
  const changesPerDay = sum(rates, Number);
  if (refreshesPerDay < limits.times * changesPerDay) return [];
  if (!continuous && !counted) return { needs: 'updates' };
  // Twice as often as the data changes.
  const proposedHours = INTERVALS.find((hours) => 24 / hours >= 2 * changesPerDay);
  const savedShare = proposedHours ? 1 - 24 / proposedHours / refreshesPerDay : 0;
  if (!proposedHours || savedShare <= 0) return [];

  const every = proposedHours === 1 ? 'every hour' : `every ${proposedHours} hours`;
  const ownDays = (window.end - floorTo(pipeline.bill[0]?.start ?? window.start, DAY)) / DAY;
  const monthly = scaleCost(billedCost(pipeline, lines), WINDOW_DAYS / Math.min(days, ownDays));
  const refreshes = continuous ? 'Runs all day' : `Refreshes ${formatNumber(refreshesPerDay)} times a day`;
  const changes =
    changesPerDay >= 0.95
      ? `${formatTimes(changesPerDay).replace(/^1 time$/, 'once')} a day`
      : `every ${formatCount(1 / changesPerDay, 'day')}`;
  const label = `${formatPercent(savedShare)} of its cost at the rate of its last ${formatCount(days, 'day')}`;
  return [
    {
      title: `${refreshes} for data that changes ${changes}`,
      summary: `New data comes about ${changes}, to judge by ${formatCount(own.length, 'table')} that it writes. The rest of the time it is paid to find nothing.`,
      action: `Refresh it ${every}, or when its source changes.`,
      risk: `On a schedule, new data can wait up to ${formatCount(proposedHours, 'hour')}.`,
      checks: those(
        'Check whether anybody needs new data sooner than that.',
        !pipeline.tableName && 'Check whether it also writes to tables outside the listed schemas, or to a sink.',
        continuous
          ? `Check whether an update takes about ${UPDATE_MINUTES} minutes, as the saving assumes.`
          : 'The saving assumes that a refresh costs the same with or without new data.',
      ),
      confidence: 'estimated',
      evidence: {
        refreshesPerDay: continuous ? null : refreshesPerDay,
        changesPerDay,
        tables: own.length,
        proposedHours,
      },
      change: slowerRefresh(pipeline, proposedHours, every),
      saving: { lever: 'idle', lines: [{ label, cost: scaleCost(monthly, savedShare) }] },
    },
  ];
}

const isAutomatic = ({ triggerType }: PipelineUpdate): boolean => triggerType !== 'USER_ACTION';

function isWrittenBy(table: TableState, { ref, tableName }: Pipeline): boolean {
  return tableName ? table.tableName === plainTableName(tableName) : table.pipelineId === ref.id;
}

/** Up to the time at which it was read. Of a file, only its last write says how far it reaches. */
function writesPerDay({ history, readAt }: TableState, window: Window): number | null {
  const until = readAt ?? history?.lastWrite ?? 0;
  if (!history || until < window.end - QUIET || until - history.start < LEAST_HISTORY) return null;
  // From one write to another, there is one gap fewer than writes.
  return Math.max(1, history.writes - Number(readAt === null)) / ((until - history.start) / DAY);
}

function slowerRefresh({ ref, tableName, pipeline }: Pipeline, hours: number, every: string): Change | null {
  const form = SQL_FORMS[ref.product ?? ''];
  if (form && tableName) {
    const sql = `ALTER ${form} ${quoteName(plainTableName(tableName))} ALTER SCHEDULE EVERY ${hours} HOURS;`;
    return { kind: 'sql', statements: [{ purpose: `Refresh it ${every}`, sql }] };
  }
  if (ref.product || !pipeline?.continuous) {
    return {
      kind: 'settings',
      edits: [],
      steps: [`Set its schedule, or that of the job that starts it, to ${every}.`],
      restarts: 'Restarts nothing.',
    };
  }
  return {
    kind: 'settings',
    steps: ['Set Pipeline mode to Triggered.', `Under Schedule, add one that runs it ${every}.`],
    edits: setFields({ continuous: false }),
    restarts: `Stops the pipeline. It updates nothing until you give it a schedule: add one that runs it ${every}.`,
  };
}

/** A classic cluster in development mode stays up for two hours after each update. */
function developmentMode(
  pipeline: ClassicWorkload,
  updates: PipelineUpdate[],
  { window, limits }: Context,
): Draft | null {
  const automatic = updates.filter(isAutomatic);
  const days = groupBy(automatic, ({ start }) => floorTo(start, DAY));
  if (days.size < limits.developmentDays) return null;
  const since = floorTo(automatic[0]?.start ?? window.start, DAY);
  const waitingShare = waitingShareOf([...minutesSince(pipeline.minutes, since).time], updates);
  if (waitingShare !== null && waitingShare < LEAST_WAITING) return null;
  const lines = pipeline.bill.filter(({ start }) => start >= since);
  const ownDays = Math.min(window.coveredDays, (window.end - since) / DAY);
  const cost = scaleCost(billedCost(pipeline, lines), (WINDOW_DAYS / ownDays) * (waitingShare ?? 0));
  const label = `Time up without an update, at the rate of its last ${formatCount(ownDays, 'day')}`;
  return {
    detail: 'development',
    title: 'Runs unattended in development mode',
    summary: `A schedule or a program started it on ${formatCount(days.size, 'day')}, yet it is in development mode. That keeps its cluster up for two hours after each update, and does not retry a failed one.`,
    action: 'Switch it to production mode.',
    risk: 'Each update waits for a new cluster.',
    checks: ['Check whether a bundle deploys it with mode: development, which would switch it back.'],
    confidence: 'estimated',
    evidence: { daysUpdated: days.size, waitingShare },
    change: { kind: 'settings', steps: ['Turn off Development mode.'], edits: setFields({ development: false }) },
    saving: waitingShare === null ? null : { lever: 'idle', lines: [{ label, cost }] },
  };
}

/** Of its minutes up, those that neither an update nor the start of a cluster for it would need. Null without metrics. */
function waitingShareOf(minutes: number[], updates: PipelineUpdate[]): number | null {
  if (minutes.length === 0) return null;
  const needed = new Set<number>();
  for (const { start, end } of updates) {
    for (let time = floorTo(start, MINUTE); time < end + START_UP; time += MINUTE) needed.add(time);
  }
  return minutes.filter((time) => !needed.has(time)).length / minutes.length;
}

/** A schedule is in no table, so the bill dates its change. The finding also goes when its data begins to change more often. */
function whenAbsent({ workloadKey, evidence }: Finding, { usual, estate }: AbsenceFacts): Absence {
  const outline = estate.workloads.find(({ key }) => key === workloadKey);
  if (usual.state !== 'resolved' || !outline) return usual;
  if ('daysUpdated' in evidence) return estate.activity?.liveSettings(outline) ? usual : { state: 'open' };
  const days = [...groupBy(estate.readHistory(outline).bill, ({ start }) => dayOf(start))]
    .map(([day, lines]) => ({ day, value: sum(lines, ({ dbus }) => dbus) }))
    .filter(({ value }) => value > 0);
  const step = likeliestStep(days);
  const fixedOn = step && step.ratio <= FALLEN ? days[step.at]?.day : undefined;
  return fixedOn ? { state: 'resolved', note: 'It refreshes less often.', fixedOn } : { ...usual, fixedOn: null };
}
