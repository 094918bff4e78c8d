// Measures the forecast and the search for unusual days. docs/evidence.md has the method and the figures.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openStore } from '@/db/access/open-store';
import { readDailyCost } from '@/db/cost/period-spend';
import { printTable } from '@/jobs/cli/print';
import { importPaths } from '@/jobs/import/import-paths';
import { formatNumber, formatPercent, formatShare } from '@/lib/base/format';
import type { DailyCost } from '@/lib/cost/forecast/daily-cost';
import { DETECTORS, scoreDetector } from './detector-scores';
import { scoreForecasts, type Trials } from './forecast-scores';
import { seededSeries, withSpikes, type Series } from './series';
import { SHAPE_NAMES, shapedSeries } from './shapes';

const LEGACY_FILE = '../shared/data/usage/legacy-billable-usage.csv';
const SEEDS = 200;
/** The method's constants were chosen on these, which the published figures leave out. */
const FIRST_TUNING_SEED = 10_000;
const SEEDS_OF_A_SHAPE = 40;
const GROWN = { least: 366, most: Infinity };
const YOUNG = { least: 14, most: 60 };
const ANY_AGE = { least: 29, most: Infinity };

const firstSeed = process.argv.includes('--tuning-seeds') ? FIRST_TUNING_SEED : 0;
const seeds = (count: number): number[] => Array.from({ length: count }, (_, index) => firstSeed + index);

const seeded = seeds(SEEDS).map(seededSeries);
const forecastSets: (Trials & { name: string })[] = [
  ...SHAPE_NAMES.map((name) => ({
    name,
    all: seeds(SEEDS_OF_A_SHAPE).map((seed) => shapedSeries(name, seed)),
    history: name === 'Young' ? YOUNG : GROWN,
  })),
  { name: 'Mixed', all: seeded.slice(0, SEEDS_OF_A_SHAPE).map(({ days }) => days), history: ANY_AGE },
];
const sets: { name: string; spiked: Series[] }[] = [{ name: `${SEEDS} mixed years`, spiked: seeded }];
if (existsSync(LEGACY_FILE)) {
  const days = await importedDays(LEGACY_FILE);
  forecastSets.push({ name: 'Legacy usage file', all: [days], history: ANY_AGE });
  sets.push({ name: 'Legacy usage file', spiked: [withSpikes(days)] });
} else {
  console.log(`Skipped the legacy usage file: ${LEGACY_FILE} is absent.\n`);
}

printTable(
  [
    { title: 'To the end of the', cell: ({ length }) => length },
    { title: 'Series', cell: ({ name }) => name },
    { title: 'Forecasts', cell: ({ count }) => formatNumber(count), alignRight: true },
    { title: 'Error', cell: ({ error }) => formatShare(error), alignRight: true },
    { title: 'Run rate', cell: ({ runRateError }) => formatShare(runRateError), alignRight: true },
    { title: 'Last 4 weeks', cell: ({ trailingError }) => formatShare(trailingError), alignRight: true },
    { title: 'Within range', cell: ({ inRange }) => formatPercent(inRange), alignRight: true },
    { title: 'Width of range', cell: ({ rangeWidth }) => formatPercent(rangeWidth), alignRight: true },
  ],
  (['month', 'quarter', 'year'] as const).flatMap((length) =>
    forecastSets.map((set) => ({ length, name: set.name, ...scoreForecasts(set, length) })),
  ),
);
console.log();
printTable(
  [
    { title: 'Series', cell: ({ name }) => name },
    { title: 'Method', cell: ({ method }) => method },
    { title: 'Spikes found', cell: ({ found }) => formatPercent(found), alignRight: true },
    {
      title: 'False alarms a year',
      cell: ({ falseAlarmsAYear }) => formatNumber(falseAlarmsAYear, 1),
      alignRight: true,
    },
  ],
  sets.flatMap(({ name, spiked }) =>
    Object.entries(DETECTORS).map(([method, detect]) => ({ name, method, ...scoreDetector(spiked, detect) })),
  ),
);

async function importedDays(path: string): Promise<DailyCost> {
  const folder = mkdtempSync(join(tmpdir(), 'brickwatch-forecast-'));
  const store = openStore(folder);
  try {
    await importPaths({ store, clock: Date.now, report: { progress() {}, notice() {} } }, [path]);
    return readDailyCost(store, { from: '2000-01-01', to: '2100-01-01' });
  } finally {
    store.$client.close();
    rmSync(folder, { recursive: true });
  }
}
