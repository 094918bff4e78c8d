import type Database from 'better-sqlite3';
import { sql, type SQL, type SQLWrapper } from 'drizzle-orm';
import { memoized } from '@/lib/base/memoized';
import { matcherOf } from '@/lib/base/text-search';
import { ownerLabel } from '@/lib/model/subject';

/** SQLite's own `lower` and `like` know only ASCII, so it is given the search that everything else uses. */
export function addSearchFunctions(client: Database.Database): void {
  const matcherFor = memoized(matcherOf);
  client.function('holds_words', { deterministic: true }, (text: string, fields: string) =>
    Number(matcherFor(text)(fields)),
  );
  client.function('owner_label', { deterministic: true }, (owner: string | null) => ownerLabel(owner));
}

export function holdsWords(text: string, fields: SQLWrapper[]): SQL {
  return sql`holds_words(${text}, concat_ws(char(10), ${sql.join(fields, sql`, `)}))`;
}
