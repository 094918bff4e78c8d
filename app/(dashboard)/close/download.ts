import type { Download } from '@/app/download/download';
import { ledgerTable } from '@/lib/reports/export/ledger-table';
import { bookOfView, closeMonthOf } from './close-view';

export const ledgerDownload: Download = {
  role: 'finops',
  period: closeMonthOf,
  read: ({ store }, view) => ledgerTable(bookOfView(store, view)),
};
