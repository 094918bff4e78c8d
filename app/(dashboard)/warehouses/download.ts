import { laterMoneyColumns } from '@/app/(dashboard)/clusters/money-cells';
import { EVERY_ROW, type Download } from '@/app/download/download';
import { listWarehouses, type ListedWarehouse } from '@/db/workloads/list-compute';
import { listWarehouseQueries } from '@/db/workloads/warehouse-queries';
import { fromFloat, toAmount } from '@/lib/base/money';
import { exportTable } from '@/lib/reports/export/table';
import { describeWarehouse } from '@/lib/sizing/warehouse/warehouse-sizing';
import { computeQueryOf, EXPORTED_COLUMNS, readListMoney } from './compute-columns';

export const warehousesDownload: Download = {
  read({ store }, view) {
    const { rows } = listWarehouses(store, computeQueryOf(view), EVERY_ROW);
    return exportTable<ListedWarehouse>(rows, {
      ...EXPORTED_COLUMNS,
      Type: ({ warehouse }) => warehouse?.type ?? null,
      Size: ({ warehouse }) => warehouse?.size ?? null,
      'Auto-stop minutes': ({ warehouse }) => warehouse?.autoStopMinutes ?? null,
      Verdict: ({ warehouseSizing }) => warehouseSizing?.verdict ?? null,
      Proposed: ({ warehouseSizing: sizing }) => (sizing?.proposed ? describeWarehouse(sizing.proposed) : null),
      ...laterMoneyColumns(readListMoney(store, rows)),
    });
  },
};

export const queriesDownload: Download = {
  read: ({ store }, view) =>
    exportTable(listWarehouseQueries(store, view.text('key') ?? '', EVERY_ROW).rows, {
      Query: ({ text }) => text,
      Cost: ({ cost }) => toAmount(fromFloat(cost)),
      Runs: ({ runs }) => runs,
      'Task seconds': ({ taskMs }) => Math.round(taskMs / 1000),
      'Bytes read': ({ readBytes }) => readBytes,
      Faults: ({ symptoms }) => symptoms.join(', '),
    }),
};
