import { statSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { wholeStore } from './scope';
import { readRevision } from './settings';
import type { Store } from './store';

const MOST_BYTES = 40_000_000;
const BYTES_OF_AN_ENTRY = 1000;
const BYTES_OF_A_VALUE = 32;

// Pages, routes and actions are bundled apart, and share the one cache through the global object.
const shared = globalThis as { brickwatchCache?: LRUCache<string, object> };

/**
 * Caches a query that reads nothing but rollups, names, settings and its arguments, until the store's revision changes.
 * No two queries may have one name. A caller may reorder an answer's lists, but must not change what is in them.
 */
export function cachedQuery<Read extends (store: Store, ...question: never[]) => object>(
  name: string,
  read: Read,
): Read {
  return ((store, ...question) =>
    withOwnLists(cachedValue(store, [name, question], () => read(store, ...question)))) as Read;
}

/** The same for one value, which every connection to the file then shares. So it must not hold on to a connection. */
export function cachedValue<Value extends object>(
  store: Store,
  question: unknown[],
  make: () => Value,
  bytesOf: (value: Value) => number = roughBytes,
): Value {
  return atOneMoment(store, () => {
    const cache = (shared.brickwatchCache ??= new LRUCache({ maxSize: MOST_BYTES }));
    const file = `${identityOf(store)}\n`;
    const revision = `${file}${readRevision(wholeStore(store))}\n`;
    if (!cache.get(revision)) {
      // Only to free memory: nothing asks for an earlier revision again.
      for (const key of [...cache.keys()]) if (key.startsWith(file)) cache.delete(key);
      cache.set(revision, {}, { size: BYTES_OF_AN_ENTRY });
    }
    const key = revision + JSON.stringify([store.scope, store.counting, question]);
    const known = cache.get(key);
    if (known) return known as Value;
    const value = make();
    cache.set(key, value, { size: BYTES_OF_AN_ENTRY + key.length + bytesOf(value) });
    return value;
  });
}

/** All that `read` reads from the whole store is of one moment, whatever a job writes meanwhile. */
export function atOneMoment<Result>(store: Store, read: () => Result): Result {
  const client = wholeStore(store).$client;
  return client.inTransaction ? read() : client.transaction(read)();
}

/** Not its path, since a restore puts another file there. */
function identityOf(store: Store): string {
  const path = wholeStore(store).$client.name;
  const file = statSync(path, { bigint: true, throwIfNoEntry: false });
  return file ? `${file.dev} ${file.ino} ${file.birthtimeNs}` : path;
}

/** A long list is taken to hold more of what it starts with. */
function roughBytes(value: unknown): number {
  if (typeof value !== 'object' || value === null) return BYTES_OF_A_VALUE;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  const parts: unknown[] = Array.isArray(value) ? value : value instanceof Map ? [...value] : Object.values(value);
  const sample = parts.slice(0, 100);
  const bytes = sample.reduce((total: number, part) => total + roughBytes(part), 0);
  return BYTES_OF_A_VALUE + Math.ceil((bytes * parts.length) / (sample.length || 1));
}

function withOwnLists(answer: object): object {
  if (Array.isArray(answer)) return answer.slice();
  return Object.fromEntries(Object.entries(answer).map(([name, it]) => [name, Array.isArray(it) ? it.slice() : it]));
}
