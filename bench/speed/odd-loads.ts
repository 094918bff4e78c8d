import { rmSync } from 'node:fs';
import { runCommand } from './command';
import { loadEstate } from './loaded-estate';
import { millisecondsOf } from './measure';
import { oddEstates } from './odd-estates';
import { printResults } from './report';
import { startServer } from './server';

/** Imports each, analyses it again, and opens every page and download once. */
export async function benchOddEstates(scale: number, folder: string): Promise<void> {
  const [loads, sizes] = [[], []] as [Record<string, string | number>[], Record<string, string | number>[]];
  for (const [shape, table] of oddEstates(scale)) {
    const estate = await loadEstate(shape, folder, true);
    const analysis = await runCommand(['analyze'], estate.dataFolder);
    const server = await startServer(estate);
    // Whichever page comes first pays for loading Next.js.
    await server.get('/settings/sizing');
    let slowest = { name: '', ms: 0 };
    for (const [name, path] of server.pages) {
      const ms = await millisecondsOf(() => server.get(path));
      if (ms > slowest.ms) slowest = { name, ms };
    }
    for (const path of server.downloads.values()) await server.get(path);
    loads.push({
      Estate: shape.name,
      'Import s': estate.firstLoad.seconds,
      'Import MB': estate.firstLoad.peakMegabytes,
      'Analysis s': analysis.seconds,
      'Analysis MB': analysis.peakMegabytes,
      'Server MB': await server.stop(),
      'Slowest page': slowest.name,
      'Its ms': slowest.ms,
    });
    const rows = estate.files.rowsByTable[table] ?? NaN;
    sizes.push({
      Estate: shape.name,
      Table: table,
      Rows: rows,
      'Store MB': estate.storeBytes / 1e6,
      'Bytes a row': estate.storeBytes / rows,
    });
    rmSync(estate.home, { recursive: true });
  }
  printResults('Estates that are large in one way', loads);
  printResults('Their whole stores, for each row of their main table', sizes);
}
