import { join } from 'node:path';
import type Database from 'better-sqlite3';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { installFolder } from '@/lib/base/settings/paths';
import { CONVERSIONS } from './conversions';

/** Every format has these, which tells a store from another program's database. */
const LASTING_TABLES = ['settings', 'runs', 'usage'];

/** A store has this table from its migration until the end of its upgrade: a row for each conversion that is due. */
export const DUE_CONVERSIONS = 'due_conversions';

/** The statements of each migration. A store's format is the number of migrations applied. */
export function readMigrations(): string[][] {
  return readMigrationFiles({ migrationsFolder: join(installFolder(), 'db', 'migrations') }).map(({ sql }) => sql);
}

/** Only reads. */
export function identify(
  client: Database.Database,
): 'empty' | 'foreign' | 'older' | 'half-upgraded' | 'current' | 'newer' {
  const [format, names] = [formatOf(client), client.prepare('select name from sqlite_master').pluck().all()];
  if (format === 0 && names.length === 0) return 'empty';
  if (format < 1 || !LASTING_TABLES.every((table) => names.includes(table))) return 'foreign';
  const ahead = format - readMigrations().length;
  if (ahead > 0) return 'newer';
  if (names.includes(DUE_CONVERSIONS)) return 'half-upgraded';
  return ahead < 0 ? 'older' : 'current';
}

/** Applies all the migrations that are due or none, and notes the conversions that must follow. */
export function migrate(client: Database.Database): void {
  const [migrations, from] = [readMigrations(), formatOf(client)];
  if (from >= migrations.length) return;
  // A migration that rebuilds a table would otherwise delete the rows that refer to it.
  client.pragma('foreign_keys = OFF');
  client.transaction(() => {
    if (from > 0) client.exec(`create table if not exists ${DUE_CONVERSIONS} (name text primary key, total integer)`);
    for (let format = from + 1; format <= migrations.length; format += 1) {
      for (const { name, tables } of CONVERSIONS.filter((conversion) => from > 0 && conversion.format === format)) {
        for (const table of tables) setAside(client, table);
        client.prepare(`insert into ${DUE_CONVERSIONS} (name) values (?)`).run(name);
      }
      for (const statement of migrations[format - 1] ?? []) client.exec(statement);
    }
    client.pragma(`user_version = ${migrations.length}`);
  })();
}

/** The rows go on as `old_TABLE`. The migration meets an empty twin, which it is quick to change, rebuild or drop. */
function setAside(client: Database.Database, table: string): void {
  const parts = client
    .prepare<[string], { type: string; name: string; sql: string }>(
      `select type, name, sql from sqlite_master where tbl_name = ? and sql is not null order by type <> 'table'`,
    )
    .all(table);
  for (const { type, name } of parts) if (type === 'index') client.exec(`drop index "${name}"`);
  // Other tables must go on referring to the twin.
  client.exec(`pragma legacy_alter_table = ON; alter table ${table} rename to old_${table}`);
  client.pragma('legacy_alter_table = OFF');
  for (const { sql } of parts) client.exec(sql);
}

function formatOf(client: Database.Database): number {
  return client.pragma('user_version', { simple: true }) as number;
}
