import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { IncomingMessage } from 'node:http';
import type { Agent } from 'node:https';
import driver, { type DBSQLClient } from '@databricks/sql';
import { UserError } from '@/lib/base/errors';
import { formatCount } from '@/lib/base/format';
import { routedAgent } from '@/lib/base/network/agent';
import type { Reply } from '@/lib/base/network/exchange';
import { MINUTE } from '@/lib/base/time';
import type { Cells } from '../rows/row';
import type { AccessTokens } from './access-tokens';
import type { Connection } from './connections';
import { refusalOf } from './failures/refusal';
import { explainFailure, failedWith, httpFailure, WarehouseError } from './failures/warehouse-error';
import type { Patience } from './patience';

type DriverSession = Awaited<ReturnType<DBSQLClient['openSession']>>;
type Operation = Awaited<ReturnType<DriverSession['executeStatement']>>;

const ROWS_PER_FETCH = 10_000;
/** Closing is a courtesy, not worth a long wait: the warehouse drops what is abandoned. */
const CLOSING_MS = 2000;
/** Where Node announces each response, once its headers are in. */
const RESPONSES = 'http.client.response.finish';

export interface SessionOptions {
  connection: Connection;
  tokens: AccessTokens;
  patience: Patience;
  signal?: AbortSignal;
}

/** The driver, with a deadline on every call and errors that are safe to show. It retries nothing. */
export class WarehouseSession {
  // The driver's own logger writes to standard output.
  private readonly client = new driver.DBSQLClient({ logger: { log() {} } });
  private session?: DriverSession;
  private agent?: Agent;
  private failCall: (error: Error) => void = () => {};

  constructor(private readonly options: SessionOptions) {}

  async open(configuration: Record<string, string>): Promise<void> {
    const { connection, tokens } = this.options;
    const { hostname, port } = new URL(connection.origin);
    subscribe(RESPONSES, this.watchResponse);
    this.session = await this.call(async () => {
      await this.client.connect({
        host: hostname,
        port: Number(port) || undefined,
        path: connection.httpPath,
        authType: 'custom',
        provider: { authenticate: () => tokens.headers() },
        userAgentEntry: 'Brickwatch',
        telemetryEnabled: false,
        retryMaxAttempts: 1,
        // The driver's timers outlive a broken connection, and would keep the process alive.
        socketTimeout: 0,
      });
      const provider = await this.client.getConnectionProvider();
      this.agent = routedAgent(connection.network, (await provider.getAgent()) as Agent);
      // The driver has no option for it, and would wait for ever on the page that it was sent to.
      Object.assign((await provider.getThriftConnection()).config, { redirect: 'manual' });
      return this.client.openSession({ configuration });
    });
  }

  read(statement: string, onRows: (rows: Cells[]) => void, maxRows = ROWS_PER_FETCH): Promise<void> {
    return this.execute(statement, maxRows, async (operation) => {
      do {
        const rows = await this.call(() => operation.fetchChunk({ maxRows, disableBuffering: true }));
        onRows(rows as Cells[]);
      } while (await this.call(() => operation.hasMoreRows()));
    });
  }

  columnsOf(statement: string): Promise<string[]> {
    return this.execute(statement, ROWS_PER_FETCH, async (operation) => {
      const schema = await this.call(() => operation.getSchema());
      return schema?.columns.map((column) => column.columnName.toLowerCase()) ?? [];
    });
  }

  /** Never throws, and leaves no socket to keep the process alive. */
  async close(): Promise<void> {
    unsubscribe(RESPONSES, this.watchResponse);
    await briefly(this.client.close());
    this.agent?.destroy();
  }

  /** The driver does not notice a connection that closes half-way through an answer, nor a page in place of one. */
  private readonly watchResponse = (event: unknown): void => {
    const { request, response } = event as { request: { agent?: Agent }; response: IncomingMessage };
    if (request.agent !== this.agent || response.statusCode !== 200) return;
    const { failCall } = this;
    if (response.headers['content-type']?.startsWith('text/html')) {
      failCall(httpFailure({ status: 200, reason: '', retryAfterMs: 0 }));
    }
    response.once('close', () => response.complete || failCall(explainFailure('the answer was cut off', [])));
  };

  private async execute<Result>(
    statement: string,
    maxRows: number,
    use: (operation: Operation) => Promise<Result>,
  ): Promise<Result> {
    const { session } = this;
    if (!session) throw new Error('The session is not open.');
    const operation = await this.call(() =>
      session.executeStatement(statement, {
        maxRows,
        // So that the warehouse gives up too, should this process die.
        queryTimeout: Math.ceil((2 * this.options.patience.statementMs) / 1000),
        // Cloud Fetch would need a route to the workspace's storage, and buffers ten large files at once.
        useCloudFetch: false,
      }),
    );
    try {
      await this.untilFinished(operation);
      const result = await use(operation);
      await briefly(operation.close());
      return result;
    } catch (error) {
      await briefly(failedWith(error, 'slow') ? operation.cancel() : operation.close());
      throw error;
    }
  }

  private untilFinished(operation: Operation): Promise<void> {
    const { statementMs } = this.options.patience;
    const giveUpAt = performance.now() + statementMs;
    const limit = formatCount(statementMs / MINUTE, 'minute');
    return this.call((heard) =>
      operation.finished({
        callback() {
          heard();
          if (performance.now() < giveUpAt) return;
          throw new WarehouseError(
            'slow',
            `A statement had not finished after ${limit}. Use a warehouse that is less busy, or raise BRICKWATCH_TIMEOUT_SECONDS.`,
          );
        },
      }),
    );
  }

  /** The work calls `heard` for each answer that does not end it, which also stops it once we have given up. */
  private async call<Result>(work: (heard: () => void) => Promise<Result>): Promise<Result> {
    const { patience, tokens, signal } = this.options;
    if (signal?.aborted) throw stopped();
    let failure: Error | undefined;
    const givenUp = new Promise<never>((_, reject) => (this.failCall = (error) => reject((failure = error))));
    const timer = setTimeout(() => this.failCall(silence(patience)), patience.silenceMs);
    const stop = (): void => this.failCall(stopped());
    const heard = (): void => {
      if (failure) throw failure;
      timer.refresh();
    };
    signal?.addEventListener('abort', stop);
    try {
      return await Promise.race([work(heard), givenUp]);
    } catch (error) {
      const reply = failure ? null : await replyBehind(error);
      throw failure ?? (reply ? httpFailure(refusalOf(reply, tokens.secrets)) : explainFailure(error, tokens.secrets));
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
    }
  }
}

/** The HTTP answer that made the driver fail, if one did. Its body often holds the only reason. */
async function replyBehind(thrown: unknown): Promise<Reply | null> {
  const { response }: { response?: Partial<Response> } = Object(Object(thrown).payload ?? thrown);
  if (typeof response?.status !== 'number' || !response.text) return null;
  const reply = { status: response.status, headers: Object.fromEntries(response.headers ?? []), body: '' };
  await briefly(response.text().then((body) => (reply.body = body)));
  return reply;
}

export function stopped(): UserError {
  return new UserError('Stopped before it had finished. The next sync carries on.');
}

function silence({ silenceMs }: Patience): WarehouseError {
  return new WarehouseError(
    'silent',
    `The warehouse did not answer within ${formatCount(silenceMs / 1000, 'second')}, so the request timed out. Check the host and the network, or raise BRICKWATCH_TIMEOUT_SECONDS.`,
  );
}

function briefly(closing: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, CLOSING_MS);
    const done = (): void => resolve(clearTimeout(timer));
    closing.then(done, done);
  });
}
