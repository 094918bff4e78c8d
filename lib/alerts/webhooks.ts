import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { UserError } from '@/lib/base/errors';
import { parseJson } from '@/lib/base/json';
import { isLoopback } from '@/lib/base/network/loopback';
import { exchange, type Reply } from '@/lib/base/network/exchange';
import { readNetwork } from '@/lib/base/network/network';
import { dataFolder, type Environment } from '@/lib/base/settings/paths';
import { SendFailure } from './mail/send-letter';
import type { Addressee } from './message';

const SERVICE_NAMES = { slack: 'Slack', teams: 'Teams' };
const FILE_NAME = 'webhooks.json';
const OTHERS_MAY_READ = 0o077;

const schema = z.array(
  z.strictObject({
    service: z.enum(['slack', 'teams']),
    url: z.string().refine((text) => {
      const url = URL.parse(text);
      return url !== null && (url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url)));
    }),
    team: z.string().min(1).optional(),
  }),
);

export interface Webhook extends Addressee {
  /** A secret: whoever has it can post to the channel. */
  url: string;
  /** It gets this team's digest, or without one the weekly review. */
  team?: string;
}

/** Whether there is a mail server or a webhook, usable or not. */
export function canSend(env: Environment): boolean {
  return (
    Boolean(env.SMTP_URL?.trim() || env.BRICKWATCH_WEBHOOKS?.trim()) || existsSync(join(dataFolder(env), FILE_NAME))
  );
}

/** From BRICKWATCH_WEBHOOKS, or else webhooks.json in the data folder. No error repeats any of their text. */
export function readWebhooks(env: Environment, folder: string): Webhook[] {
  const [setting, file] = [env.BRICKWATCH_WEBHOOKS?.trim(), join(folder, FILE_NAME)];
  if (!setting && !existsSync(file)) return [];
  const source = setting ? 'BRICKWATCH_WEBHOOKS' : file;
  const parsed = schema.safeParse(parseJson(setting || readPrivateFile(file)));
  if (!parsed.success) {
    const [place] = parsed.error.issues[0]?.path ?? [];
    throw new UserError(
      `${typeof place === 'number' ? `Entry ${place + 1} of ` : ''}${source} is not valid. Write a JSON list such as [{"service": "slack", "url": "https://…", "team": "analytics"}], where the service is slack or teams.`,
    );
  }
  const webhooks = parsed.data.map(({ service, url, team }) => {
    const recipient = `${SERVICE_NAMES[service]} (${team ? `team ${team}` : 'weekly review'})`;
    return { channel: service, recipient, url, team };
  });
  const twice = webhooks.find(
    ({ recipient }, index) => webhooks.findIndex((one) => one.recipient === recipient) < index,
  );
  if (twice) throw new UserError(`${source} has two entries for ${twice.recipient}. Keep one.`);
  return webhooks;
}

function readPrivateFile(file: string): string {
  if (process.platform !== 'win32' && statSync(file).mode & OTHERS_MAY_READ) {
    throw new UserError(`Other users can read ${file}, which holds secrets. Run: chmod 600 "${file}"`);
  }
  try {
    return readFileSync(file, 'utf8');
  } catch {
    throw new UserError(`Cannot read ${file}. Give it to the user that runs Brickwatch.`);
  }
}

const TIMEOUT_MS = 15_000;

/** A failure gives only a status or a code, since other words of the service or of Node may hold the address. */
export async function postWebhook({ url, recipient }: Webhook, card: object, env: Environment): Promise<void> {
  const failure = (reason: string): SendFailure =>
    new SendFailure(`The webhook of ${recipient} ${reason}. Check that it still exists.`, 'message');
  const post = async (): Promise<Reply> =>
    exchange(readNetwork(env), new URL(url), {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'user-agent': 'brickwatch' },
      body: JSON.stringify(card),
      timeoutMs: TIMEOUT_MS,
    });
  const { status } = await post().catch((error: NodeJS.ErrnoException) => {
    // Those of the proxy and of the settings name at most the host.
    if (!(error instanceof UserError)) throw failure(`cannot be reached (${error.code ?? error.name})`);
    throw new SendFailure(`The webhook of ${recipient} was not posted. ${error.message}`, 'message');
  });
  if (status < 200 || status >= 300) throw failure(`answered with HTTP ${status}`);
}

export function tryWebhooks(env: Environment, folder: string): { webhooks: Webhook[]; webhookError: string | null } {
  try {
    return { webhooks: readWebhooks(env, folder), webhookError: null };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { webhooks: [], webhookError: error.message };
  }
}
