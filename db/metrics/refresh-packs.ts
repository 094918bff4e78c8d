import { eq, lt } from 'drizzle-orm';
import { groupBy } from '@/lib/statistics/statistics';
import { DAY, floorTo, type Instant } from '@/lib/time/day';
import { packMinutes } from '@/lib/workloads/minute-pack';
import { rowWriter } from '../prepared';
import { pendingChanges } from '../schema/loads';
import { packedMinutes } from '../schema/metrics';
import { readSetting, saveSetting } from '../settings/stored-settings';
import { readClusterMinutes } from '../sources/cluster-minutes';
import { inTransaction, type Store } from '../store';
import { MEASURED_CLUSTER_IDS, readWorkspacesMeasuring } from './measured-clusters';
import { PACKED_FROM } from './packed-from';

/** Few enough that other writers, such as a saved setting, hardly wait. */
const MINUTES_PER_TRANSACTION = 50_000;

const writePack = rowWriter(packedMinutes);

/**
 * Packs the metrics that have changed, from a midnight on, and drops earlier packs. If it is cut off, the next call
 * goes on from there. The caller holds the data lock.
 */
export function refreshPacks(store: Store, from: Instant, onProgress?: (done: number, total: number) => void): void {
  movePacksTo(store, from);
  const changes = store.select().from(pendingChanges).where(eq(pendingChanges.subject, 'minutes')).all();
  const drop = store.$client.prepare('delete from packed_minutes where cluster_id = ? and day_start >= ?');
  const settle = store.$client.prepare("delete from pending_changes where subject = 'minutes' and id = ?");
  let done = 0;
  while (done < changes.length) {
    inTransaction(store, () => {
      for (let minutes = 0, next; minutes < MINUTES_PER_TRANSACTION && (next = changes[done]); done += 1) {
        const start = Math.max(from, floorTo(next.since, DAY));
        drop.run(next.id, start);
        minutes += 1 + packCluster(store, next.id, start);
        settle.run(next.id);
      }
    });
    onProgress?.(done, changes.length);
  }
}

/** Where the packs are to start earlier than they do, every cluster counts as changed. */
function movePacksTo(store: Store, from: Instant): void {
  const packedFrom = readSetting(store, PACKED_FROM);
  if (packedFrom === from) return;
  inTransaction(store, () => {
    if (packedFrom === null || from < packedFrom)
      store.$client.exec(`replace into pending_changes select 'minutes', id, 0 from (${MEASURED_CLUSTER_IDS})`);
    store.delete(packedMinutes).where(lt(packedMinutes.dayStart, from)).run();
    saveSetting(store, PACKED_FROM, from);
  });
}

/** Returns the number of minutes packed. */
function packCluster(store: Store, clusterId: string, start: Instant): number {
  let minutes = 0;
  for (const workspaceId of readWorkspacesMeasuring(store, clusterId)) {
    const records = readClusterMinutes(store, { workspaceId, clusterId }, { start, end: Number.MAX_SAFE_INTEGER });
    for (const [dayStart, ofDay] of groupBy(records, ({ minute }) => floorTo(minute, DAY))) {
      const { nodeTypes, figures } = packMinutes(ofDay);
      writePack(store, { clusterId, workspaceId, dayStart, nodeTypes, figures: Buffer.from(figures.buffer) });
    }
    minutes += records.length;
  }
  return minutes;
}
