import { MINUTE, type Clock } from '@/lib/base/time';
import type { Connection } from './connections';
import { failedWith, WarehouseError } from './failures/warehouse-error';
import { routingHeaders } from './settings/workspace-address';
import { SignInCalls } from './sign-in/calls';
import type { Credentials, Issued } from './sign-in/method';

/** Databricks may refuse a token in its last 30 seconds. */
const RENEWED_EARLY_MS = 2 * MINUTE;

/** A connection's bearer token. Signing in is done here, since the driver knows few ways, and only Databricks' domains. */
export class AccessTokens {
  /** Those that first gave a token. They give every later one, so the identity never changes under a sync. */
  credentials: Credentials | null = null;
  /** All that must stay out of messages. */
  readonly secrets: ReadonlySet<string>;
  private readonly calls: SignInCalls;
  private issued: (Issued & { renewAt: number }) | null = null;

  constructor(
    private readonly connection: Connection,
    options: { clock: Clock; timeoutMs: number; signal?: AbortSignal },
  ) {
    this.calls = new SignInCalls(connection.network, options);
    this.secrets = this.calls.secrets;
  }

  /** For each request to the workspace. */
  async headers(): Promise<Record<string, string>> {
    if (!this.issued || this.calls.now() >= this.issued.renewAt) {
      const issued = await this.issue();
      const { lifeMs } = issued;
      this.issued = { ...issued, renewAt: this.calls.now() + Math.max(lifeMs - RENEWED_EARLY_MS, lifeMs / 2) };
    }
    return { Authorization: `Bearer ${this.issued.token}`, ...this.issued.headers, ...routingHeaders(this.connection) };
  }

  /** Call when a token was refused. Says whether a new one can be had. */
  discard(): boolean {
    const renewable = Number.isFinite(this.issued?.lifeMs);
    this.issued = null;
    return renewable;
  }

  private async issue(): Promise<Issued> {
    const refusals: string[] = [];
    for (const credentials of this.credentials ? [this.credentials] : this.connection.credentials) {
      try {
        const issued = await credentials.issue(this.calls);
        this.credentials = credentials;
        return issued;
      } catch (error) {
        if (!failedWith(error, 'credentials')) throw error;
        refusals.unshift(error.message);
      }
    }
    throw new WarehouseError('credentials', refusals.join(' Tried before that: '));
  }
}
