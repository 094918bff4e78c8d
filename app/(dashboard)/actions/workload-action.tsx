import type { ReactNode } from 'react';
import { Link } from '@/app/components/link';
import { Section } from '@/app/components/section';
import { readNetSavings } from '@/db/findings/net-savings';
import { readAction } from '@/db/fixes/read-actions';
import type { Store } from '@/db/store';
import { formatRoughMoney } from '@/lib/base/format';
import { actionHref } from '../findings/names';
import { savingParts } from '../findings/saving';
import { ProgressLine } from '../findings/life/progress';
import { ChangeList } from './change-list';

/** At the top of a workload's page. */
export function WorkloadAction({
  store,
  workloadKey,
  currency,
}: {
  store: Store;
  workloadKey: string;
  currency: string;
}): ReactNode {
  const action = readAction(store, workloadKey);
  if (!action) return null;
  const { findings, monthlySaving, changes, fix } = action;
  const parts = savingParts({ findings, currency, net: readNetSavings(store) });
  return (
    <Section
      title="What to change"
      description={monthlySaving > 0 && `Saves about ${formatRoughMoney(monthlySaving, currency)} a month. ${parts}`}
      actions={
        <Link href={actionHref(action)} className="button button-primary">
          {fix ? 'Get the fix' : 'Work on it'}
        </Link>
      }
    >
      <ChangeList changes={changes} />
      <ProgressLine lives={findings.map(({ life }) => life)} />
    </Section>
  );
}
