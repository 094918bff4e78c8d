// What the workloads of fixes cost on each day, for their proofs.
import { sum } from '@/lib/base/collections';
import { addDays, daysIn, monthOf, type Day, type DayRange } from '@/lib/base/time';
import { CLOUD_APART } from '@/lib/cost/counting';
import { idleVmCost } from '@/lib/cost/idle-vms';
import { ESTIMATE_CURRENCY } from '@/lib/cost/nodes/catalog';
import type { Bills } from '@/lib/findings/proof';
import type { Subject } from '@/lib/model/subject';
import { WINDOW_DAYS } from '@/lib/model/window';
import { poolVmPricing } from '@/lib/workloads/pool/outline-pool';
import { readCountingGaps } from '../cost/counting-gaps';
import { readIdleVmDays } from '../cost/idle-vm-days';
import { readCurrency } from '../cost/usage-span';
import { readDeliveriesInForce } from '../ingest/cloud-bills';
import { countedAs } from '../scope';
import type { Store } from '../store';
import { readAccountCatalog } from '../workloads/account-catalog';
import { readReportsOfResource } from '../workloads/read-workload';
import { readResourceCharges, type ResourceCharge } from '../workloads/resource-charges';

/** What is left of an estimate after a bill has taken it back is rounding, up to this much a day. */
const DUST = 0.005;

type FixBills = Omit<Bills, 'usable' | 'runsOf'>;

/** `range` ends on the as-of day, and holds every day that will be asked for. */
export function fixBillsReader(store: Store, all: Subject[], range: DayRange): (subjects: Subject[]) => FixBills {
  const window = { from: addDays(range.to, 1 - WINDOW_DAYS), to: range.to };
  const read = { from: range.from < window.from ? range.from : window.from, to: range.to };
  const charges = readResourceCharges(store, new Set(all.map(({ resourceKey }) => resourceKey)), read, 'day');
  const basis = { catalog: readAccountCatalog(store, range.to), currency: readCurrency(store) };
  const dollar = basis.currency === ESTIMATE_CURRENCY ? 1 : (basis.catalog.account?.dollar ?? null);
  const billedDays = readBilledDays(store, read);
  const chargesOf = ({ resourceKey }: Subject, { from, to }: DayRange): ResourceCharge[] =>
    charges.get(resourceKey)?.filter(({ day }) => day >= from && day <= to) ?? [];

  /** Its own rates of today serve on both sides. */
  function paidForADollar(subject: Subject): number | null {
    const paid = sum(readReportsOfResource(store, subject.resourceKey), ({ cost }) => cost.vm);
    const listed = sum(chargesOf(subject, window), (charge) => charge.listed);
    return paid > 0 && listed > 0 ? paid / listed : dollar;
  }

  function estimateOf(subject: Subject, days: DayRange): number {
    if (subject.ref.kind !== 'pool')
      return sum(chargesOf(subject, days), ({ listed }) => listed) * (paidForADollar(subject) ?? 0);
    return sum(readIdleVmDays(store, subject.resourceKey, days), (day) =>
      idleVmCost(day.idleHours, day, poolVmPricing(subject.ref.id, day, basis).vmPerHour),
    );
  }

  return (subjects) => {
    const within = (days: DayRange) => subjects.flatMap((subject) => chargesOf(subject, days));
    const hasVms = (subject: Subject) =>
      subject.ref.kind === 'pool' || chargesOf(subject, read).some((it) => it.listed);
    return {
      costOf: (days) => ({ dbu: sum(within(days), ({ dbu }) => dbu), vm: sum(subjects, (it) => estimateOf(it, days)) }),
      usageOf: within,
      leavesVmsOut: subjects.some((subject) => hasVms(subject) && paidForADollar(subject) === null),
      cloud: {
        covers: (day) => billedDays.has(day) && sum(within({ from: day, to: day }), (it) => it.uncovered) < DUST,
        billedIn: (days) => sum(within(days), ({ billed }) => billed),
      },
    };
  };
}

/** Those that a cloud bill reaches, and whose money can be converted. */
function readBilledDays(store: Store, range: DayRange): Set<Day> {
  const deliveries = readDeliveriesInForce(store);
  if (deliveries.length === 0) return new Set();
  const { missingRates } = readCountingGaps(countedAs(store, CLOUD_APART), range);
  return new Set(
    deliveries
      .flatMap(({ firstDay, lastDay }) => daysIn({ from: firstDay, to: lastDay }))
      .filter((day) => !missingRates.some(({ month, from }) => month === monthOf(day) && isBilledIn(from))),
  );

  function isBilledIn(currency: string): boolean {
    return deliveries.some((delivery) => delivery.currency === currency);
  }
}
