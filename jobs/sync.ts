import type { Import } from '@/db/ingest/imports';
import { startSync, SyncLog } from '@/db/ingest/sync-log';
import { sum } from '@/lib/base/collections';
import { UserError } from '@/lib/base/errors';
import { formatCount } from '@/lib/base/format';
import type { Environment } from '@/lib/base/settings/paths';
import { HOUR } from '@/lib/base/time';
import { locateConnections, readConnections, type Connection } from '@/lib/ingest/databricks/connections';
import { sumsHistory } from '@/lib/ingest/databricks/history-setting';
import { readPatience, type Patience } from '@/lib/ingest/databricks/patience';
import { hasConnection } from '@/lib/ingest/databricks/settings/workspace-settings';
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

/** History that takes longer gives way to the days that have come meanwhile, and then goes on. */
const HISTORY_AT_A_TIME_MS = 3 * HOUR;

/** Pulls what is new through every connection, then analyses. It fails only after doing all that it could. */
export async function sync(outer: JobContext, { env, full, signal, patience }: SyncOptions): Promise<string> {
  // Someone who only imports files has no failed sync to be warned of, so this refusal is not recorded.
  if (!hasConnection(env)) readConnections(env);

  return runJob('sync', outer, async (job) => {
    const context = withoutRepeats(job);
    const { store, clock } = context;
    const connections = await locateConnections(env, { clock, signal });
    const settings = { patience: patience ?? readPatience(env), signal, sumsHistory: sumsHistory(env) };
    startSync(store, connections, clock());
    for (const connection of full ? connections : []) new SyncLog(store, connection).rewind();

    for (let rowsAdded = 0; ;) {
      const round = await syncOnce(context, env, connections, { ...settings, readElsewhere: new Set() });
      rowsAdded += round.rowsAdded;
      if (round.errors.length > 0) throw new UserError(round.errors.join('\n'));
      if (!round.gaveWay) return `Synced ${formatCount(rowsAdded, 'new row')}. ${round.analysis}`.trim();
    }
  });
}

/** The new days, their analysis if history is to follow, a stretch of history, and the analysis of all. */
async function syncOnce(context: JobContext, env: Environment, connections: Connection[], run: SyncRun) {
  const { clock, report } = context;
  const syncs = connections.map((connection) => {
    const say = (text: string): string => (connections.length > 1 ? named(connection, text) : text);
    return { say, reader: new ConnectionSync(saying(context, say), connection, run) };
  });
  const readers = syncs.map(({ reader }) => reader);

  for (const reader of readers) await reader.readNew();
  const delivered = run.signal?.aborted ? [] : await loadWatchedFolders(context, env);
  if (readers.some((reader) => reader.hasHistoryLeft)) analyze(context);
  const until = clock() + HISTORY_AT_A_TIME_MS;
  for (const reader of readers) await reader.readHistory(() => clock() < until, readers);

  const said = (texts: (outcome: ConnectionOutcome) => string[] | string | null): string[] =>
    syncs.flatMap(({ say, reader }) => [texts(reader.outcome) ?? []].flat().map(say));
  const noUsage = said((outcome) => outcome.noUsage);
  const hasUsage = readers.some(({ outcome }) => outcome.hasUsage);
  for (const text of [...said((outcome) => outcome.heldBack), ...(hasUsage ? noUsage : [])]) report.notice(text);
  const rowsAdded = sum(readers, ({ outcome }) => outcome.rowsAdded);
  return {
    rowsAdded,
    analysis: hasUsage || rowsAdded > 0 || delivered.length > 0 ? analyze(context) : '',
    errors: [...(hasUsage ? [] : noUsage), ...said((outcome) => outcome.errors)],
    gaveWay: readers.some((reader) => reader.hasHistoryLeft),
  };
}

/** A step that runs twice in one sync says the same again. */
function withoutRepeats(context: JobContext): JobContext {
  const said = new Set<string>();
  const notice = (text: string): void => {
    if (!said.has(text)) context.report.notice(text);
    said.add(text);
  };
  return { ...context, report: { ...context.report, notice } };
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
