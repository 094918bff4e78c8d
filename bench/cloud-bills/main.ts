// Measures the import of a generated bill beside bare parsers: `npm run bench:cloud-bills -- [ROWS]`.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { formatNumber } from '@/lib/base/format';
import { writeBill } from './write-bill';

const ROWS = Number(process.argv[2] ?? 10_000_000);
/** It would take many minutes over all of them. */
const ROWS_FOR_LIBRARY = Math.min(ROWS, 200_000);
const TARGETS = { megabytes: 500, shareOfBareRate: 0.5 };
const USAGE = `data:text/javascript,process.on('exit', () => console.log(JSON.stringify(process.resourceUsage())))`;

const folder = mkdtempSync(join(tmpdir(), 'brickwatch-'));
const env = { ...process.env, BRICKWATCH_DATA_DIR: join(folder, 'data') };
const node = async (...args: string[]): Promise<string> =>
  (await promisify(execFile)(process.execPath, args, { env })).stdout;

/** By processor time, which other work on the machine hardly changes. */
async function measure(label: string, rows: number, ...args: string[]): Promise<{ rate: number; megabytes: number }> {
  const lastLine = (await node('--import', USAGE, ...args)).trim().split('\n').at(-1);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(lastLine ?? '') as NodeJS.ResourceUsage;
  const [seconds, megabytes] = [(userCPUTime + systemCPUTime) / 1e6, Math.round((maxRSS * 1024) / 1e6)];
  const rate = rows / seconds;
  console.log(
    `${label}: ${formatNumber(rows)} rows, ${seconds.toFixed(1)} s, ${formatNumber(rate)} rows/s, ${megabytes} MB`,
  );
  return { rate, megabytes };
}

try {
  const [bill, start] = [join(folder, 'bill.csv.gz'), join(folder, 'short.csv.gz')];
  const expected = await writeBill(bill, ROWS);
  await writeBill(start, ROWS_FOR_LIBRARY);
  const bare = ['--import', 'tsx', 'bench/cloud-bills/bare-parser.ts'];
  await measure('csv-parse alone', ROWS_FOR_LIBRARY, ...bare, 'csv-parse', start);
  // Side by side, so that both meet the same load.
  const [splitter, { rate, megabytes }] = await Promise.all([
    measure('Our splitter alone', ROWS, ...bare, 'splitter', bill),
    measure('Import', ROWS, 'bin/brickwatch.js', 'import', bill),
  ]);

  const { bills } = JSON.parse(await node('bin/brickwatch.js', 'cloud-bills', '--json')) as {
    bills: (typeof expected)[];
  };
  const isRight = bills[0]?.total === expected.total / 1e6 && bills[0].workloads === expected.workloads / 1e6;
  console.log(
    `The import has ${(rate / splitter.rate).toFixed(2)} of the splitter's rate. Its sums are ${isRight ? 'right' : 'WRONG'}.`,
  );
  if (!isRight || megabytes >= TARGETS.megabytes || rate < TARGETS.shareOfBareRate * splitter.rate)
    process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
