import type { ReactNode } from 'react';
import { CostChange, Stat } from '@/app/components/stat';
import { withCloudApart } from '@/db/cost/cloud-cost';
import { readPagedCostReport, type CostReport } from '@/db/cost/cost-report';
import { readCountingGaps } from '@/db/cost/counting-gaps';
import type { Store } from '@/db/store';
import { formatMoney, formatNumber, formatRoughMoney } from '@/lib/base/format';
import type { CostSelection } from '@/lib/cost/cost-query';
import { LIST_COST_ALONE, type Counting } from '@/lib/cost/counting';
import { cloudInWords, totalLabel, type CloudParts } from '@/lib/cost/totals';
import type { Comparison } from './comparison';

interface Props {
  report: Pick<CostReport, 'total' | 'currency' | 'discounted'>;
  comparison: Pick<Comparison, 'label' | 'total' | 'basisDiffers'> | null;
  counting?: Counting;
}

export function CostStat({ report, comparison, counting = LIST_COST_ALONE }: Props): ReactNode {
  const { total, currency, discounted } = report;
  return (
    <Stat
      label={totalLabel(counting)}
      value={formatMoney(total.cost, currency)}
      note={
        <>
          {discounted && !counting.net && (
            <span className="block">Net of discounts: {formatMoney(total.net, currency)}</span>
          )}
          {comparison && comparison.total.before > 0 ? (
            <>
              <CostChange {...comparison.total} /> against {comparison.label}, in whole days
              <BasisNote comparison={comparison} />
            </>
          ) : (
            `${formatNumber(total.dbus, 2)} DBU`
          )}
        </>
      }
    />
  );
}

export function BasisNote({ comparison }: { comparison: Pick<Comparison, 'basisDiffers'> }): ReactNode {
  return comparison.basisDiffers && '. Part of that is billed against estimated VMs, and no change in use';
}

/** The cloud's charge for a selection, whether or not the store's total counts it. */
export function CloudStat({ store, selection }: { store: Store; selection: CostSelection }): ReactNode {
  const { from, to, filters, unshared } = selection;
  const apart = withCloudApart(store);
  const { total, currency } = readPagedCostReport(apart, { from, to, filters, unshared, by: 'month', cents: true });
  const { unpricedDbus, missingRates } = readCountingGaps(apart, selection);
  const leftOut = [
    unpricedDbus > 0 && `${formatNumber(unpricedDbus, 1)} DBU on unknown nodes`,
    missingRates.length > 0 && 'amounts without an exchange rate',
  ].filter((part) => part !== false);
  return <CloudPartsStat parts={total} counted={store.counting.cloud} {...{ currency, leftOut }} />;
}

interface CloudProps {
  parts: CloudParts;
  currency: string;
  /** It is part of the total that stands beside it. */
  counted: boolean;
  leftOut?: string[];
}

export function CloudPartsStat({ parts, currency, counted, leftOut = [] }: CloudProps): ReactNode {
  const amount = parts.cloudBilled + parts.cloudEstimated;
  const estimate = parts.cloudBilled === 0;
  const known = estimate ? 'Estimated VMs' : parts.cloudEstimated === 0 ? 'All billed' : cloudInWords(parts, currency);
  const notes = [
    counted ? known : estimate ? 'Billed apart, by your cloud' : `Not in the Databricks cost. ${known}`,
    leftOut.length > 0 && `Leaves out ${leftOut.join(', and ')}`,
  ];
  const write = estimate && !counted ? formatRoughMoney : formatMoney;
  return (
    <Stat
      label={counted ? 'Of which cloud' : estimate ? 'Cloud VM estimate' : 'Cloud cost'}
      value={amount === 0 && leftOut.length > 0 ? 'Unknown' : write(amount, currency)}
      note={notes.filter(Boolean).join('. ')}
    />
  );
}
