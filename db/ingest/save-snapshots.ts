import { and, eq, inArray, lt, max } from 'drizzle-orm';
import type { Instant } from '@/lib/base/time';
import type { TableDescription } from '@/lib/ingest/databricks/describe-tables';
import type { LiveSettingsRecord } from '@/lib/model/activity-records';
import { SYNCED } from '@/lib/model/records';
import { liveSettings, tableCommits, tableDetails } from '../schema/activity';
import { inTransaction, type Store } from '../store';
import { recountTotals } from './record-totals';
import { RecordWriter } from './record-writer';

const synced = eq(liveSettings.loadId, SYNCED);

/** Each takes the place of the snapshot before it. */
export function saveLiveSettings(store: Store, records: LiveSettingsRecord[]): void {
  inTransaction(store, () => {
    for (const { resource, id, workspaceId } of records) {
      const same = [
        eq(liveSettings.resource, resource),
        eq(liveSettings.id, id),
        eq(liveSettings.workspaceId, workspaceId),
      ];
      store
        .delete(liveSettings)
        .where(and(synced, ...same))
        .run();
    }
    new RecordWriter(store, SYNCED).write('liveSettings', records);
  });
}

export function dropLiveSettingsBefore(store: Store, time: Instant): void {
  store
    .delete(liveSettings)
    .where(and(synced, lt(liveSettings.readAt, time)))
    .run();
  recountTotals(store, 'liveSettings');
}

export function pipelineReadAt(store: Store, id: string): Instant | null {
  const own = and(eq(liveSettings.resource, 'pipeline'), eq(liveSettings.id, id));
  return (
    store
      .select({ at: max(liveSettings.readAt) })
      .from(liveSettings)
      .where(own)
      .get()?.at ?? null
  );
}

/** Takes the place of the table's last description. Earlier upkeep stays, since a busy table's history is cut short. */
export function saveTable(store: Store, { detail, commits }: TableDescription): void {
  inTransaction(store, () => {
    store.delete(tableDetails).where(detailOf(detail.tableName)).run();
    const routine = inArray(tableCommits.kind, ['write', 'auto-compact', 'other']);
    store
      .delete(tableCommits)
      .where(and(commitsOf(detail.tableName), routine))
      .run();
    const writer = new RecordWriter(store, SYNCED);
    writer.write('tableDetails', [detail]);
    writer.write('tableCommits', commits);
  });
}

/** When each table was last described through this workspace. */
export function readDescribedTables(store: Store, origin: string): Map<string, Instant> {
  const rows = store.select().from(tableDetails).where(eq(tableDetails.origin, origin)).all();
  return new Map(rows.map((row) => [row.tableName, row.readAt ?? 0]));
}

export function forgetTables(store: Store, names: string[]): void {
  inTransaction(store, () => {
    for (const name of names) {
      store.delete(tableDetails).where(detailOf(name)).run();
      store.delete(tableCommits).where(commitsOf(name)).run();
    }
    recountTotals(store, 'tableDetails');
    recountTotals(store, 'tableCommits');
  });
}

function detailOf(name: string) {
  return and(eq(tableDetails.tableName, name), eq(tableDetails.loadId, SYNCED));
}

function commitsOf(name: string) {
  return and(eq(tableCommits.tableName, name), eq(tableCommits.loadId, SYNCED));
}
