import { deflateSync, inflateSync } from 'node:zlib';
import { and, eq } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import type { Day } from '@/lib/base/time';
import { addToBreakdown, type Breakdown } from '@/lib/ingest/cloud-bills/breakdown';
import { areRivals, deliveriesInForce, type Ranked } from '@/lib/ingest/cloud-bills/precedence';
import { NO_SUBJECT, type CloudDelivery, type CloudLine } from '@/lib/model/cloud-bill';
import { ERASURES, withStandIns } from '@/lib/model/stand-in';
import { cloudBillDays, cloudDeliveries } from '../schema/cloud-bills';
import { readSetting } from '../settings';
import { inTransaction, type Store } from '../store';

/** How many undos in a row still find the delivery before. A cloud restates its month up to three times a day. */
export const KEPT_EARLIER_DELIVERIES = 5;

export type StoredDelivery = CloudDelivery & Ranked & { breakdown: Breakdown };

/** Without its day and its nulls. */
type PackedLine = Omit<CloudLine, 'day' | 'cost'> & { cost: string };

/** The deliveries that count, by month, provider and account. No two of them hold the same money. */
export function readDeliveriesInForce(store: Store): StoredDelivery[] {
  return byMonth(store).flatMap(deliveriesInForce);
}

/** Those in force, and those that an undo would bring back. */
export function readAllDeliveries(store: Store): StoredDelivery[] {
  const { month, provider, account, id } = cloudDeliveries;
  return store.select().from(cloudDeliveries).orderBy(month, provider, account, id).all();
}

/** The days on which a delivery has lines, in order. */
export function readCloudDays(store: Store, deliveryId: number): Day[] {
  const { day } = cloudBillDays;
  const days = store.select({ day }).from(cloudBillDays).where(eq(cloudBillDays.deliveryId, deliveryId)).orderBy(day);
  return days.all().map((row) => row.day);
}

/** A large month has hundreds of thousands of lines, so ask for one day at a time where that will do. */
export function readCloudLines(store: Store, deliveryId: number, day?: Day): CloudLine[] {
  return store
    .select()
    .from(cloudBillDays)
    .where(and(eq(cloudBillDays.deliveryId, deliveryId), day === undefined ? undefined : eq(cloudBillDays.day, day)))
    .orderBy(cloudBillDays.day)
    .all()
    .flatMap(({ day, lines }) =>
      (JSON.parse(inflateSync(lines).toString()) as PackedLine[]).map((line) => ({
        ...NO_SUBJECT,
        nodeType: null,
        ...(line as Omit<PackedLine, 'nodeType'>),
        day,
        cost: BigInt(line.cost),
      })),
    );
}

/** Whole or not at all. `linesByDay` gives each day once. Returns the delivery's id. */
export function saveDelivery(
  store: Store,
  delivery: Omit<StoredDelivery, 'id' | 'breakdown'>,
  linesByDay: Iterable<[Day, CloudLine[]]>,
): number {
  const erasures = readSetting(store, ERASURES);
  return inTransaction(store, () => {
    const breakdown: Breakdown = { workloads: {}, databricksCharge: {} };
    const { id } = store
      .insert(cloudDeliveries)
      .values({ ...delivery, breakdown })
      .returning({ id: cloudDeliveries.id })
      .get();
    for (const [day, lines] of linesByDay) {
      for (const line of lines) addToBreakdown(breakdown, line);
      const json = JSON.stringify(lines.map(packed));
      const text = erasures.length > 0 ? withStandIns(json, erasures) : json;
      store
        .insert(cloudBillDays)
        .values({ deliveryId: id, day, lines: deflateSync(text, { level: 3 }) })
        .run();
    }
    store.update(cloudDeliveries).set({ breakdown }).where(eq(cloudDeliveries.id, id)).run();
    return id;
  });
}

export function removeDeliveriesOf(store: Store, loadId: number): void {
  store.delete(cloudDeliveries).where(eq(cloudDeliveries.loadId, loadId)).run();
}

/** Deletes the deliveries that are not in force, but for the newest `kept` of each bill and kind. Returns how many. */
export function dropEarlierDeliveries(store: Store, kept: (delivery: CloudDelivery) => number): number {
  const dropped = byMonth(store).flatMap((ofMonth) => {
    const inForce = deliveriesInForce(ofMonth);
    const spare = ofMonth.filter((delivery) => !inForce.includes(delivery));
    return spare.filter((delivery) => {
      const later = spare.filter((it) => it.id > delivery.id && it.costKind === delivery.costKind);
      return later.filter((it) => areRivals(it, delivery)).length >= kept(delivery);
    });
  });
  inTransaction(store, () => {
    for (const { id } of dropped) store.delete(cloudDeliveries).where(eq(cloudDeliveries.id, id)).run();
  });
  return dropped.length;
}

function byMonth(store: Store): StoredDelivery[][] {
  return [...groupBy(readAllDeliveries(store), ({ month }) => month).values()];
}

function packed(line: CloudLine): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  for (const name in line) fields[name] = line[name as keyof CloudLine] ?? undefined;
  return Object.assign(fields, { day: undefined, cost: String(line.cost) });
}
