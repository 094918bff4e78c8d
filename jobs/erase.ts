import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { recordEvent } from '@/db/access/audit';
import { eraseAddresses } from '@/db/access/erase-addresses';
import { readSetting } from '@/db/settings';
import { folderOf } from '@/db/store';
import { backupsFolder } from '@/db/store-files';
import { compactStore } from '@/db/store-size';
import { formatCount } from '@/lib/base/format';
import { erasureOf, ERASURES, withStandIns } from '@/lib/model/stand-in';
import { runJob, waitForLock, type JobContext } from './run-job';

/** Takes an address, given in lower case, out of the store for good. Returns the summary, which does not hold it. */
export function erase(context: JobContext, address: string): Promise<string> {
  return runJob('erase', context, async (job) => {
    // Mail is written from the store, and would be queued with the address after the search.
    const release = await waitForLock('alerts', job);
    try {
      return eraseEverywhere(job, address);
    } finally {
      release();
    }
  });
}

function eraseEverywhere({ store, clock, report }: JobContext, address: string): string {
  const earlier = readSetting(store, ERASURES).find((noted) => withStandIns(address, [noted]) !== address);
  const erasure = earlier ?? erasureOf(address, randomBytes(16).toString('hex'));
  const standIn = withStandIns(address, [erasure]);
  report.progress('Searching every table');
  const places = eraseAddresses(store, [erasure], () => {
    if (!earlier) recordEvent(store, { at: clock(), actor: null, action: 'Erased an address', detail: standIn });
  });
  report.progress('Compacting the store');
  compactStore(store);
  const backups = backupsFolder(folderOf(store));
  if (existsSync(backups) && readdirSync(backups).length > 0) {
    report.notice(`Earlier backups still hold the address. Delete those in ${backups}, and any kept elsewhere.`);
  }
  return `Erased the address from ${formatCount(places, 'place')}. It now reads ${standIn}, in later loads too.`;
}
