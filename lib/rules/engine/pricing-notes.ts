import { vmSavingChecks } from '@/lib/cost/nodes/vm-words';
import { vmTermsOf } from '@/lib/workloads/classic/billed-cost';
import type { Workload } from '@/lib/workloads/kinds';
import type { Draft } from './rule';

/** A saving on VMs says what their prices rest on, and so does one that had to leave them out. */
export function withPricing(draft: Draft, workload: Workload): Draft {
  if (!draft.saving) return draft;
  const terms = vmTermsOf(workload);
  const hasVms = terms?.basis === 'left-out' || draft.saving.lines.some(({ cost }) => cost.vm !== 0);
  return terms && hasVms
    ? { ...draft, checks: [...new Set([...(draft.checks ?? []), ...vmSavingChecks(terms)])] }
    : draft;
}
