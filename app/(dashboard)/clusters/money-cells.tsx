// A workload's cost and saving, as every list of workloads shows them.
import type { ReactNode } from 'react';
import type { NetSavings } from '@/db/findings/net-savings';
import type { ListedWorkload } from '@/db/workloads/list-workloads';
import { formatRoughMoney } from '@/lib/base/format';
import { fromFloat, sumInCents, toAmount } from '@/lib/base/money';
import { vmCostBasis } from '@/lib/findings/analysis/report';
import type { Finding } from '@/lib/model/finding';
import type { ExportValue } from '@/lib/reports/export/table';

export interface ListMoney {
  /** By workload key. */
  findings: Map<string, Finding[]>;
  net: NetSavings;
}

type LaterColumn = 'VMs billed' | 'VM estimate' | 'VM prices' | 'Net monthly saving';
type CellProps = { workload: ListedWorkload; currency: string };

/** A saving includes VMs, so the cost beside it shows them too. */
export function CostCell({ workload, currency }: CellProps): ReactNode {
  const { dbu, vm } = workload.cost;
  const basis = vmCostBasis(workload);
  return (
    <>
      {formatRoughMoney(dbu, currency)}
      {basis && (
        <p className="mt-0.5 text-xs text-muted">
          {basis === 'left out' ? 'VMs left out' : `+ ${formatRoughMoney(vm, currency)} VMs, ${basis}`}
        </p>
      )}
    </>
  );
}

export function SavingCell({ workload, currency, ...money }: CellProps & ListMoney): ReactNode {
  if (workload.monthlySaving <= 0) return <span className="text-muted">–</span>;
  return (
    <>
      <span className="font-semibold">{formatRoughMoney(workload.monthlySaving, currency)}</span>
      {money.net.discounted && (
        <p className="mt-0.5 text-xs text-muted">{formatRoughMoney(netSavingOf(workload, money), currency)} net</p>
      )}
    </>
  );
}

/** They follow a download's released columns. */
export function laterMoneyColumns(
  money: ListMoney,
): Record<LaterColumn, false | ((row: ListedWorkload) => ExportValue)> {
  return {
    'VMs billed': ({ vmBilled = 0 }) => toAmount(fromFloat(vmBilled)),
    'VM estimate': ({ cost, vmBilled = 0 }) => toAmount(fromFloat(cost.vm - vmBilled)),
    'VM prices': ({ vmTerms }) => vmTerms?.basis ?? null,
    'Net monthly saving': money.net.discounted && ((row) => netSavingOf(row, money)),
  };
}

function netSavingOf({ key }: ListedWorkload, { findings, net }: ListMoney): number {
  return sumInCents(findings.get(key)?.filter(({ workloadKey }) => workloadKey === key) ?? [], net.of);
}
