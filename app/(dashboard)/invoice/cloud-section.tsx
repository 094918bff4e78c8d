import type { ReactNode } from 'react';
import { Section } from '@/app/components/section';
import { readCloudCost, withCloudApart } from '@/db/cost/cloud-cost';
import { readCountingGaps } from '@/db/cost/counting-gaps';
import type { Store } from '@/db/store';
import { formatMoney } from '@/lib/base/format';
import type { DayRange } from '@/lib/base/time';
import { NODE_TABLE_BASIS } from '@/lib/cost/nodes/catalog';

export function CloudSection({ store, range }: { store: Store; range: DayRange }): ReactNode {
  const { billed, overhead, estimated, currency } = readCloudCost(store, range);
  const { sentences } = readCountingGaps(withCloudApart(store), range);
  const parts = Object.entries({
    'Billed for workloads': billed,
    'Billed overhead': overhead,
    'Estimated VMs': estimated,
  });
  const shown = parts.filter(([, amount]) => amount !== 0);
  return (
    <Section
      title="The cloud’s charge for Databricks"
      description="VMs, disks and network. They are not in Databricks’ net cost."
    >
      {shown.length === 0 && <p className="font-semibold">{sentences.length > 0 ? 'Unknown' : 'None'}</p>}
      <dl className="space-y-1">
        {shown.map(([label, amount]) => (
          <div key={label} className="flex justify-between gap-4">
            <dt>{label}</dt>
            <dd className="font-semibold tabular-nums">{formatMoney(amount, currency)}</dd>
          </div>
        ))}
      </dl>
      <p className="text-xs text-muted">
        {estimated !== 0 &&
          `Where no cloud bill is loaded, node hours are priced at ${NODE_TABLE_BASIS}, or at your own VM prices where set. `}
        {sentences.join(' ')}
      </p>
    </Section>
  );
}
