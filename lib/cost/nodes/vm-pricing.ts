// What an hour of any VM would cost one workload. docs/vm-prices.md gives the method.
import { groupBy, sum } from '@/lib/base/collections';
import type { Day } from '@/lib/base/time';
import type { VmPricing } from '@/lib/model/charge';
import type { CloudPricing } from '@/lib/model/cloud-bill';
import { LEAST_BILLED_HOURS, rateKey, type BilledVmHours } from './account-rates';
import { ESTIMATE_CURRENCY, type NodeCatalog } from './catalog';

/** The share of the on-demand price that a spot VM is assumed to cost, until the bill shows one. */
export const SPOT_PRICE_SHARE = 0.5;

export interface RateBasis {
  catalog: NodeCatalog;
  /** That of Databricks' prices. */
  currency: string;
}

/** Whose VMs are priced. */
export interface VmUser {
  /** Of its clusters, its pool or its warehouse. */
  ids: string[];
  /** What most of it runs on today. */
  nodeType: string | null;
  /** The share of its VM hours for which its settings ask for spot, and the first whole day of those settings. */
  askedSpotShare?: number;
  since?: Day;
}

/**
 * A node type that the bill has not seen gets the same terms as the workload's present one, and so does a reserved
 * rate, which belongs to a commitment and not to a node type. Neither can then look cheaper or dearer than it is.
 */
export function vmPricingOf({ catalog, currency }: RateBasis, user: VmUser = { ids: [], nodeType: null }): VmPricing {
  const { account } = catalog;
  const { askedSpotShare = 0, since = '' } = user;
  const own = user.ids.flatMap((id) => account?.hours.get(id) ?? []).filter(({ day }) => day >= since);
  const present = user.nodeType ?? commonestType(own) ?? '';
  const listOf = (nodeType: string) => catalog.get(nodeType)?.vmPerHour ?? null;
  const billed = (nodeType: string, pricing: CloudPricing) => account?.billed.get(rateKey(nodeType, pricing));
  const paidForADollar = (pricing: CloudPricing): number | undefined =>
    (billed(present, pricing) ?? 0) / (listOf(present) || Infinity) ||
    account?.usual.get(rateKey(catalog.get(present)?.cloud ?? null, pricing));

  const dollar = paidForADollar('on-demand') ?? (currency === ESTIMATE_CURRENCY ? 1 : (account?.dollar ?? null));
  if (dollar === null) return { vmPerHour: () => 0, vmTerms: { ...AT_LIST, basis: 'left-out' } };
  const [spotShare, committedShare] = (['spot', 'committed'] as const).map(
    (pricing) => (paidForADollar(pricing) ?? 0) / dollar || null,
  ) as [number | null, number | null];

  const mix = mixOf(own);
  const committed = mix ? mix.committed / (1 - mix.spot) || 0 : 0;
  const steadyShare = 1 - committed * (1 - (committedShare ?? 1));
  // Nodes that ask for spot may fall back. Where its settings do not tell which are spot, each has the bill's share.
  const gotSpot = mix && askedSpotShare > 0 ? Math.min(1, mix.spot / askedSpotShare) : 1;
  const spotAnyway = askedSpotShare > 0 ? 0 : (mix?.spot ?? 0);
  const fromBill =
    paidForADollar('on-demand') !== undefined ||
    billed(present, 'on-demand') !== undefined ||
    (committed > 0 && committedShare !== null) ||
    (askedSpotShare + spotAnyway > 0 && spotShare !== null);
  return {
    vmPerHour(nodeType, asksForSpot = false) {
      const listed = listOf(nodeType);
      const onDemand = billed(nodeType, 'on-demand') ?? (listed === null ? null : listed * dollar);
      if (onDemand === null) return null;
      const spot = asksForSpot ? gotSpot : spotAnyway;
      const onSpot = spot && (billed(nodeType, 'spot') ?? onDemand * (spotShare ?? SPOT_PRICE_SHARE));
      return spot * onSpot + (1 - spot) * onDemand * steadyShare;
    },
    vmTerms: {
      basis: fromBill ? 'bill' : 'list',
      spot: spotShare === null && billed(present, 'spot') === undefined ? 'assumed' : 'bill',
      usesSpot: askedSpotShare + spotAnyway > 0,
      committedHours: mix?.committed ?? 0,
      committedPriceShare: committedShare,
    },
  };
}

export const AT_LIST: VmPricing['vmTerms'] = {
  basis: 'list',
  spot: 'assumed',
  usesSpot: false,
  committedHours: 0,
  committedPriceShare: null,
};

/** Shares of its hours. Null where the bill shows too few. */
function mixOf(own: BilledVmHours[]): { spot: number; committed: number } | null {
  const all = sum(own, ({ hours }) => hours);
  const shareOf = (of: CloudPricing) => sum(own, ({ pricing, hours }) => (pricing === of ? hours : 0)) / all;
  return all >= LEAST_BILLED_HOURS ? { spot: shareOf('spot'), committed: shareOf('committed') } : null;
}

function commonestType(own: BilledVmHours[]): string | null {
  const types = [...groupBy(own, ({ nodeType }) => nodeType)].filter(([nodeType]) => nodeType !== null);
  const hoursOf = ([, lines]: (typeof types)[number]) => sum(lines, ({ hours }) => hours);
  return types.sort((a, b) => hoursOf(b) - hoursOf(a))[0]?.[0] ?? null;
}
