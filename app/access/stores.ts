import { openStore } from '@/db/access/open-store';
import { isStoreEmpty } from '@/db/ingest/record-tables';
import { withSmallPageCache, type Store } from '@/db/store';
import { dataFolder } from '@/lib/base/settings/paths';
import { readServing } from '@/lib/base/settings/server-settings';

// Pages, routes and actions are bundled apart, and share one connection to each store through the global object.
const shared = globalThis as { brickwatchStores?: Map<string, Store> };

function storeIn(folder: string): Store {
  const stores = (shared.brickwatchStores ??= new Map());
  const store = stores.get(folder) ?? withSmallPageCache(openStore(folder));
  stores.set(folder, store);
  return store;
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
