import { stringify } from 'csv-stringify/sync';
import { groupBy } from '@/lib/base/collections';
import { DAY, dayOf, floorTo, monthOf, type Instant } from '@/lib/base/time';
import type { Cells } from '@/lib/ingest/rows/row';
import type { Calendar } from '../simulation/calendar';
import type { MachineDay } from '../simulation/machines';
import { priceRows } from '../simulation/prices';
import type { SimulatedFile } from '../simulation/scenario';
import { AWS_PAYER, awsRows } from './aws-report';
import { azureRows } from './azure-export';

/** Whole days that the clouds have not delivered yet. Their VMs are estimated. */
const UNDELIVERED_DAYS = 2;

/** A file for each cloud and month, with AWS's manifests, by its path in the folder to which the clouds deliver. */
export function cloudBillFiles(calendar: Calendar, machines: MachineDay[], azureUsage: Cells[]): SimulatedFile[] {
  const end = floorTo(calendar.now, DAY) - UNDELIVERED_DAYS * DAY;
  const days = Array.from({ length: Math.max(0, (end - calendar.start) / DAY) }, (_, at) => calendar.start + at * DAY);
  const monthAt = (day: Instant) => monthOf(dayOf(day));
  const byMonth = groupBy(
    machines.filter(({ day }) => day >= calendar.start && day < end),
    ({ day }) => monthAt(day),
  );
  const csvOf = (rows: Cells[]): string => stringify(rows, { header: true });
  return [...groupBy(days, monthAt)].flatMap(([month, ofMonth]) => {
    const on = (cloud: 'AZURE' | undefined) => byMonth.get(month)?.filter((its) => its.workspace.cloud === cloud) ?? [];
    const part = `aws/cur/data/BILLING_PERIOD=${month}/cur-00001.csv`;
    const manifest = {
      exportArn: `arn:aws:bcm-data-exports:us-east-1:${AWS_PAYER}:export/cur`,
      dataFiles: [`s3://example-bills/${part}`],
    };
    const azure = [...azureRows(on('AZURE'), ofMonth, azureUsage, priceRows(calendar))];
    return [
      { path: part, text: csvOf([...awsRows(on(undefined), ofMonth)]) },
      { path: `aws/cur/metadata/BILLING_PERIOD=${month}/cur-Manifest.json`, text: JSON.stringify(manifest) },
      ...(azure.length > 0 ? [{ path: `azure/amortized-${month}.csv`, text: csvOf(azure) }] : []),
    ];
  });
}
