import { readSetting } from '@/db/settings/stored-settings';
import { openStore } from '@/db/store';
import { assertWritable } from '@/db/sync/store-health';
import { readConnections } from '@/lib/databricks/connections';
import { readPatience } from '@/lib/databricks/patience';
import { runCheck, type Check } from '@/lib/doctor/check';
import { checkConnection } from '@/lib/doctor/connection-checks';
import { checkMail } from '@/lib/doctor/mail-check';
import { formatCount } from '@/lib/format/format';
import { dataFolder, type Environment } from '@/lib/settings/paths';
import { readAdminEmail, readPort, readPublicUrl, readSchedule, SYNC_SCHEDULE } from '@/lib/settings/server-settings';
import { UPKEEP_SCHEMAS } from '@/lib/upkeep/schemas';
import type { JobContext } from './run-job';

/** Checks the whole set-up. It takes no store and no lock, so that it also works when those are the fault. */
export async function doctor(env: Environment, context: Omit<JobContext, 'store'>): Promise<Check[]> {
  const settings = await runCheck('Server settings', () => serverSettings(env));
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
      assertWritable(store);
      schemas = readSetting(store, UPKEEP_SCHEMAS);
      return `${dataFolder(env)} can be written.`;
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
