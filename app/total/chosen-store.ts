import { redirect } from 'next/navigation';
import type { Access } from '@/app/access/viewer';
import type { View } from '@/app/components/view';
import { readChosenTotal } from '@/db/access/chosen-total';
import { countedAs } from '@/db/scope';
import type { Store } from '@/db/store';
import { TOTAL_NAMES, TOTALS } from '@/lib/cost/totals';

/** The viewer's store, counting the total that the URL names, or else the one that they last chose. */
export function chosenStore({ store, ownStore, viewer }: Access, view: View): Store {
  const name = view.choice('total', TOTAL_NAMES) ?? readChosenTotal(ownStore, viewer.id) ?? 'list';
  return countedAs(store, TOTALS[name]);
}

/** The same for a page, which first puts a remembered choice into its URL, so that a copied link shows the same. */
export function chosenStoreOfPage(access: Access, view: View): Store {
  const remembered = !view.choice('total', TOTAL_NAMES) && readChosenTotal(access.ownStore, access.viewer.id);
  if (remembered) redirect(view.href({ total: remembered, page: view.all('page') }));
  return chosenStore(access, view);
}

/** The parameter that takes a view's total along to another page or a download. */
export function totalParameterOf(view: View): Record<string, string> {
  const total = view.choice('total', TOTAL_NAMES);
  return total ? { total } : {};
}
