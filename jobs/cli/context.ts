import { InvalidArgumentError } from 'commander';
import { openStore } from '@/db/access/open-store';
import { parseEmailAddress } from '@/lib/base/email-address';
import { dataFolder } from '@/lib/base/settings/paths';
import { isDay, type Day } from '@/lib/base/time';
import type { JobContext } from '../run-job';
import { terminalReporter } from './terminal-reporter';

/** Gives a command the store, the real clock and the terminal, and closes the store afterwards. */
export async function withContext<Result>(work: (context: JobContext) => Result | Promise<Result>): Promise<Result> {
  const store = openStore(dataFolder(process.env));
  const report = terminalReporter();
  try {
    return await work({ store, clock: Date.now, report });
  } finally {
    report.finish();
    store.$client.close();
  }
}

export function dayArgument(text: string): Day {
  if (!isDay(text)) throw new InvalidArgumentError('Write a day as YYYY-MM-DD, such as 2026-03-15.');
  return text;
}

export function emailArgument(text: string): string {
  const address = parseEmailAddress(text);
  if (!address) throw new InvalidArgumentError('Write one address, such as analyst@example.com.');
  return address;
}
