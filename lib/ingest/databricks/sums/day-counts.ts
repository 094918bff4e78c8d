import { DAY, dayOf, type Day, type Instant } from '@/lib/base/time';
import { inWindow, selectStatement, unitNumber, type RemoteTable } from '../statements';
import type { Warehouse } from '../warehouse';
import { readInHalves, type ReadWindow } from '../windows';
import { BY_START, partOfBill } from './sources';

/** What the source holds of one part of one day. Its sums are out of date when this changes. */
export interface PartCount {
  day: Day;
  part: string;
  rows: number;
  /** As the warehouse spells it, as a check only. */
  quantity: string;
}

const DAY_NUMBER = unitNumber(BY_START.column, DAY);
const dayIn = (number: unknown): Day => dayOf(Number(number) * DAY);

export async function countParts(
  warehouse: Warehouse,
  bill: RemoteTable,
  window: ReadWindow,
  now: Instant,
): Promise<PartCount[]> {
  const keys = { day_number: DAY_NUMBER, bill_part: partOfBill(bill) };
  const outputs = { ...keys, row_count: 'COUNT(*)', quantity: 'SUM(usage_quantity)' };
  const counts: PartCount[] = [];
  const read = async (part: ReadWindow): Promise<void> => {
    const statement = selectStatement(bill, outputs, inWindow(bill, BY_START, part), Object.values(keys));
    for (const { day_number, bill_part, row_count, quantity } of await warehouse.rows(statement))
      counts.push({
        day: dayIn(day_number),
        part: String(bill_part),
        rows: Number(row_count),
        quantity: String(quantity),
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
    ...inWindow(bill, { column: 'ingestion_date' }, { start: since, end: null }),
    ...inWindow(bill, BY_START, { start: null, end: before }),
  ];
  const rows = await warehouse.rows(selectStatement(bill, { day_number: DAY_NUMBER }, conditions, [DAY_NUMBER]));
  return rows.map(({ day_number }) => dayIn(day_number));
}
