import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { MESSAGES, type Failure, type Faults } from './faults';
import type { ThriftService } from './thrift-service';

export const WAREHOUSE_ID = '0123456789abcdef';
export const SECRETS = { token: 'test-access-token', clientId: 'test-client', clientSecret: 'test-client-secret' };

/** Answers a signed-in request that is not for the warehouse, and returns true; or returns false to pass it on. */
export type Route = (request: IncomingMessage, response: ServerResponse, body: Buffer) => boolean | Promise<boolean>;

/** The workspace's front door: credentials, OAuth, routes, and the failures of HTTP. */
export class Gateway {
  readonly routes: Route[] = [];
  /** Each is good until it is removed. */
  readonly tokens = new Set([SECRETS.token]);
  tokensIssued = 0;
  tokenLifeSeconds = 3600;
  requests = 0;
  /** The scopes of the OAuth secret. */
  scopes = ['all-apis'];
  /** Identity tokens that a federation policy admits. */
  readonly federated = new Set<string>();
  readonly tokenRequests: Record<string, string>[] = [];
  /** Tried before any credentials are looked at. */
  readonly publicRoutes: Route[] = [];
  tokenPath = '/oidc/v1/token';

  constructor(
    private readonly service: ThriftService,
    private readonly faults: Faults,
  ) {}

  async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    this.requests += 1;
    const body = await buffer(request);
    const { authorization = '' } = request.headers;
    for (const route of this.publicRoutes) if (await route(request, response, body)) return;
    if (request.url === this.tokenPath) return this.issueToken(authorization, body, response);
    if (!authorization.startsWith('Bearer ')) return refuse(response, { http: 401, reason: MESSAGES.noCredential });
    if (!this.tokens.has(authorization.slice('Bearer '.length))) {
      return refuse(response, { http: 403, reason: MESSAGES.invalidToken });
    }
    if (request.url === `/sql/1.0/warehouses/${WAREHOUSE_ID}`) {
      const { reply, failure } = await this.service.answer(body);
      return send(response, reply, failure);
    }
    for (const route of this.routes) if (await route(request, response, body)) return;
    refuse(response, { http: 404 });
  }

  private issueToken(authorization: string, body: Buffer, response: ServerResponse): void {
    const form = Object.fromEntries(new URLSearchParams(body.toString()));
    this.tokenRequests.push(form);
    const admitted =
      form.grant_type === 'client_credentials'
        ? authorization === `Basic ${btoa(`${SECRETS.clientId}:${SECRETS.clientSecret}`)}`
        : form.grant_type === 'urn:ietf:params:oauth:grant-type:token-exchange' &&
          this.federated.has(form.subject_token);
    if (!admitted) return refuse(response, { http: 401, reason: 'Client authentication failed' });
    if (!form.scope?.split(' ').every((scope) => this.scopes.includes(scope))) {
      const description = `Scopes '${form.scope}' are not assigned to the client ${SECRETS.clientId}`;
      return refuse(response, {
        http: 403,
        body: JSON.stringify({ error: 'access_denied', error_description: description }),
      });
    }
    const token = `issued-${randomUUID()}`;
    this.tokens.add(token);
    this.tokensIssued += 1;
    const answer = { access_token: token, token_type: 'Bearer', expires_in: this.tokenLifeSeconds };
    send(response, Buffer.from(JSON.stringify(answer)), this.faults.take('token'));
  }
}

function send(response: ServerResponse, reply: Buffer, failure?: Failure): void {
  const half = reply.subarray(0, reply.length / 2);
  if (failure === 'hang') return;
  if (typeof failure === 'object' && 'http' in failure) return refuse(response, failure);
  if (failure === 'truncate') return void response.end(half);
  response.writeHead(200, { 'Content-Length': reply.length });
  if (failure === 'drop') response.write(half, () => response.destroy());
  else response.end(reply);
}

export function refuse(response: ServerResponse, failure: Extract<Failure, { http: number }>): void {
  const { http, reason, retryAfter, headers, body } = failure;
  if (reason) response.setHeader('X-Databricks-Reason-Phrase', reason);
  if (retryAfter !== undefined) response.setHeader('Retry-After', retryAfter);
  response.writeHead(http, { 'Content-Type': 'application/json', ...headers });
  response.end(body ?? JSON.stringify({ error_code: http, message: reason }));
}
