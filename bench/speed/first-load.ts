import { loadavg } from 'node:os';
import { sum } from '@/lib/base/collections';
import type { LoadedEstate } from './loaded-estate';
import type { Peaks } from './measure';
import { printResults } from './report';

export function reportFirstLoads(usual: LoadedEstate, large: LoadedEstate): Peaks {
  printResults(
    'Rows',
    Object.keys(large.files.rowsByTable).map((table) => ({
      Table: table,
      Usual: usual.files.rowsByTable[table] ?? 0,
      Large: large.files.rowsByTable[table] ?? 0,
    })),
  );
  printResults(
    `First load and analysis, from CSV files (load average now ${loadavg()[1]?.toFixed(1)})`,
    [usual, large].map(({ name, files, firstLoad, storeBytes }) => ({
      Estate: name,
      Rows: sum(Object.values(files.rowsByTable), Number),
      'Import s': firstLoad.load.seconds,
      'With analysis s': firstLoad.seconds,
      'CPU s': firstLoad.cpuSeconds,
      'Store MB': storeBytes / 1e6,
      Result: firstLoad.result.replace(/^.*?\. /, ''),
    })),
  );
  return Object.fromEntries(
    [usual, large].map(({ name, firstLoad }) => [`Import and analysis, ${name}`, firstLoad.peakMegabytes]),
  );
}
