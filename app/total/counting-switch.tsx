import type { ReactNode } from 'react';
import { Notice } from '@/app/components/notice';
import { View } from '@/app/components/view';
import { readCountingGaps } from '@/db/cost/counting-gaps';
import { readPriceBasis } from '@/db/cost/price-list';
import { ROLLUP_STATE } from '@/db/cost/rollup-state';
import { readSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import type { CostSelection } from '@/lib/cost/cost-query';
import type { Counting } from '@/lib/cost/counting';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { totalNameOf } from '@/lib/cost/totals';

const CHOICES = [
  { label: 'What is counted', part: 'cloud', off: 'Databricks', on: 'Plus cloud' },
  { label: 'At which prices', part: 'net', off: 'List', on: 'Net' },
] as const;

interface Props {
  /** From `chosenStoreOfPage`. */
  store: Store;
  view: View;
  /** What the page adds up, whose gaps are told. Left out where the page tells them itself. */
  selection?: CostSelection;
}

/** Chooses a page's total, says what it counts, and says what it leaves out. It is a plain form, and needs no script. */
export function CountingSwitch({ store, view, selection }: Props): ReactNode {
  const { counting } = store;
  const gaps = selection ? readCountingGaps(store, selection).sentences : [];
  const actionOf = (change: Partial<Counting>): string => {
    const total = totalNameOf({ ...counting, ...change });
    return new View('/total', { total, next: view.href({ total }) }).href();
  };
  return (
    <>
      <form
        id="total"
        method="post"
        aria-label="Total"
        data-total={totalNameOf(counting)}
        className="flex scroll-mt-[100vh] flex-wrap items-center gap-x-3 gap-y-2"
      >
        {CHOICES.map(({ label, part, off, on }) => (
          <div key={part} role="group" aria-label={label} className="segments">
            {[false, true].map((value) => (
              <button
                key={String(value)}
                formAction={actionOf({ [part]: value })}
                aria-pressed={counting[part] === value}
                className="segment"
              >
                {value ? on : off}
              </button>
            ))}
          </div>
        ))}
        <p className="min-w-0 flex-1 basis-64 text-xs text-muted">{basisOf(store)}</p>
      </form>
      {gaps.length > 0 && <Notice tone="warn">{gaps.join(' ')}</Notice>}
    </>
  );
}

function basisOf(store: Store): string {
  const { cloud, net } = store.counting;
  const listed =
    readPriceBasis(store).builtIn && !readSetting(store, ROLLUP_STATE).ownPrices
      ? 'at built-in list prices'
      : 'at list prices';
  const discounted = readSetting(store, DISCOUNTS).length > 0;
  const prices = !net ? listed : discounted ? `${listed} less your discounts` : `${listed}, since no discount is set`;
  return cloud
    ? `Databricks ${prices}, plus your cloud’s charge for it: billed where a cloud bill is loaded, and otherwise an estimate of the VMs.`
    : `Databricks ${prices}, without your cloud’s charge for VMs.`;
}
