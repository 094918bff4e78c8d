import { Agent } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '@/lib/base/errors';
import { routedAgent } from '@/lib/base/network/agent';
import { exchangeOn, type Reply } from '@/lib/base/network/exchange';
import { MINUTE, type Clock } from '@/lib/base/time';
import { parseExactJson } from '../rows/json-text';
import { AccessTokens } from './access-tokens';
import type { Connection } from './connections';
import { describeRefusal, lacksScope, networkRemedy, refusalOf, type Refusal } from './failures/refusal';
import { LEAST_SCOPES } from './failures/scopes';
import type { Patience } from './patience';

/** The API needs no warehouse to start, so it answers in a moment or not at all. */
const LONGEST_ANSWER_MS = 10_000;
/** For one sync of one connection. The rate limits are the workspace's, and its users need them more. */
const MOST_CALLS = 1000;
const LONGEST_READING_MS = 5 * MINUTE;
const RETRIES_WHEN_BUSY = 4;
const BUSY: Partial<Record<number, string>> = { 429: 'it is limiting requests', 503: 'it is unavailable' };

export type Answer = Record<string, unknown>;
type Parameters = Record<string, string | number | boolean | string[]>;

interface Call {
  path: string;
  /** Cluster events are read with a POST. */
  method?: 'POST';
  parameters?: Parameters;
}

export interface Listing extends Call {
  /** The field that holds a page's items. */
  items: string;
  /** For the first page only: some calls refuse a filter beside a page token. */
  filter?: Parameters;
  mostPages?: number;
}

/** It quotes no request, and of an answer only why access was refused. */
export class RestError extends UserError {
  constructor(
    message: string,
    /** No other call would fare better. */
    readonly final: boolean,
  ) {
    super(message);
  }
}

/** Reads from one workspace's REST API, one call at a time. It follows no redirect. Close it when done. */
export class RestClient {
  /** As the workspace names itself in its answers. */
  workspaceId: string | null = null;
  private calls = 0;
  private readonly agent: Agent;
  private readonly tokens: AccessTokens;
  private readonly deadline: number;

  constructor(
    private readonly connection: Connection,
    private readonly options: { patience: Patience; clock: Clock; signal?: AbortSignal },
  ) {
    this.agent = routedAgent(connection.network, new Agent({ keepAlive: true }));
    this.tokens = new AccessTokens(connection, { ...options, timeoutMs: options.patience.silenceMs });
    this.deadline = options.clock() + LONGEST_READING_MS;
  }

  async read(call: Call): Promise<Answer> {
    const { patience, clock, signal } = this.options;
    for (let attempt = 0; ; attempt += 1) {
      if ((this.calls += 1) > MOST_CALLS || clock() > this.deadline) {
        throw new RestError('there was more than one sync may read', true);
      }
      const reply = await this.send(call).catch((error: unknown) => {
        throw new RestError(error instanceof UserError ? asClause(error.message) : 'it gave no answer', true);
      });
      if (reply.status === 200) return answerOf(reply.body);
      const refusal = refusalOf(reply, this.tokens.secrets);
      const { status, retryAfterMs } = refusal;
      if (!BUSY[status]) throw restErrorOf(refusal);
      if (attempt === RETRIES_WHEN_BUSY || retryAfterMs > MINUTE) throw new RestError(BUSY[status], true);
      // A stop ends the wait, and then the next call.
      await sleep(Math.max(retryAfterMs, patience.retryMs * 2 ** attempt), null, { signal }).catch(() => null);
    }
  }

  async *pages({ items, filter, mostPages = Infinity, ...call }: Listing): AsyncGenerator<Answer[]> {
    const tokens = new Set<string>();
    for (let paging = filter; tokens.size < mostPages;) {
      const answer = await this.read({ ...call, parameters: { ...call.parameters, ...paging } });
      const { [items]: list = [], next_page_token: token } = answer;
      if (!Array.isArray(list) || tokens.has(String(token)))
        throw new RestError('its answer was not understood', false);
      yield list.filter(isAnswer);
      if (typeof token !== 'string' || token === '') return;
      tokens.add(token);
      paging = { page_token: token };
    }
  }

  close(): void {
    this.agent.destroy();
  }

  private async send({ path, method, parameters = {} }: Call): Promise<Reply> {
    const { patience, signal } = this.options;
    const url = new URL(path, this.connection.origin);
    for (const [name, value] of method ? [] : Object.entries(parameters)) url.searchParams.set(name, String(value));
    const reply = await exchangeOn(this.agent, url, {
      method,
      headers: {
        ...(await this.tokens.headers()),
        'User-Agent': 'brickwatch',
        ...(method && { 'Content-Type': 'application/json' }),
      },
      body: method && JSON.stringify(parameters),
      timeoutMs: Math.min(patience.silenceMs, LONGEST_ANSWER_MS),
      signal,
    });
    this.workspaceId ??= /^\d+$/.exec(String(reply.headers['x-databricks-org-id']))?.[0] ?? null;
    return reply;
  }
}

function restErrorOf(refusal: Refusal): RestError {
  const { status } = refusal;
  const barred = networkRemedy(refusal);
  // Other errors may repeat a resource's settings, which can hold its secrets.
  if (!barred && status !== 401 && status !== 403) return new RestError(`it answered HTTP ${status}`, false);
  const remedy = barred ?? (lacksScope(refusal) ? `The credentials lack a scope. ${LEAST_SCOPES}` : null);
  const sentences = [`it answered ${describeRefusal(refusal)}`, ...(remedy ? [remedy] : [])];
  return new RestError(sentences.map(asClause).join('. '), barred !== null || status === 401);
}

function asClause(sentence: string): string {
  return sentence.replace(/\.$/, '');
}

function answerOf(body: string): Answer {
  try {
    const answer = parseExactJson(body);
    if (isAnswer(answer)) return answer;
  } catch {
    // Refused below, like any other body that is no object.
  }
  throw new RestError('its answer was not understood', false);
}

function isAnswer(value: unknown): value is Answer {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
