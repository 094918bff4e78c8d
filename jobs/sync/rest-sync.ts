import { RecordWriter } from '@/db/ingest/record-writer';
import { dropLiveSettingsBefore, pipelineReadAt, saveLiveSettings } from '@/db/ingest/save-snapshots';
import { DAY } from '@/lib/base/time';
import type { Connection } from '@/lib/ingest/databricks/connections';
import type { Patience } from '@/lib/ingest/databricks/patience';
import { RestClient } from '@/lib/ingest/databricks/rest-client';
import { workspaceUrl } from '@/lib/ingest/databricks/settings/workspace-address';
import { WorkspaceReader, type WorkspaceSink } from '@/lib/ingest/databricks/workspace-reader';
import { NO_WORKSPACE, SYNCED } from '@/lib/model/records';
import type { JobContext } from '../run-job';

/** Settings that could not be read again for this long may well have changed. */
const SETTINGS_KEPT_MS = 14 * DAY;

/** Reads the connection's own workspace. Whatever goes wrong there costs a notice, never the sync. */
export async function syncRest(
  { store, clock, report }: JobContext,
  connection: Connection,
  { patience, signal }: { patience: Patience; signal?: AbortSignal },
): Promise<void> {
  const readAt = clock();
  const client = new RestClient(connection, { patience, signal, clock });
  const writer = new RecordWriter(store, SYNCED);
  const sink: WorkspaceSink = {
    saveSettings(records) {
      const snapshot = { origin: workspaceUrl(connection), readAt, workspaceId: client.workspaceId ?? NO_WORKSPACE };
      saveLiveSettings(
        store,
        records.map((record) => ({ ...record, ...snapshot })),
      );
    },
    saveEvents: (kind, records) => void writer.write(kind, records),
    pipelineReadAt: (id) => pipelineReadAt(store, id),
  };
  report.progress('Reading the REST API');
  try {
    const problem = await new WorkspaceReader(client, sink, readAt).read();
    if (problem) report.notice(problem);
  } finally {
    client.close();
  }
  dropLiveSettingsBefore(store, readAt - SETTINGS_KEPT_MS);
}
