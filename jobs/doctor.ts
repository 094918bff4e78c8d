import { openStore } from '@/db/access/open-store';
import { assertWritable } from '@/db/ingest/sync-status';
import { hasSyncedAllRows } from '@/db/ingest/unread-history';
import { readSetting } from '@/db/settings';
import { checkEveryPage } from '@/db/store-damage';
import { explainStoreFailure } from '@/db/store-failure';
import { checkMail } from '@/lib/alerts/mail/mail-check';
import { runCheck, type Check } from '@/lib/base/check';
import { formatCount } from '@/lib/base/format';
import { dataFolder, type Environment } from '@/lib/base/settings/paths';
import {
  readAdminEmail,
  readPort,
  readPublicUrl,
  readSchedule,
  SYNC_SCHEDULE,
} from '@/lib/base/settings/server-settings';
import { checkConnection } from '@/lib/ingest/databricks/connection-checks';
import { locateConnections, type Connection } from '@/lib/ingest/databricks/connections';
import { sumsHistory } from '@/lib/ingest/databricks/history-setting';
import { readPatience } from '@/lib/ingest/databricks/patience';
import { UPKEEP_SCHEMAS } from '@/lib/ingest/databricks/schemas';
import type { JobContext } from './run-job';

/** Checks the whole set-up. It takes no store and no lock, so that it also works when those are the fault. */
export async function doctor(env: Environment, context: Omit<JobContext, 'store'>): Promise<Check[]> {
  const settings = await runCheck('Server settings', () => serverSettings(env));
  context.report.progress('Reading every page of the store');
  const store = await checkStore(env);
  return [settings, store.check, ...(await checkDatabricks(env, store, context)), await checkMail(env)];
}

function serverSettings(env: Environment): string {
  readPort(env);
  readAdminEmail(env);
  const url = readPublicUrl(env);
  const schedule = readSchedule(env, SYNC_SCHEDULE.setting, SYNC_SCHEDULE.fallback);
  const syncs = schedule ? `Syncs on the schedule "${schedule.getPattern()}", in UTC.` : 'Scheduled syncs are off.';
  return url ? `Served at ${url}. ${syncs}` : syncs;
}

/** Also gives the schemas that an admin has listed in it, and whether it has the bill's history. */
async function checkStore(env: Environment): Promise<{ check: Check; schemas: string[]; hasHistory: boolean }> {
  let schemas: string[] = [];
  let hasHistory = false;
  const check = await runCheck('Store', () => {
    const store = openStore(dataFolder(env));
    try {
      checkEveryPage(store.$client);
      assertWritable(store);
      schemas = readSetting(store, UPKEEP_SCHEMAS);
      hasHistory = hasSyncedAllRows(store);
      return `${dataFolder(env)} can be written, and every page of its store is sound.`;
    } catch (error) {
      throw explainStoreFailure(error, dataFolder(env));
    } finally {
      store.$client.close();
    }
  });
  return { check, schemas, hasHistory };
}

async function checkDatabricks(
  env: Environment,
  { schemas, hasHistory }: { schemas: string[]; hasHistory: boolean },
  { clock, report }: Omit<JobContext, 'store'>,
): Promise<Check[]> {
  let connections: Connection[] = [];
  const settings = await runCheck('Databricks settings', async () => {
    readPatience(env);
    sumsHistory(env);
    connections = await locateConnections(env, { clock });
    return `${formatCount(connections.length, 'connection')}.`;
  });
  const checks = [settings];
  for (const connection of connections) {
    report.progress(`Connecting to ${connection.name}`);
    const onWait = (reason: string): void => report.progress(reason);
    const history = hasHistory ? 'stored' : sumsHistory(env) ? 'summed' : 'detailed';
    checks.push(
      ...(await checkConnection(connection, schemas, { patience: readPatience(env), clock, onWait, history })),
    );
  }
  return checks;
}
