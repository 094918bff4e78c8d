import { between } from 'drizzle-orm';
import { groupBy, sum } from '@/lib/base/collections';
import { formatCount, formatDay, formatMoney } from '@/lib/base/format';
import { daysOfMonth, formatMonth, type DayRange, type Month } from '@/lib/base/time';
import type { CostSelection } from '@/lib/cost/cost-query';
import { providerName, type CloudDelivery } from '@/lib/model/cloud-bill';
import { seesEverything } from '@/lib/model/viewer';
import { readDeliveriesInForce } from '../ingest/cloud-bills';
import { readUnjoinableDays } from '../ingest/unjoinable-days';
import { cloudDays } from '../schema/cost';
import { wholeStore } from '../scope';
import type { Store } from '../store';
/** What the cloud bills of a range cannot vouch for, a sentence each. */
export function readBillWarnings(store: Store, { from = '', to = '9999', filters = [] }: CostSelection): string[] {
  const whole = wholeStore(store);
  const deliveries = readDeliveriesInForce(whole).filter(({ firstDay, lastDay }) => firstDay <= to && lastDay >= from);
  const named = (warns: (delivery: CloudDelivery) => boolean, words: (bill: string, its: CloudDelivery[]) => string) =>
    [...groupBy(deliveries.filter(warns), ({ provider }) => provider)].map(([provider, its]) => {
      const [first, ...later] = [...new Set(its.map(({ month }) => month))] as [Month, ...Month[]];
      const more = later.length > 0 ? ` and ${formatCount(later.length, 'later month')}` : '';
      return words(`The ${providerName(provider)} bill of ${formatMonth(first)}${more}`, its);
    });
  const stopsWithin = ({ through, lastDay, month }: CloudDelivery) =>
    through === null && lastDay <= to && lastDay < daysOfMonth(month).to;
  const unjoined = [...readUnjoinableDays(whole)].filter((day) => day >= from && day <= to);
  return [
    ...named(
      ({ firstDay, lastDay }) => unjoined.some((day) => day >= firstDay && day <= lastDay),
      (bill) =>
        `${bill} is of days that were summed without their clusters' ids, so their VMs are still estimated. The next sync sums them again, while Databricks has them.`,
    ),
    ...named(
      ({ costKind }) => costKind === 'actual',
      (bill) => `${bill} is an actual-cost export, in which reserved VMs cost nothing. Import the amortized one.`,
    ),
    ...named(
      ({ missingTags }) => missingTags.length > 0,
      (bill, its) =>
        `${bill} lacks the tags ${[...new Set(its.flatMap(({ missingTags }) => missingTags))].join(', ')}, so VMs that need them are estimated.`,
    ),
    ...named(
      stopsWithin,
      (bill, its) => `${bill} stops on ${formatDay(its.at(-1)?.lastDay ?? '')}, a day that it may not hold whole.`,
    ),
    // The amount is of the whole estate.
    ...(seesEverything(store.scope) && filters.length === 0 ? readUntaggedVms(whole, { from, to }) : []),
  ];
}

function readUntaggedVms(whole: Store, { from, to }: DayRange): string[] {
  const days = whole
    .select({ vms: cloudDays.untaggedVms })
    .from(cloudDays)
    .where(between(cloudDays.day, from, to))
    .all();
  const untagged = days.flatMap(({ vms }) => vms);
  return [...groupBy(untagged, ({ provider, currency }) => provider + currency).values()].map((its) => {
    const [{ provider, currency }] = its;
    const amount = formatMoney(
      sum(its, (vms) => vms.amount),
      currency,
    );
    return `${providerName(provider)} billed ${amount} for Databricks VMs that name no workload. The estimate counts in their place. Check that the bill has every tag: a warehouse needs SqlEndpointId, and a pool DatabricksInstancePoolId.`;
  });
}
