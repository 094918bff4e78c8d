import { and, eq, gt } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { addDays, type Day, type DayRange } from '@/lib/base/time';
import { COMMITMENTS, type BurnableCharge } from '@/lib/cost/commitments/commitment';
import { commitmentStatuses, type CommitmentStatus } from '@/lib/cost/commitments/commitment-status';
import { daysOfHistoryFor } from '@/lib/cost/forecast/forecast';
import { roughly } from '@/lib/cost/pricing';
import { seesEverything } from '@/lib/model/viewer';
import { WINDOW_DAYS } from '@/lib/model/window';
import { cachedQuery } from '../cache';
import { readUnbrokenDays, readUnpricedCaveat } from '../cost/period-spend';
import { tallyCost } from '../cost/tally-cost';
import { readCurrency, readWholeDays } from '../cost/usage-span';
import { isOpen } from '../findings/is-open';
import { listSavings } from '../findings/list-savings';
import { readNetSavings } from '../findings/net-savings';
import { findings } from '../schema/analysis';
import { wholeStore } from '../scope';
import { readSetting } from '../settings';
import type { Store } from '../store';

/** As of a complete day. They are the whole account's, so a store with a scope has none. */
export function readCommitments(store: Store, asOf: Day): CommitmentStatus[] {
  const commitments = seesEverything(store.scope) ? readSetting(store, COMMITMENTS) : [];
  if (commitments.length === 0) return [];
  // It counts Databricks alone, whatever the store counts.
  const whole = wholeStore(store);
  const recent = { from: addDays(asOf, 1 - daysOfHistoryFor(Infinity)), to: asOf };
  const [from = asOf] = [recent.from, ...commitments.map((commitment) => commitment.from)].sort();
  return commitmentStatuses(commitments, {
    asOf,
    currency: readCurrency(whole),
    past: groupBy(readCharges(whole, { from, to: asOf }), ({ day }) => day),
    storedDays: readWholeDays(whole),
    history: readUnbrokenDays(whole, recent),
    savings: readDailySavings(whole, asOf),
  }).map((status) => {
    const unpriced = readUnpricedCaveat(whole, { from: status.from, to: status.to });
    return unpriced ? { ...status, caveats: [...status.caveats, unpriced] } : status;
  });
}

const readCharges = cachedQuery(
  'burnable charges',
  (whole: Store, range: DayRange): (BurnableCharge & { day: Day })[] =>
    tallyCost(whole, range, {
      step: 'day',
      reads: [],
      keyOf: ({ group }) => `${group.cloud} ${group.unit === 'DBU'}`,
    }).map(({ period, line: { group }, amounts }) => ({
      ...{ day: period, cloud: group.cloud, isDbu: group.unit === 'DBU' },
      ...{ list: roughly(amounts.cost), net: roughly(amounts.net) },
    })),
);

function readDailySavings(whole: Store, asOf: Day): BurnableCharge[] {
  const window = { from: addDays(asOf, 1 - WINDOW_DAYS), to: asOf };
  const workspaces = tallyCost(whole, window, { reads: ['workspace'], keyOf: ({ group }) => group.workspaceId });
  const clouds = new Map(workspaces.map(({ key, line }) => [key, line.group.cloud]));
  const net = readNetSavings(whole);
  return listSavings(whole, and(isOpen, eq(findings.unconfirmed, false), gt(findings.monthlySaving, 0n))).map(
    (finding) => ({
      cloud: clouds.get(finding.workspaceId) ?? null,
      isDbu: true,
      list: finding.saving.dbu / WINDOW_DAYS,
      net: net.partsOf(finding).dbu / WINDOW_DAYS,
    }),
  );
}
