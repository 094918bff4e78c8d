import {
  dropEarlierDeliveries,
  KEPT_EARLIER_DELIVERIES,
  readAllDeliveries,
  readDeliveriesInForce,
  saveDelivery,
  type StoredDelivery,
} from '@/db/ingest/cloud-bills';
import { renameImport, type Import } from '@/db/ingest/imports';
import { inTransaction } from '@/db/store';
import { sum } from '@/lib/base/collections';
import { capitalised, formatCount, formatDay, formatMoney } from '@/lib/base/format';
import { toAmount } from '@/lib/base/money';
import type { AssembledBill } from '@/lib/ingest/cloud-bills/assemble';
import { CLOUD_BILLS } from '@/lib/ingest/cloud-bills/bill-collector';
import { billName, billWarnings } from '@/lib/ingest/cloud-bills/bill-words';
import { areRivals } from '@/lib/ingest/cloud-bills/precedence';
import type { JobContext } from '../run-job';
import { finishLoad } from './load';

/** Stores an import's deliveries and finishes it, in one transaction, so that no kill leaves a part of a month. */
export function saveBills(job: JobContext, started: Import, bills: AssembledBill[]): Import {
  const { store, report } = job;
  const before = readDeliveriesInForce(store);
  const added = sum(bills, ({ tally }) => tally.rows);
  const tables = [...started.tables, { table: CLOUD_BILLS.name, added, repeated: 0 }];
  const finished = inTransaction(store, () => {
    for (const { tally, costKind, isKindKnown } of bills) {
      const { figures, linesByDay } = tally.finish();
      saveDelivery(store, { ...figures, costKind, isKindKnown, loadId: started.id }, linesByDay);
    }
    renameImport(store, started.id, started.name);
    dropEarlierDeliveries(store, () => KEPT_EARLIER_DELIVERIES);
    return finishLoad(job, { ...started, tables });
  });

  const inForce = new Set(readDeliveriesInForce(store).map(({ id }) => id));
  for (const delivery of readAllDeliveries(store).filter(({ loadId }) => loadId === started.id)) {
    const replaced = before.filter((earlier) => areRivals(earlier, delivery));
    const notices = inForce.has(delivery.id)
      ? [...replaced.map((earlier) => replacement(earlier, delivery)), ...billWarnings(delivery)]
      : [`${capitalised(billName(delivery))} is an actual-cost export, and does not count: the amortized one stays.`];
    for (const text of notices) report.notice(`${started.name}: ${text}`);
  }
  return finished;
}

function replacement(earlier: StoredDelivery, later: StoredDelivery): string {
  const sizeOf = ({ total, currency, rows }: StoredDelivery): string =>
    `${formatMoney(toAmount(total), currency)} in ${formatCount(rows, 'row')}`;
  const lost = later.members.length > 0 ? earlier.members.filter((id) => !later.members.includes(id)).length : 0;
  const lacks = [
    later.firstDay > earlier.firstDay && `the days before ${formatDay(later.firstDay)}`,
    later.lastDay < earlier.lastDay && `the days after ${formatDay(later.lastDay)}`,
    lost > 0 && formatCount(lost, later.provider === 'azure' ? 'subscription' : 'account'),
  ].filter((it) => it !== false);
  const warning = ` It lacks ${lacks.join(' and ')} that the earlier one had. If it is older, or only a part, undo this import.`;
  return `It replaces ${billName(earlier)}: ${sizeOf(later)}, where there were ${sizeOf(earlier)}.${lacks.length > 0 ? warning : ''}`;
}
