import { readLastRun } from '@/db/runs';
import { readSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import { canSend } from '@/lib/alerts/webhooks';
import type { Environment } from '@/lib/base/settings/paths';
import { ALERTS_SCHEDULE, readSchedule, SYNC_SCHEDULE } from '@/lib/base/settings/server-settings';
import type { Clock } from '@/lib/base/time';
import { hasConnection } from '@/lib/ingest/databricks/settings/workspace-settings';
import { prunesAnything, RETENTION } from '@/lib/ingest/loads/retention';
import { WATCHED, watchedFolders } from '@/lib/ingest/loads/watched-folders';

interface ScheduledJob {
  /** Its command line. The first word is also the name under which its runs are recorded. */
  command: [string, ...string[]];
  /** The setting that holds its cron pattern, and the pattern without it. */
  setting: string;
  fallback: string;
  applies(env: Environment): boolean;
  /** Asked at each turn, for a job that a stored setting turns on. */
  wanted?(store: Store): boolean;
}

const SCHEDULED_JOBS: ScheduledJob[] = [
  // In the order in which they catch up at start.
  { command: ['sync'], ...SYNC_SCHEDULE, applies: hasConnection },
  {
    command: ['review', '--scheduled'],
    setting: 'BRICKWATCH_REVIEW_CRON',
    fallback: '40 * * * *',
    applies: () => true,
  },
  {
    command: ['alerts', '--scheduled'],
    ...ALERTS_SCHEDULE,
    applies: canSend,
  },
  {
    command: ['prune'],
    setting: 'BRICKWATCH_PRUNE_CRON',
    fallback: '30 3 * * *',
    applies: () => true,
    wanted: (store) => prunesAnything(readSetting(store, RETENTION)),
  },
];

/** A sync looks at the watched folders itself. Without a connection, these take its turns. */
function folderJobs(env: Environment): ScheduledJob[] {
  return watchedFolders(env).map(({ kind, folder }) => ({
    command: ['import', WATCHED[kind].flag, '--', folder],
    ...SYNC_SCHEDULE,
    applies: () => !hasConnection(env),
  }));
}

interface Scheduler {
  /** Runs each job that missed its last turn, then each on its schedule. A turn waits for the run before it. */
  start(store: Store, clock: Clock, run: (command: string[]) => Promise<unknown>): void;
  stop(): void;
}

/** Refuses a bad pattern at once, before anything starts. */
export function createScheduler(env: Environment): Scheduler {
  const jobs = [...folderJobs(env), ...SCHEDULED_JOBS].flatMap(({ command, setting, fallback, applies, wanted }) => {
    const schedule = readSchedule(env, setting, fallback);
    return schedule && applies(env) ? [{ command, schedule, wanted }] : [];
  });
  return {
    start(store, clock, run) {
      for (const { command, schedule, wanted } of jobs) {
        schedule.schedule(async () => {
          if (wanted?.(store) ?? true) await run(command);
        });
        const last = readLastRun(store, command[0], ['done']);
        const nextTurn = last && schedule.nextRun(new Date(last.startedAt));
        if (!nextTurn || nextTurn.getTime() <= clock()) void schedule.trigger();
      }
    },
    stop: () => jobs.forEach(({ schedule }) => schedule.stop()),
  };
}
