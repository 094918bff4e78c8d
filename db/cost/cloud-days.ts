import { eq } from 'drizzle-orm';
import { z } from 'zod';
import { groupBy } from '@/lib/base/collections';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import { addDays, periodOf, type Day, type Period } from '@/lib/base/time';
import { joinDay } from '@/lib/cost/cloud/join-day';
import type { CloudDelivery } from '@/lib/model/cloud-bill';
import { digest } from '@/lib/model/subject';
import { readCloudDays, readCloudLines, readDeliveriesInForce } from '../ingest/cloud-bills';
import { readUnjoinableDays } from '../ingest/unjoinable-days';
import { rowWriter } from '../prepared';
import { cloudDays } from '../schema/cost';
import { recordTotals } from '../schema/loads';
import { bumpRevision, readSetting, saveSetting } from '../settings';
import { inTransaction, type Store } from '../store';
import { joinSourcesReader, readIdleVmGroups } from './join-sources';
import { readRunTagKeys, removeRunLines, saveRunLines } from './run-lines';
import { groupInterner } from './stored-groups';
import { forgetSumsOfDay } from './stored-sums';

/** What all days were last joined with. Empty since usage or idle VMs have changed. */
const JOINED_WITH: StoredSetting<string> = { key: 'cloud-joined-with', schema: z.string(), fallback: '' };

interface WantedDay {
  day: Day;
  deliveries: CloudDelivery[];
  fingerprint: string;
  events: number;
}

/** Joins each day whose bills, usage or pools have changed, in a short transaction. The caller holds the data lock. */
export function refreshCloudDays(store: Store, onProgress?: (done: number, total: number) => void): void {
  if (!hasStaleCloudDays(store)) return;
  doubtCloudDays(store);
  joinStaleDays(store, onProgress);
  saveSetting(store, JOINED_WITH, joinInputsOf(store));
}

function joinStaleDays(store: Store, onProgress?: (done: number, total: number) => void): void {
  const { stale, gone } = readStaleCloudDays(store);
  if (gone.length > 0) {
    inTransaction(store, () => {
      for (const day of gone) removeCloudDay(store, day);
      bumpRevision(store);
    });
  }
  if (stale.length === 0) return;
  const sourcesOf = joinSourcesReader(store);
  const interned = groupInterner(store);
  stale.forEach(({ deliveries, ...wanted }, index) => {
    const lines = deliveries.flatMap(({ id, provider, currency, through }) =>
      readCloudLines(store, id, wanted.day).map((line) => ({ ...line, provider, currency, through })),
    );
    const { charges, covered, ...notes } = joinDay(lines, sourcesOf(wanted.day));
    const { day } = wanted;
    const around = { from: addDays(day, -1), to: addDays(day, 1) };
    const runKeys = new Set([...readRunTagKeys(store, 'usage', around).values()].flat());
    inTransaction(store, () => {
      removeCloudDay(store, day);
      forgetSumsOfDay(store, 'cloud', day);
      const quantities = saveRunLines(store, 'cloud', day, [
        ...charges.flatMap(({ amount, ...charge }) =>
          amount === 0n ? [] : interned({ ...charge, quantity: amount }, runKeys),
        ),
        ...[...covered].map(([line, quantity]) => ({ ...line, quantity: -quantity })),
      ]);
      saveCloudDay(store, { ...wanted, ...notes, quantities });
      bumpRevision(store);
    });
    onProgress?.(index + 1, stale.length);
  });
}

/** Call it in a transaction. */
export function removeCloudDay(store: Store, day: Day): void {
  if (store.delete(cloudDays).where(eq(cloudDays.day, day)).run().changes === 0) return;
  removeRunLines(store, 'cloud', day);
  forgetSumsOfDay(store, 'cloud', day);
}

/** Whether any may be. It is quick, since every report command asks. */
export function hasStaleCloudDays(store: Store): boolean {
  const hasAny = store.$client
    .prepare('select 1 from cloud_deliveries union all select 1 from cloud_days limit 1')
    .get();
  return hasAny !== undefined && readSetting(store, JOINED_WITH) !== joinInputsOf(store);
}

/** Call it in the transaction that changes usage or the idle VMs of pools. */
export function doubtCloudDays(store: Store): void {
  if (readSetting(store, JOINED_WITH) !== '') saveSetting(store, JOINED_WITH, '');
}

function joinInputsOf(store: Store): string {
  const events = store.select().from(recordTotals).where(eq(recordTotals.kind, 'instanceEvents')).get();
  return digest(JSON.stringify([readDeliveriesInForce(store).map(({ id }) => id), events]));
}

const saveCloudDay = rowWriter(cloudDays);

function readStaleCloudDays(store: Store): { stale: WantedDay[]; gone: Day[] } {
  const { day, fingerprint, events } = cloudDays;
  const stored = new Map(
    store
      .select({ day, fingerprint, events })
      .from(cloudDays)
      .all()
      .map((row) => [row.day, row]),
  );
  const delivered = readDeliveriesInForce(store).flatMap((delivery) =>
    readCloudDays(store, delivery.id).map((its) => ({ day: its, delivery })),
  );
  const eventsIn = store.$client
    .prepare<Period, number>('select count(*) from instance_events where time >= :start and time < :end')
    .pluck();
  const byDay = groupBy(delivered, (its) => its.day);
  for (const its of readUnjoinableDays(store)) byDay.delete(its);
  const wanted = [...byDay.keys()].sort().map((its): WantedDay => {
    const deliveries = byDay.get(its)?.map(({ delivery }) => delivery) ?? [];
    return {
      ...{ day: its, deliveries, events: eventsIn.get(periodOf({ from: its, to: its })) ?? 0 },
      fingerprint: digest(JSON.stringify([deliveries.map(({ id }) => id), readIdleVmGroups(store, its)])),
    };
  });
  return {
    // Fewer events were pruned, which must not move money between a pool's users.
    stale: wanted.filter(
      (its) => its.fingerprint !== stored.get(its.day)?.fingerprint || its.events > (stored.get(its.day)?.events ?? 0),
    ),
    gone: [...stored.keys()].filter((its) => !byDay.has(its)),
  };
}
