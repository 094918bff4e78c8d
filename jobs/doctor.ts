import { openStore } from '@/db/access/open-store';
import { assertWritable } from '@/db/ingest/sync-status';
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
import { readConnections } from '@/lib/ingest/databricks/connections';
import { readPatience } from '@/lib/ingest/databricks/patience';
import { UPKEEP_SCHEMAS } from '@/lib/ingest/databricks/schemas';
import type { JobContext } from './run-job';

/** Checks the whole set-up. It takes no store and no lock, so that it also works when those are the fault. */
export async function doctor(env: Environment, context: Omit<JobContext, 'store'>): Promise<Check[]> {
  const settings = await runCheck('Server settings', () => serverSettings(env));
  context.report.progress('Reading every page of the store');
  const store = await checkStore(env);
  return [settings, store.check, ...(await checkDatabricks(env, store.schemas, context)), await checkMail(env)];
}

function serverSettings(env: Environment): string {
  readPort(env);
  readAdminEmail(env);
  const url = readPublicUrl(env);
  const schedule = readSchedule(env, SYNC_SCHEDULE.setting, SYNC_SCHEDULE.fallback);
  const syncs = schedule ? `Syncs on the schedule "${schedule.getPattern()}", in UTC.` : 'Scheduled syncs are off.';
  return url ? `Served at ${url}. ${syncs}` : syncs;
}

/** Also gives the schemas that an admin has listed in it. */
async function checkStore(env: Environment): Promise<{ check: Check; schemas: string[] }> {
  let schemas: string[] = [];
  const check = await runCheck('Store', () => {
    const store = openStore(dataFolder(env));
    try {
      checkEveryPage(store.$client);
      assertWritable(store);
      schemas = readSetting(store, UPKEEP_SCHEMAS);
      return `${dataFolder(env)} can be written, and every page of its store is sound.`;
    } catch (error) {
      throw explainStoreFailure(error, dataFolder(env));
    } finally {
      store.$client.close();
    }
  });
  return { check, schemas };
}

async function checkDatabricks(
  env: Environment,
  schemas: string[],
  { clock, report }: Omit<JobContext, 'store'>,
): Promise<Check[]> {
  const settings = await runCheck('Databricks settings', () => {
    readPatience(env);
    return `${formatCount(readConnections(env).length, 'connection')}.`;
  });
  const checks = [settings];
  for (const connection of settings.status === 'ok' ? readConnections(env) : []) {
    report.progress(`Connecting to ${connection.name}`);
    const onWait = (reason: string): void => report.progress(reason);
    checks.push(...(await checkConnection(connection, schemas, { patience: readPatience(env), clock, onWait })));
  }
  return checks;
}
