import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE, type Clock } from '@/lib/base/time';
import { OWN_TAG } from '../queries/own-statements';
import type { Cells } from '../rows/row';
import { parseTimestamp } from '../rows/timestamp';
import { AccessTokens } from './access-tokens';
import type { Connection } from './connections';
import { failedWith, isTableFailure, WarehouseError, type FailureKind } from './failures/warehouse-error';
import type { Patience } from './patience';
import { stopped, WarehouseSession, type SessionOptions } from './session';

/** Spark writes timestamps in the session's zone. The tag marks our statements in the query history. */
const SESSION_SETTINGS = { timezone: 'UTC', QUERY_TAGS: `${OWN_TAG.key}:${OWN_TAG.value}` };

/** In winter and in summer, since London agrees with UTC for half the year. */
const ZONE_SAMPLES = { january: '2026-01-15 12:00:00+00:00', july: '2026-07-15 12:00:00+00:00' };
const ZONE_CHECK = `SELECT ${Object.entries(ZONE_SAMPLES)
  .map(([name, time]) => `CAST(CAST('${time}' AS TIMESTAMP) AS STRING) AS ${name}`)
  .join(', ')}`;

/** For one statement. The waits of a cold start add up to six minutes, which a classic warehouse may need. */
const RETRIES: Partial<Record<FailureKind, number>> = {
  starting: 27,
  throttled: 8,
  dropped: 4,
  unreachable: 2,
  silent: 1,
  credentials: 1,
};
const LONGEST_BACKOFF_STEPS = 15;
const LONGEST_RETRY_AFTER_MS = MINUTE;

export interface WarehouseOptions {
  patience: Patience;
  clock: Clock;
  signal?: AbortSignal;
  /** Told why a statement is about to be tried again. */
  onWait?(reason: string): void;
}

/** Runs statements on one connection, with bounded retries. It connects on first use; close it when done. */
export class Warehouse {
  readonly catalog: string;
  readonly tokens: AccessTokens;
  private readonly sessionOptions: SessionOptions;
  private session: WarehouseSession | null = null;
  private hasAnswered = false;

  constructor(
    connection: Connection,
    private readonly options: WarehouseOptions,
  ) {
    const { clock, patience, signal } = options;
    this.tokens = new AccessTokens(connection, { clock, signal, timeoutMs: patience.silenceMs });
    this.sessionOptions = { connection, tokens: this.tokens, patience, signal };
    this.catalog = connection.catalog;
  }

  /** Proves the connection with a real query. */
  connect(): Promise<void> {
    return this.attempt(async () => {});
  }

  /** After a broken connection the rows come again from the start, and `start` is called again. */
  stream(statement: string, start: () => (rows: Cells[]) => void, rowsPerFetch?: number): Promise<void> {
    return this.attempt((session) => session.read(statement, start(), rowsPerFetch));
  }

  /** For small answers only. */
  rows(statement: string): Promise<Cells[]> {
    return this.attempt((session) => allRows(session, statement));
  }

  columnsOf(statement: string): Promise<string[]> {
    return this.attempt((session) => session.columnsOf(statement));
  }

  async close(): Promise<void> {
    await this.session?.close();
    this.session = null;
  }

  private async attempt<Result>(work: (session: WarehouseSession) => Promise<Result>): Promise<Result> {
    const failures = new Map<FailureKind, number>();
    for (;;) {
      try {
        return await work(this.session ?? (await this.open()));
      } catch (error) {
        if (!(error instanceof WarehouseError)) throw error;
        const earlier = failures.get(error.kind) ?? 0;
        if (earlier >= (RETRIES[error.kind] ?? 0) || !this.mayPass(error)) throw error;
        failures.set(error.kind, earlier + 1);
        if (failedWith(error, 'dropped', 'silent')) await this.close();
        if (error.kind !== 'credentials') await this.wait(error, earlier);
      }
    }
  }

  private mayPass({ kind }: WarehouseError): boolean {
    if (kind === 'credentials') return this.tokens.discard();
    return kind !== 'silent' || this.hasAnswered;
  }

  private async wait({ kind, retryAfterMs }: WarehouseError, earlierFailures: number): Promise<void> {
    const { patience, signal, onWait } = this.options;
    onWait?.(kind === 'starting' ? 'Waiting for the warehouse to start' : 'No answer from the warehouse; trying again');
    const backoffMs = patience.retryMs * Math.min(2 ** earlierFailures, LONGEST_BACKOFF_STEPS);
    await sleep(Math.max(backoffMs, Math.min(retryAfterMs, LONGEST_RETRY_AFTER_MS)), null, { signal }).catch(() => {
      throw stopped();
    });
  }

  private async open(): Promise<WarehouseSession> {
    // First, so that a sign-in that stalls is not blamed on the warehouse.
    await this.tokens.headers().catch((error: unknown) => {
      throw this.options.signal?.aborted ? stopped() : error;
    });
    // A warehouse that lacks a setting refuses the session, or its first statement.
    const opening = this.openWith(SESSION_SETTINGS).catch((error: unknown) => {
      if (isTableFailure(error)) return this.openWith({});
      throw error;
    });
    this.session = await opening.catch((error: unknown) => {
      throw isTableFailure(error) ? new WarehouseError('settings', error.message) : error;
    });
    this.hasAnswered = true;
    return this.session;
  }

  private async openWith(settings: Record<string, string>): Promise<WarehouseSession> {
    const session = new WarehouseSession(this.sessionOptions);
    try {
      await session.open(settings);
      if (await writesUtc(session)) return session;
      await allRows(session, "SET TIME ZONE 'UTC'");
      if (await writesUtc(session)) return session;
      throw new WarehouseError(
        'settings',
        'The warehouse keeps its own time zone, so usage would land on the wrong hours. Set its TIMEZONE to UTC, or use another warehouse.',
      );
    } catch (error) {
      await session.close();
      throw error;
    }
  }
}

async function writesUtc(session: WarehouseSession): Promise<boolean> {
  const [row] = await allRows(session, ZONE_CHECK);
  return Object.entries(ZONE_SAMPLES).every(
    ([name, time]) => parseTimestamp(String(row?.[name])) === parseTimestamp(time),
  );
}

async function allRows(session: WarehouseSession, statement: string): Promise<Cells[]> {
  const chunks: Cells[][] = [];
  await session.read(statement, (rows) => chunks.push(rows));
  return chunks.flat();
}
