import type { StoredFinding } from '@/lib/model/finding';
import { settleClaims, type Share, type StoredClaim } from '@/lib/rules/engine/overlap';
import { fixKeyOf } from './fix-key';
import { isSetAside, type Life } from './life';

/** A finding that the analysis holds to be open. One of format 2 has no claim, and keeps the money that it has. */
export interface Claimant extends Pick<Life, 'decision' | 'unconfirmed'> {
  finding: StoredFinding;
  claim: StoredClaim | null;
}

/** By key: what each of one workload's findings saves if all are fixed, whatever people have decided. */
export function sharesOfAll(claimants: Claimant[]): Map<string, Share> {
  const claims = claimants.flatMap(({ finding, claim, unconfirmed }) =>
    claim && !unconfirmed ? [{ ...claim, key: finding.key }] : [],
  );
  return new Map([...settleClaims(claims)].map(([{ key }, share]) => [key, share]));
}

/**
 * By key: one workload's money, shared among the findings that are neither dismissed nor snoozed. The others keep the
 * share that they would have beside them.
 */
export function shareSavings(claimants: Claimant[]): Map<string, Share> {
  const ofAll = sharesOfAll(claimants);
  const setAside = new Set(claimants.filter(isSetAside).map(({ finding }) => fixKeyOf(finding)));
  // A decision of an earlier release covered one finding. Its money must not come back under another with that fix.
  const repeats = ({ finding }: Claimant): boolean =>
    setAside.has(fixKeyOf(finding)) && ofAll.get(finding.key)?.monthlySaving === 0;
  return new Map([...ofAll, ...sharesOfAll(claimants.filter((one) => !isSetAside(one) && !repeats(one)))]);
}
