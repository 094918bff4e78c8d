import type { Import } from '@/db/ingest/imports';
import { startSync, SyncLog } from '@/db/ingest/sync-log';
import { sum } from '@/lib/base/collections';
import { UserError } from '@/lib/base/errors';
import { formatCount } from '@/lib/base/format';
import type { Environment } from '@/lib/base/settings/paths';
import { readConnections, type Connection } from '@/lib/ingest/databricks/connections';
import { hasConnection } from '@/lib/ingest/databricks/settings/workspace-settings';
import { readPatience, type Patience } from '@/lib/ingest/databricks/patience';
import { Refusal } from '@/lib/ingest/files/formats/refusal';
import { WATCHED, watchedFolders } from '@/lib/ingest/loads/watched-folders';
import { analyze } from './analyze';
import { loadWhatIsNew } from './import/watched-folder';
import { runJob, type JobContext } from './run-job';
import { ConnectionSync, type ConnectionOutcome, type SyncRun } from './sync/connection-sync';

interface SyncOptions {
  env: Environment;
  /** Reads every table from its start again. Nothing stored is removed. */
  full?: boolean;
  signal?: AbortSignal;
  patience?: Patience;
}

/** Pulls what is new through every connection, then analyses. It fails only after doing all that it could. */
export async function sync(outer: JobContext, { env, full, signal, patience }: SyncOptions): Promise<string> {
  // Someone who only imports files has no failed sync to be warned of, so this refusal is not recorded.
  if (!hasConnection(env)) readConnections(env);

  return runJob('sync', outer, async (context) => {
    const { store, clock, report } = context;
    const connections = readConnections(env);
    const run: SyncRun = { patience: patience ?? readPatience(env), signal, readElsewhere: new Map() };
    startSync(store, connections, clock());
    for (const connection of full ? connections : []) new SyncLog(store, connection).forgetBookmarks();

    const outcomes: ConnectionOutcome[] = [];
    for (const connection of connections) {
      const say = (text: string): string => (connections.length > 1 ? named(connection, text) : text);
      const { errors, noUsage, ...outcome } = await new ConnectionSync(saying(context, say), connection, run).read();
      outcomes.push({ ...outcome, errors: errors.map(say), noUsage: noUsage && say(noUsage) });
    }

    const noUsage = outcomes.flatMap((outcome) => outcome.noUsage ?? []);
    const hasUsage = outcomes.some((outcome) => outcome.hasUsage);
    for (const text of hasUsage ? noUsage : []) report.notice(text);
    const errors = [...(hasUsage ? [] : noUsage), ...outcomes.flatMap((outcome) => outcome.errors)];
    const rowsAdded = sum(outcomes, (outcome) => outcome.rowsAdded);
    const delivered = signal?.aborted ? [] : await loadWatchedFolders(context, env);
    const analysis = hasUsage || rowsAdded > 0 || delivered.length > 0 ? analyze(context) : '';
    if (errors.length > 0) throw new UserError(errors.join('\n'));
    return `Synced ${formatCount(rowsAdded, 'new row')}. ${analysis}`.trim();
  });
}

/** A folder that cannot be read does not fail the sync of the bill. */
async function loadWatchedFolders(context: JobContext, env: Environment): Promise<Import[]> {
  const imports: Import[] = [];
  for (const { kind, folder } of watchedFolders(env)) {
    try {
      imports.push(...(await loadWhatIsNew(context, kind, folder)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      context.report.notice(`${WATCHED[kind].setting}: ${error.message}`);
    }
  }
  return imports;
}

function named(connection: Connection, text: string): string {
  return `[${connection.name}] ${text}`;
}

function saying(context: JobContext, say: (text: string) => string): JobContext {
  const { report } = context;
  return {
    ...context,
    report: {
      progress: (label, done, total) => report.progress(say(label), done, total),
      notice: (text) => report.notice(say(text)),
    },
  };
}
