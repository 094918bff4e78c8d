import { openStore } from '@/db/access/open-store';
import { isStoreEmpty } from '@/db/ingest/record-tables';
import type { Store } from '@/db/store';
import { dataFolder } from '@/lib/base/settings/paths';
import { readServing } from '@/lib/base/settings/server-settings';

/** A quarter of the driver's own, since each of the server's threads has two connections. */
const PAGE_CACHE_KB = 4000;

// Pages, routes and actions are bundled apart, and share one connection to each store through the global object.
const shared = globalThis as { brickwatchStores?: Map<string, Store> };

function storeIn(folder: string): Store {
  const stores = (shared.brickwatchStores ??= new Map());
  if (!stores.has(folder)) {
    const store = openStore(folder);
    store.$client.pragma(`cache_size = -${PAGE_CACHE_KB}`);
    stores.set(folder, store);
  }
  return stores.get(folder);
}

/** The user's own store. It holds the accounts even while the demo is shown, so a session outlasts the demo. */
export function openOwnStore(): Store {
  return storeIn(dataFolder(process.env));
}

export function openShownStore(): Store {
  const { demo } = readServing(process.env);
  const own = openOwnStore();
  return demo && (!demo.untilData || isStoreEmpty(own)) ? storeIn(demo.folder) : own;
}
