import { messageOf, UserError } from '@/lib/base/errors';
import { describeRefusal, lacksScope, networkRemedy, quoted, type Refusal } from './refusal';
import { LEAST_SCOPES } from './scopes';

/** These concern one table. The rest concern the whole connection. */
const TABLE_FAILURES = ['missing', 'denied', 'unusable', 'too-much-data', 'statement'] as const;

export type FailureKind =
  | (typeof TABLE_FAILURES)[number]
  | 'credentials'
  | 'settings'
  | 'starting'
  | 'throttled'
  | 'unreachable'
  | 'dropped'
  | 'silent'
  | 'slow';

/** It never carries the driver's own error, whose request holds the token. */
export class WarehouseError extends UserError {
  constructor(
    readonly kind: FailureKind,
    message: string,
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

export function failedWith(error: unknown, ...kinds: FailureKind[]): error is WarehouseError {
  return error instanceof WarehouseError && kinds.includes(error.kind);
}

export function isTableFailure(error: unknown): error is WarehouseError {
  return failedWith(error, ...TABLE_FAILURES);
}

interface DriverError {
  name?: string;
  type?: unknown;
  code?: unknown;
  errorCode?: unknown;
  /** A failed statement's status. */
  response?: { errorMessage?: string };
  /** What the driver's own retries ended on. */
  payload?: DriverError;
}

/** The type of Thrift exception that passes on what the server threw. The others are faults of the exchange. */
const THROWN_BY_SERVER = 0;
const UNREACHABLE = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|ETIMEDOUT)$/;
const UNTRUSTED = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY|ERR_SSL|EPROTO/;

/** By the error's class where it has one, since Databricks rewords the sentences. The first match wins. */
const STATEMENT_FAILURES: [RegExp, FailureKind][] = [
  [/permission to use the SQL Warehouse/i, 'credentials'],
  [/INSUFFICIENT_PERMISSIONS|PERMISSION_DENIED|\b42501\b/, 'denied'],
  [/(TABLE_OR_VIEW|SCHEMA|CATALOG)_NOT_FOUND|NO_SUCH_CATALOG|\b42P01\b/, 'missing'],
  [/\b(table|schema|catalog) (with name )?\S+ does not exist/i, 'missing'],
  [/returned too much data|maxResultSize/i, 'too-much-data'],
  [/Invalid (Session|Operation)Handle|TEMPORARILY_UNAVAILABLE/i, 'dropped'],
  [/REQUEST_LIMIT_EXCEEDED|RESOURCE_EXHAUSTED/, 'throttled'],
];

/** Turns whatever the driver or the network threw into a plain message without secrets. */
export function explainFailure(thrown: unknown, secrets: Iterable<string>, whom = 'Databricks'): WarehouseError {
  if (thrown instanceof WarehouseError) return thrown;
  const outer: DriverError = Object(thrown);
  const error = outer.payload ?? outer;
  if (String(error.code).startsWith('PROXY_')) {
    const message = messageOf(error).replace(/^request to \S+ failed, reason: /, '');
    return new WarehouseError(error.code === 'PROXY_REFUSED' ? 'settings' : 'unreachable', message);
  }
  const { errorMessage } = error.response ?? {};
  const text = errorMessage && messageOf(error).startsWith('The operation') ? errorMessage : messageOf(error);
  const said = quoted(text, secrets);
  const passedOn = error.name === 'TApplicationException' && error.type === THROWN_BY_SERVER;
  if (passedOn || error.name === 'Status Error' || error.errorCode === 'ERROR') {
    const kind = STATEMENT_FAILURES.find(([pattern]) => pattern.test(text))?.[1] ?? 'statement';
    const remedy = kind === 'credentials' ? ' Give this principal CAN USE on the warehouse.' : '';
    return new WarehouseError(kind, `The warehouse answered: ${said.replace(/[.!]?$/, '.')}${remedy}`);
  }
  if (UNTRUSTED.test(String(error.code))) {
    return new WarehouseError(
      'settings',
      `The server's certificate is not trusted (${said}). Check the host. If your network inspects TLS, set BRICKWATCH_CA_FILE to its CA.`,
    );
  }
  if (UNREACHABLE.test(String(error.code))) {
    return new WarehouseError(
      'unreachable',
      `Cannot reach ${whom} (${said}). Check the host and the network. If it allows only a proxy, set HTTPS_PROXY.`,
    );
  }
  return new WarehouseError('dropped', `The connection broke (${said}). Check the network, and try again.`);
}

export function httpFailure(refusal: Refusal): WarehouseError {
  const { status, reason, retryAfterMs: waitMs } = refusal;
  const answer = describeRefusal(refusal);
  const barred = networkRemedy(refusal);
  if (barred) return new WarehouseError('settings', `Databricks refused this machine (${answer}). ${barred}`);
  if (/Lakehouse\/+RT|not supported for Thrift/i.test(reason)) {
    return new WarehouseError(
      'settings',
      `Brickwatch cannot read through a real-time warehouse (${answer}). Set DATABRICKS_WAREHOUSE_ID to a serverless, Pro or classic SQL warehouse.`,
    );
  }
  if (status < 400) {
    return new WarehouseError(
      'settings',
      `A web page answered in place of the warehouse (${answer}). Check the host, and that no sign-in page of your network stands before it. If the host serves several workspaces, set DATABRICKS_WORKSPACE_ID.`,
    );
  }
  if (status < 429 && lacksScope(refusal)) {
    return new WarehouseError(
      'settings',
      `The credentials lack a scope (${answer}). Give it to the token or secret, and for OAuth list it in DATABRICKS_SCOPES. ${LEAST_SCOPES}`,
    );
  }
  if (status === 401 || status === 403) {
    return new WarehouseError(
      'credentials',
      `Databricks refused the credentials (${answer}). Check that the token or OAuth secret is right and has not expired, and that its owner has CAN USE on the warehouse.`,
    );
  }
  if (status === 429) {
    return new WarehouseError('throttled', `Databricks is limiting requests (${answer}). Try again later.`, waitMs);
  }
  if (status === 503) {
    const message = `The warehouse is starting or unavailable (${answer}). See its state in Databricks, and try again.`;
    return new WarehouseError('starting', message, waitMs);
  }
  if (status >= 500 && status !== 501) {
    return new WarehouseError('dropped', `Databricks failed to answer (${answer}). Try again later.`, waitMs);
  }
  return new WarehouseError(
    'settings',
    `There is no SQL warehouse at that address (${answer}). Check the host, and DATABRICKS_WAREHOUSE_ID or DATABRICKS_HTTP_PATH.`,
  );
}
