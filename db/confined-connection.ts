import Database from 'better-sqlite3';
import type { Scope } from '@/lib/model/viewer';
import { addSearchFunctions } from './search-functions';
import { shadowTables } from './table-access';

/**
 * The one read-only connection of all team leads and owners. Its views ask for the scope of the statement that is
 * running, and the driver is synchronous, so only one ever is. A connection for each viewer would take over 2 MB.
 */
export class ConfinedConnection {
  private readonly client: Database.Database;
  private running: Scope | null = null;

  constructor(whole: Database.Database) {
    const timeout = whole.pragma('busy_timeout', { simple: true }) as number;
    this.client = new Database(whole.name, { readonly: true, timeout });
    this.client.pragma(`cache_size = ${whole.pragma('cache_size', { simple: true }) as number}`);
    this.client.function('viewer_scope', () => {
      if (!this.running) throw new Error('This statement has no scope. Run it with prepare().');
      return JSON.stringify(this.running);
    });
    addSearchFunctions(this.client);
    shadowTables(this.client);
    this.client.pragma('query_only = ON');
  }

  /** Each statement that it prepares has this scope, whenever it is run. */
  clientFor(scope: Scope): Database.Database {
    const prepare = (source: string): Database.Statement => {
      const statement = this.client.prepare(source);
      const [get, all] = [
        this.within(scope, statement.get.bind(statement)),
        this.within(scope, statement.all.bind(statement)),
      ];
      // An open cursor would hold every other viewer at its moment.
      return Object.assign(statement, { get, all, iterate: (...values: unknown[]) => all(...values).values() });
    };
    return Object.assign(Object.create(this.client) as Database.Database, { prepare });
  }

  close(): void {
    this.client.close();
  }

  private within<Rows>(scope: Scope, read: (...values: unknown[]) => Rows): typeof read {
    return (...values) => {
      this.running = scope;
      try {
        return read(...values);
      } finally {
        this.running = null;
      }
    };
  }
}
