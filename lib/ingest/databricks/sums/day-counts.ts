import { DAY, dayOf, type Day, type Instant } from '@/lib/base/time';
import { columnOrNull, inWindow, selectStatement, unitNumber, type RemoteTable } from '../statements';
import type { Warehouse } from '../warehouse';
import { readInHalves, type ReadWindow } from '../windows';
import { BY_INGESTION, BY_START, partOfBill } from './sources';

/** What the source holds of one part of one day. Its sums are out of date when this changes. */
export interface PartCount {
  day: Day;
  part: string;
  rows: number;
  /** As a check only: their quantity as the warehouse spells it, a space, and their last ingestion date. */
  quantity: string;
}

const DAY_NUMBER = unitNumber(BY_START.column, DAY);
const dayIn = (number: unknown): Day => dayOf(Number(number) * DAY);

/** Empty where the bill does not say. */
export function lastIngestionOf({ quantity }: PartCount): Day {
  return quantity.split(' ')[1] ?? '';
}

/** `byIngestion` counts each ingestion date of a part apart. */
export async function countParts(
  warehouse: Warehouse,
  bill: RemoteTable,
  window: ReadWindow,
  now: Instant,
  { byIngestion = false } = {},
): Promise<PartCount[]> {
  const keys = { day_number: DAY_NUMBER, bill_part: partOfBill(bill) };
  const ingestion = columnOrNull(bill, BY_INGESTION.column);
  const outputs = { ...keys, row_count: 'COUNT(*)', quantity: 'SUM(usage_quantity)', ingested: `MAX(${ingestion})` };
  const groups = [...Object.values(keys), ...(byIngestion ? [ingestion] : [])];
  const counts: PartCount[] = [];
  const read = async (part: ReadWindow): Promise<void> => {
    const statement = selectStatement(bill, outputs, inWindow(bill, BY_START, part), groups);
    for (const { day_number, bill_part, row_count, quantity, ingested } of await warehouse.rows(statement))
      counts.push({
        day: dayIn(day_number),
        part: String(bill_part),
        rows: Number(row_count),
        quantity: [quantity, ingested].join(' '),
      });
  };
  await readInHalves(window, { unit: DAY, now, read });
  return counts;
}

/** The days before a midnight for which rows have been ingested since another. */
export async function daysWithLateRows(
  warehouse: Warehouse,
  bill: RemoteTable,
  { before, since }: { before: Instant; since: Instant },
): Promise<Day[]> {
  const conditions = [
    ...inWindow(bill, BY_INGESTION, { start: since, end: null }),
    ...inWindow(bill, BY_START, { start: null, end: before }),
  ];
  const rows = await warehouse.rows(selectStatement(bill, { day_number: DAY_NUMBER }, conditions, [DAY_NUMBER]));
  return rows.map(({ day_number }) => dayIn(day_number));
}
