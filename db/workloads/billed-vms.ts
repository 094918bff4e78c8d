import { groupBy, sum } from '@/lib/base/collections';
import { dayOf } from '@/lib/base/time';
import type { Analysis } from '@/lib/findings/analysis/report';
import type { Window } from '@/lib/model/window';
import { readDeliveriesInForce } from '../ingest/cloud-bills';
import type { Store } from '../store';
import { readResourceCharges } from './resource-charges';

/**
 * Puts the cloud's bill in place of each workload's VM estimate, as far as it covers the window. The bill does not tell
 * a job's clusters apart, so they share it as their estimates do.
 */
export function withBilledVms(store: Store, analysis: Analysis, window: Window): Analysis {
  if (readDeliveriesInForce(store).length === 0) return analysis;
  const byResource = groupBy(analysis.workloads, ({ resourceKey }) => resourceKey);
  const charges = readResourceCharges(store, new Set(byResource.keys()), {
    from: dayOf(window.start),
    to: window.asOf,
  });
  const added = new Map<string, number>();
  const workloads = analysis.workloads.map((report) => {
    const own = charges.get(report.resourceKey) ?? [];
    const [billed, listed, uncovered] = (['billed', 'listed', 'uncovered'] as const).map((part) =>
      sum(own, (charge) => charge[part]),
    ) as [number, number, number];
    // What a pool's idle VMs were billed is known only once this analysis has told who used the others.
    if (billed <= 0 || report.ref.kind === 'pool') return report;
    const parts = byResource.get(report.resourceKey) ?? [report];
    const estimate = sum(parts, ({ cost }) => cost.vm);
    const vmBilled = billed * (estimate > 0 ? report.cost.vm / estimate : 1 / parts.length);
    const vm = vmBilled + (listed > 0 ? (report.cost.vm * uncovered) / listed : 0);
    added.set(report.resourceKey, (added.get(report.resourceKey) ?? 0) + vm - report.cost.vm);
    return { ...report, vmBilled, cost: { ...report.cost, vm } };
  });
  const jobs = analysis.jobs.map((job) => ({
    ...job,
    vmBilled: added.has(job.resourceKey) ? sum(charges.get(job.resourceKey) ?? [], ({ billed }) => billed) : undefined,
    cost: job.cost && { ...job.cost, vm: job.cost.vm + (added.get(job.resourceKey) ?? 0) },
  }));
  return { ...analysis, workloads, jobs };
}
