import type { Download } from '@/app/download/download';
import { readDbuChecks, readReportedBills } from '@/db/cost/cloud-bill-report';
import { areWorkloadsKnown, isOverheadKnown } from '@/lib/ingest/cloud-bills/bill-words';
import { providerName } from '@/lib/model/cloud-bill';
import { exportTable } from '@/lib/reports/export/table';

export const cloudBillsDownload: Download = {
  role: 'finops',
  read: ({ store }) =>
    exportTable(readReportedBills(store, 2), {
      Month: ({ delivery }) => delivery.month,
      Cloud: ({ delivery }) => providerName(delivery.provider),
      Account: ({ delivery }) => delivery.account,
      Currency: ({ delivery }) => delivery.currency,
      'Kind of cost': ({ delivery }) => delivery.costKind,
      'Last day': ({ delivery }) => delivery.lastDay,
      Rows: ({ delivery }) => delivery.rows,
      Workloads: ({ delivery, workloads }) => (areWorkloadsKnown(delivery) ? workloads : null),
      Overhead: ({ delivery, overhead }) => (isOverheadKnown(delivery) ? overhead : null),
      'Invoiced DBUs': ({ databricksCharge }) => databricksCharge,
      'Not Databricks': ({ other }) => other,
      Total: ({ total }) => total,
      'Missing tags': ({ delivery }) => delivery.missingTags.join(', '),
    }),
};

export const dbuCheckDownload: Download = {
  role: 'finops',
  read: ({ store }) =>
    exportTable(readDbuChecks(store), {
      Month: ({ month }) => month,
      Cloud: ({ provider }) => providerName(provider),
      'First day compared': ({ own }) => own?.from,
      'Last day compared': ({ own }) => own?.to,
      Invoiced: ({ invoiced }) => invoiced,
      'Currency of the invoice': ({ currency }) => currency,
      'Invoiced DBUs': ({ invoicedDbus }) => invoicedDbus,
      'Usage at list': ({ own }) => own?.list,
      'Usage after discounts': ({ own }) => own?.net,
      'Currency of the usage': ({ own }) => own?.currency,
      'Used DBUs': ({ own }) => own?.dbus,
      'Implied discount in percent': ({ impliedDiscount: it }) => (it === null ? null : Math.round(it * 1e4) / 100),
    }),
};
