import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { checkPagesAreBuilt } from '@/jobs/server/pages';
import { benchCostQueries } from './cost-queries';
import { benchEstate, SIZES } from './estate';
import { reportFirstLoads } from './first-load';
import { benchLoadRates } from './load-rates';
import { loadEstate } from './loaded-estate';
import { bundleTasks, type Peaks } from './measure';
import { benchOddEstates } from './odd-loads';
import { benchOtherJobs } from './other-jobs';
import { benchPages } from './pages';
import { printResults } from './report';
import { benchReportCommands } from './report-commands';
import { benchFirstSyncs, benchRoutineSync } from './syncs';
import { benchUpgrade } from './upgrade';

const ON_BOTH_ESTATES = ['load', 'queries', 'pages', 'commands', 'next-day', 'jobs'];
const PARTS = [...ON_BOTH_ESTATES, 'first-sync', 'rates', 'odd', 'upgrade'];

const options = new Command('npm run bench --')
  .description('Measures Brickwatch on seeded estates, each figure beside a baseline. See docs/evidence.md.')
  .option('--scale <share>', 'shrinks every estate, such as 0.1', toScale, 1)
  .addOption(new Option('--parts <names...>', 'what to measure').choices(PARTS).default(PARTS, 'all'))
  .option('--keep <folder>', 'keeps files and stores there, and uses them again unless "load" is measured')
  .option('--released <folder>', 'a built copy of the last release, for "upgrade" and to compare "rates" with')
  .addHelpText('after', '\nExample:\n  npm run bench -- --scale 0.1 --parts load queries')
  .parse()
  .opts<{ scale: number; parts: string[]; keep?: string; released?: string }>();

function toScale(text: string): number {
  if (Number(text) >= 0.02) return Number(text);
  throw new InvalidArgumentError('Give a number from 0.02 up.');
}

const wants = (part: string): boolean => options.parts.includes(part);
if (wants('pages') || wants('odd')) checkPagesAreBuilt();
const folder = options.keep ? resolve(options.keep) : mkdtempSync(join(tmpdir(), 'brickwatch-bench-'));
const scratch = [await bundleTasks(), ...(options.keep ? [] : [folder])];
process.once('SIGINT', () => process.exit(1));
process.once('exit', () => scratch.forEach((path) => rmSync(path, { recursive: true, force: true })));

const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 1e9)} GB`;
console.log(`${machine}, Node ${process.version}, load average ${loadavg()[0]?.toFixed(1)}, scale ${options.scale}.`);
const estateOf = (name: keyof typeof SIZES) => benchEstate(name, Math.round(SIZES[name] * options.scale));
const peaks: Peaks = {};

if (ON_BOTH_ESTATES.some(wants)) {
  const usual = await loadEstate(estateOf('Usual'), folder, wants('load'));
  const large = await loadEstate(estateOf('Large'), folder, wants('load'));
  if (wants('load')) Object.assign(peaks, reportFirstLoads(usual, large));
  if (wants('queries')) Object.assign(peaks, await benchCostQueries(large));
  if (wants('pages')) Object.assign(peaks, await benchPages(usual, large));
  if (wants('commands')) Object.assign(peaks, await benchReportCommands(usual, large));
  for (const estate of wants('next-day') ? [usual, large] : []) Object.assign(peaks, await benchRoutineSync(estate));
  if (wants('jobs')) Object.assign(peaks, await benchOtherJobs(large));
}
if (wants('first-sync'))
  Object.assign(peaks, await benchFirstSyncs(await loadEstate(estateOf('Usual'), folder, false)));
if (wants('rates')) await benchLoadRates(estateOf('Usual'), folder, options.released);
if (wants('odd')) await benchOddEstates(options.scale, folder);
if (wants('upgrade') && !options.released) console.log('\nThe upgrade is skipped: it needs --released.');
if (wants('upgrade') && options.released)
  Object.assign(peaks, await benchUpgrade(options.released, options.scale, folder));
printResults(
  'Peak resident memory',
  Object.entries(peaks).map(([work, megabytes]) => ({ Work: work, MB: megabytes })),
);
