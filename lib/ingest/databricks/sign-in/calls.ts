import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { parseJsonAs } from '@/lib/base/json';
import { exchange, type Reply } from '@/lib/base/network/exchange';
import type { Network } from '@/lib/base/network/network';
import type { Environment } from '@/lib/base/settings/paths';
import { MINUTE, type Clock } from '@/lib/base/time';
import { describeRefusal, networkRemedy, quoted, refusalOf, type Refusal } from '../failures/refusal';
import { explainFailure, WarehouseError } from '../failures/warehouse-error';

export const TOKEN_TEXT = z.string().regex(/^[!-~]+$/);
/** For a token that does not say. One that ends sooner is renewed when it is refused. */
const ASSUMED_LIFE_MS = 30 * MINUTE;

const TOKEN_ANSWER = z.object({
  access_token: TOKEN_TEXT,
  expires_in: z.coerce.number().positive().optional().catch(undefined),
  expires_on: z.coerce.number().positive().optional().catch(undefined),
});

export interface SignInRequest {
  url: string;
  headers?: Record<string, string>;
  method?: 'PUT';
  /** Either makes it a POST. */
  form?: Record<string, string>;
  json?: object;
}

/** Who is asked, and what to do when they refuse. */
export interface Issuer {
  name: string;
  /** What it is asked for, if not a token. */
  gives?: string;
  remedy: string | ((refusal: Refusal) => string);
}

/** All that a sign-in does outside this process. Its errors hold no secret that has passed through it. */
export class SignInCalls {
  /** All that must stay out of messages. */
  readonly secrets = new Set<string>();

  constructor(
    private readonly network: Network,
    private readonly options: { clock: Clock; timeoutMs: number; signal?: AbortSignal },
  ) {}

  now(): number {
    return this.options.clock();
  }

  secret(text: string): string {
    this.secrets.add(text).add(new URLSearchParams({ text }).toString().slice('text='.length));
    return text;
  }

  /** An Authorization header. */
  basic(user: string, password: string): string {
    return `Basic ${this.secret(Buffer.from(`${user}:${this.secret(password)}`).toString('base64'))}`;
  }

  /** Read anew each time, since such files are rotated. */
  secretFile(path: string, setting: string): string {
    try {
      const text = readFileSync(path, 'utf8').trim();
      if (text) return this.secret(text);
    } catch {
      // Not quoted: the setting may hold the secret itself by mistake.
    }
    throw new WarehouseError(
      'credentials',
      `The file that ${setting} names is empty or cannot be read. Check its path.`,
    );
  }

  async send({ url, method, headers, form, json }: SignInRequest, whom: string): Promise<Reply> {
    const address = URL.parse(url);
    if (!address || !/^https?:$/.test(address.protocol)) {
      throw new WarehouseError('credentials', `The address of ${whom} is not valid. Check the settings that name it.`);
    }
    const body = form ? new URLSearchParams(form).toString() : json && JSON.stringify(json);
    const type = body && { 'Content-Type': form ? 'application/x-www-form-urlencoded' : 'application/json' };
    const { timeoutMs, signal } = this.options;
    return exchange(this.network, address, {
      method: body ? 'POST' : method,
      headers: { Accept: 'application/json', 'User-Agent': 'brickwatch', ...type, ...headers },
      body,
      timeoutMs,
      signal,
    }).catch((error: unknown) => {
      throw explainFailure(error, this.secrets, whom);
    });
  }

  ask<Answer>(request: SignInRequest, issuer: Issuer, schema: z.ZodType<Answer>): Promise<Answer> {
    return this.read(request, issuer, (body) => parseJsonAs(body, schema));
  }

  /** `answerIn` gives undefined for a body that it does not understand. */
  async read<Answer>(
    request: SignInRequest,
    { name, gives = 'token', remedy }: Issuer,
    answerIn: (body: string) => Answer | undefined,
  ): Promise<Answer> {
    const reply = await this.send(request, name);
    const answer = reply.status === 200 ? answerIn(reply.body) : undefined;
    if (answer !== undefined) return answer;
    // An answer of 200 that is not understood may still hold a token.
    const refusal = refusalOf(reply.status === 200 ? { ...reply, body: '' } : reply, this.secrets);
    const said = `${name} gave no ${gives} (${describeRefusal(refusal)}).`;
    if (reply.status === 429 || reply.status >= 500) {
      const kind = reply.status === 429 ? 'throttled' : 'dropped';
      throw new WarehouseError(kind, `${said} Try again later.`, refusal.retryAfterMs);
    }
    const advice = networkRemedy(refusal) ?? (typeof remedy === 'string' ? remedy : remedy(refusal));
    throw new WarehouseError('credentials', `${said} ${advice}`);
  }

  /** For the usual answer of an OAuth server. */
  async token(request: SignInRequest, issuer: Issuer): Promise<{ token: string; lifeMs: number }> {
    const { access_token: token, expires_in: seconds, expires_on: end } = await this.ask(request, issuer, TOKEN_ANSWER);
    return { token: this.secret(token), lifeMs: seconds ? seconds * 1000 : this.lifeUntil((end ?? NaN) * 1000) };
  }

  lifeUntil(end: number): number {
    return end > this.now() ? end - this.now() : ASSUMED_LIFE_MS;
  }

  /** Runs a program without a shell or a terminal, and reads the JSON that it prints. */
  run<Answer>(
    [program = '', ...args]: string[],
    env: Environment,
    issuer: Issuer,
    schema: z.ZodType<Answer>,
  ): Promise<Answer> {
    const { timeoutMs: timeout, signal } = this.options;
    return new Promise((resolve, reject) => {
      const child = execFile(
        program,
        args,
        { env: env as NodeJS.ProcessEnv, timeout, signal },
        (error, out, complaint) => {
          const answer = error ? undefined : parseJsonAs(out, schema);
          if (answer !== undefined) return resolve(answer);
          const ending = error?.killed ? 'it did not finish in time' : error && `it ended with ${error.code}`;
          const reason =
            quoted(complaint.replace(/\s+/g, ' '), this.secrets) || ending || 'its answer was not understood';
          reject(new WarehouseError('credentials', `${issuer.name} gave no token (${reason}). ${issuer.remedy}`));
        },
      );
      child.stdin?.end();
    });
  }
}
