import { groupBy, sum } from '@/lib/base/collections';
import { toFloat } from '@/lib/base/money';
import type { PriceList } from '@/lib/cost/price-list';
import { chargeFor, databricksTariff, roughly } from '@/lib/cost/pricing';
import { classifyUsage } from '@/lib/cost/usage-class';
import type { BillLine, Charge } from '@/lib/model/charge';
import type { UsageContext, UsageRecord } from '@/lib/model/records';

/** A line of a workload's bill, with what tells whose it is. */
export interface BilledUsage {
  line: BillLine;
  charge: Charge;
  context: UsageContext;
  clusterName: string | null;
}

/** Folds corrections into the rows that they correct. What nets to nothing never ran. */
export function netUsage(rows: UsageRecord[], prices: PriceList): BilledUsage[] {
  const meters = new Map<UsageContext, number>();
  const meterNumbers = new Map<string, number>();
  const meterOf = (context: UsageContext): number => {
    let meter = meters.get(context);
    if (meter !== undefined) return meter;
    const { workspaceId, sku, nodeType, jobId, pipelineId, warehouseId, performanceTarget } = context;
    // Usage that names none of these may be told apart by nothing but its user or its tags.
    const named = context.unit === 'DBU' && (nodeType ?? jobId ?? pipelineId ?? warehouseId) !== null;
    const name = named
      ? [workspaceId, sku, nodeType, jobId, pipelineId, warehouseId, performanceTarget].join('|')
      : JSON.stringify(context);
    meter = meterNumbers.get(name) ?? meterNumbers.size;
    meterNumbers.set(name, meter);
    meters.set(context, meter);
    return meter;
  };
  // Small numbers are written out far sooner than instants are.
  const origin = rows[0]?.start ?? 0;
  const groups = groupBy(
    rows,
    ({ context, clusterId, jobRunId, start, end }) =>
      `${meterOf(context)}|${clusterId}|${jobRunId}|${start - origin}|${end - start}`,
  );
  return [...groups.values()].flatMap((group): BilledUsage[] => {
    const quantity = group.reduce((total, row) => total + row.quantity, 0n);
    if (quantity <= 0n) return [];
    const { context, clusterName, start, end, clusterId, jobRunId } =
      group.findLast((row) => row.recordType === 'RESTATEMENT') ?? group[0];
    const charge = chargeFor(quantity, databricksTariff(prices.priceAt(context, end), context.unit));
    const line: BillLine = {
      start,
      end,
      clusterId,
      jobRunId,
      nodeType: context.nodeType,
      sku: context.sku,
      photon: classifyUsage(context).photon,
      usageType: context.usageType,
      performanceTarget: context.performanceTarget,
      servingType: context.servingType,
      quantity: toFloat(quantity),
      dbus: context.unit === 'DBU' ? toFloat(quantity) : 0,
      cost: roughly(charge.list),
      machineHours: sum(group, (row) => row.machineHours ?? 0) || null,
    };
    return [{ line, charge, context, clusterName }];
  });
}
