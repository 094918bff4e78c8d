import type { Download } from '@/app/download/download';
import { readInvoiceMonth } from '@/db/cost/close/invoice-month';
import { readInvoiceChecks } from '@/db/cost/close/reconcile';
import { readUsageSpan } from '@/db/cost/usage-span';
import { subjectInWords } from '@/lib/cost/close/invoices';
import { exportTable } from '@/lib/reports/export/table';
import { monthOfView } from '../cost/cost-view';
import { stepsOf } from './steps';

export const invoiceDownload: Download = {
  role: 'finops',
  period: (store, view) => monthOfView(view, readUsageSpan(store)),
  read({ store }, view) {
    const month = monthOfView(view, readUsageSpan(store));
    const figures = readInvoiceMonth(store, month, Date.now());
    return exportTable(stepsOf(figures), {
      Step: (step) => step.label,
      Month: () => month,
      Amount: (step) => step.amount,
      Currency: () => figures.bySku.currency,
      Note: (step) => step.note,
    });
  },
};

export const invoicesDownload: Download = {
  role: 'finops',
  period: invoiceDownload.period,
  read({ store }, view) {
    const month = monthOfView(view, readUsageSpan(store));
    return exportTable(readInvoiceChecks(store, month), {
      'Invoice for': (check) => subjectInWords(check.subject),
      Month: () => month,
      'Our figure': (check) => check.ours,
      Invoice: (check) => check.theirs,
      Gap: (check) => check.gap,
      Currency: (check) => check.currency,
    });
  },
};
