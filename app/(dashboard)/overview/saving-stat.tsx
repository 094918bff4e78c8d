import type { ReactNode } from 'react';
import { Link } from '@/app/components/link';
import { Stat } from '@/app/components/stat';
import { listFindings } from '@/db/findings/list-findings';
import type { LeverSavings } from '@/db/reports/lever-savings';
import type { Store } from '@/db/store';
import { formatCount, formatNumber, formatRoughMoney } from '@/lib/base/format';
import { sumInCents } from '@/lib/base/money';

const NO_ROWS = { limit: 0, offset: 0 };

interface Props {
  store: Store;
  levers: LeverSavings;
  /** How many are not minor. */
  actions: number;
  currency: string;
}

/** A saving includes VMs under every total, so it says how much of it is the cloud's. */
export function SavingStat({ store, levers, actions, currency }: Props): ReactNode {
  const [all, major] = [listFindings(store, {}, NO_ROWS), listFindings(store, { minor: false }, NO_ROWS)];
  const net = sumInCents(levers.rows, (row) => row.net.measured + row.net.estimated);
  const money = (amount: number): string => formatRoughMoney(amount, currency);
  const saves = all.monthlySaving > 0;
  return (
    <Stat
      label={store.counting.net ? 'Could save a month, net' : 'Could save a month'}
      value={saves ? money(store.counting.net ? net : all.monthlySaving) : '–'}
      tone={saves ? 'good' : 'neutral'}
      note={
        <>
          {saves && levers.discounted && !store.counting.net && (
            <span className="block">Net of discounts: {money(net)}</span>
          )}
          <Link href="/actions">{formatCount(actions, 'action')}</Link> from{' '}
          <Link href="/findings">{formatCount(major.total, 'finding')}</Link>
          {all.total > major.total && ` and ${formatNumber(all.total - major.total)} minor`}
          {saves && levers.vm > 0 && `. ${money(levers.vm)} of it is VMs`}
        </>
      }
    />
  );
}
