import type { ReactNode } from 'react';
import { Link } from '@/app/components/link';
import { Section } from '@/app/components/section';
import { readDeliveriesInForce } from '@/db/ingest/cloud-bills';
import type { Store } from '@/db/store';
import { groupBy } from '@/lib/base/collections';
import { formatDay } from '@/lib/base/format';
import { providerName } from '@/lib/model/cloud-bill';
import { BillSources } from '../cloud-bills/bill-sources';

export function CloudBillsSection({ store }: { store: Store }): ReactNode {
  const loaded = [...groupBy(readDeliveriesInForce(store), ({ provider }) => provider)].map(([provider, its]) => {
    const days = its.flatMap(({ firstDay, lastDay }) => [firstDay, lastDay]).sort();
    return `${providerName(provider)} from ${formatDay(days[0] ?? '')} to ${formatDay(days.at(-1) ?? '')}`;
  });
  return (
    <Section
      title="Your cloud’s bill"
      description={
        loaded.length > 0
          ? `Loaded: ${loaded.join('; ')}.`
          : 'Upload it like any other file, and what the VMs really cost replaces the estimate.'
      }
      actions={loaded.length > 0 && <Link href="/cloud-bills">See where it went</Link>}
    >
      <BillSources />
    </Section>
  );
}
