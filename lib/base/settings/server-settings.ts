import { Cron } from 'croner';
import { z } from 'zod';
import { parseEmailAddress } from '../email-address';
import { messageOf, UserError } from '../errors';
import type { Environment } from './paths';
import type { StoredSetting } from './stored-setting';

export const DEFAULT_PORT = 3000;

/** Where the server last listened, so that commands can print links to it. */
export const SERVED_AT: StoredSetting<string | null> = {
  key: 'served-at',
  schema: z.string().nullable(),
  fallback: null,
};

/** Null when the text is not a port. With 0, the system picks a free one. */
export function parsePort(text: string): number | null {
  return /^\d{1,5}$/.test(text) && Number(text) <= 65_535 ? Number(text) : null;
}

export function readPort(env: Environment): number | null {
  const text = env.PORT?.trim();
  if (!text) return null;
  const port = parsePort(text);
  if (port === null) throw new UserError(`PORT is "${text}". Set it to a number up to 65535, such as 3000.`);
  return port;
}

/** The origin in BRICKWATCH_URL, or null when it is not set. A blank one would send people to the wrong address. */
export function readPublicUrl(env: Environment): string | null {
  if (env.BRICKWATCH_URL === undefined) return null;
  const text = env.BRICKWATCH_URL.trim();
  const refuse = (fault: string): never => {
    throw new UserError(
      `BRICKWATCH_URL ${fault}. Set it to the address that people open, such as https://brickwatch.example.com, or remove the setting.`,
    );
  };
  if (text === '') return refuse('is blank');
  const url = URL.parse(text);
  if (!url || !['http:', 'https:'].includes(url.protocol)) return refuse('is not an http or https address');
  if (url.href !== `${url.origin}/`)
    return refuse('has more than a host and a port, and Brickwatch needs a host of its own');
  return url.origin;
}

/** Where links in the terminal and in emails lead. */
export function linkOrigin(env: Environment, servedAt: string | null): string {
  const url = new URL(servedAt ?? `http://localhost:${DEFAULT_PORT}`);
  const port = readPort(env);
  if (port) url.port = String(port);
  return readPublicUrl(env) ?? url.origin;
}

export function readAdminEmail(env: Environment): string | null {
  const text = env.BRICKWATCH_ADMIN_EMAIL?.trim();
  if (!text) return null;
  const address = parseEmailAddress(text);
  if (!address)
    throw new UserError(`BRICKWATCH_ADMIN_EMAIL is "${text}". Set it to one address, such as finops@example.com.`);
  return address;
}

/** A schedule in UTC, from a setting that holds a cron pattern. Null when it is `off`. */
export function readSchedule(env: Environment, setting: string, fallback: string): Cron | null {
  const pattern = env[setting]?.trim() || fallback;
  if (pattern.toLowerCase() === 'off') return null;
  try {
    const schedule = new Cron(pattern, { timezone: 'UTC', protect: true });
    if (schedule.nextRun() === null) throw new Error('it never comes due');
    return schedule;
  } catch (error) {
    throw new UserError(
      `${setting} is "${pattern}": ${messageOf(error).replace(/^CronPattern: |\.$/g, '')}. Set it to a cron pattern such as "${fallback}", or to "off".`,
    );
  }
}

/** Databricks' system tables lag by hours, and each sync wakes a warehouse: more often costs more and shows little. */
export const ALERTS_SCHEDULE = { setting: 'BRICKWATCH_ALERTS_CRON', fallback: '5-59/15 * * * *' };
export const SYNC_SCHEDULE = { setting: 'BRICKWATCH_SYNC_CRON', fallback: '0 */6 * * *' };

/** What the server tells its pages, which are bundled apart from it. */
export interface Serving {
  /** With `untilData`, the pages turn to the user's own store as soon as it holds anything. */
  demo: { folder: string; untilData: boolean } | null;
}

export function handOverServing(env: Environment, serving: Serving): void {
  env.BRICKWATCH_SERVING = JSON.stringify(serving);
}

export function readServing(env: Environment): Serving {
  return env.BRICKWATCH_SERVING ? (JSON.parse(env.BRICKWATCH_SERVING) as Serving) : { demo: null };
}
