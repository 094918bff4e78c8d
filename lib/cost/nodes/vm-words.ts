// Says what a workload's VM prices rest on.
import { formatPercent } from '@/lib/base/format';
import type { VmTerms } from '@/lib/model/charge';
import { SPOT_PRICE_SHARE } from './vm-pricing';

/** Fewer covered hours than this change little. */
const NOTABLE_SHARE = 0.05;

const BASES = {
  bill: 'at your cloud bill’s rates',
  list: 'at list prices',
  'left-out': 'left out',
};

/** To follow "VMs". */
export function vmBasisWords({ basis, spot, usesSpot }: VmTerms): string {
  const assumed = usesSpot && spot === 'assumed';
  return `${BASES[basis]}${assumed ? `, with spot at an assumed ${formatPercent(1 - SPOT_PRICE_SHARE)} off` : ''}`;
}

export function vmBasisSentence(terms: VmTerms): string {
  if (terms.basis === 'left-out') {
    return 'Its VMs are left out, since their prices are in USD and Databricks’ are not. An admin can enter an exchange rate under Settings, Currencies.';
  }
  const remedy = terms.basis === 'list' ? ' Your cloud bill may show other rates.' : '';
  return `Its VMs are priced ${vmBasisWords(terms)}.${remedy}`;
}

export function isCommitted({ committedHours }: VmTerms): boolean {
  return committedHours >= NOTABLE_SHARE;
}

/** What to know before counting on a saving on VMs. */
export function vmSavingChecks(terms: VmTerms): string[] {
  if (!isCommitted(terms)) return [vmBasisSentence(terms)];
  const covered = `A reservation or savings plan covers ${formatPercent(terms.committedHours)} of its VM hours.`;
  const unpriced =
    terms.committedPriceShare === null
      ? ' The bill shows no rate for them, so they are priced on demand. An amortized export has one.'
      : '';
  return [
    vmBasisSentence(terms),
    `${covered} Freed hours save money only if something else uses that commitment, and it may not cover another family.${unpriced}`,
  ];
}
