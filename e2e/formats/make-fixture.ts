// Writes the fixture of the present format. Those of released formats never change.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { openStore } from '@/db/access/open-store';
import { readMigrations } from '@/db/access/upgrade/migrate';
import { removeMinutesBefore } from '@/db/ingest/remove-minutes';
import { backup } from '@/jobs/backup';
import { erase } from '@/jobs/erase';
import { DAY, floorTo } from '@/lib/base/time';
import { liveIn } from '../fixtures/lived-in-store';
import { fixtureOf, MADE_AT, readingsOf } from './readings';

const folder = mkdtempSync(join(tmpdir(), 'brickwatch-'));
const context = { store: openStore(folder), clock: () => Date.parse(MADE_AT), report: { progress() {}, notice() {} } };
try {
  await liveIn(context);
  await erase(context, 'leaver@example.com');
  // Most of the bytes, and a day of them shows as much as a week.
  removeMinutesBefore(context.store, floorTo(Date.parse(MADE_AT), DAY) - DAY, () => {});
  const format = readMigrations().length;
  const bytes = brotliCompressSync(readFileSync(await backup(context)), {
    params: { [constants.BROTLI_PARAM_QUALITY]: 9 },
  });
  writeFileSync(fixtureOf(format).store, bytes);
  writeFileSync(fixtureOf(format).readings, `${JSON.stringify(readingsOf(context), null, 2)}\n`);
  console.log(`Wrote the fixture of format ${format}: ${Math.round(bytes.length / 1024)} KB.`);
} finally {
  context.store.$client.close();
  rmSync(folder, { recursive: true });
}
