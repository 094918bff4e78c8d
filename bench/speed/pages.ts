import { imitateLoad, type LoadedEstate } from './loaded-estate';
import { median, millisecondsOf, type Peaks } from './measure';
import { benchOtherRequests } from './other-requests';
import { printResults } from './report';
import { startServer, type Server } from './server';

const VIEWS = 3;

/** The two servers take turns, so that both meet the same load on the machine. */
export async function benchPages(usual: LoadedEstate, large: LoadedEstate): Promise<Peaks> {
  const [onUsual, onLarge] = [await startServer(usual), await startServer(large)];
  const rows = [];
  for (const [name, path] of onLarge.pages) {
    // The first request for a page loads its code, on any estate.
    const coldMs = await millisecondsOf(() => onLarge.get(path));
    await onUsual.get(onUsual.pages.get(name) as string);
    const [usualTimes, largeTimes]: [number[], number[]] = [[], []];
    while (usualTimes.length < VIEWS) {
      usualTimes.push(await timeFirstView(usual, onUsual, name));
      largeTimes.push(await timeFirstView(large, onLarge, name));
    }
    rows.push({
      Page: name,
      Usual: median(usualTimes),
      Large: median(largeTimes),
      Ratio: median(largeTimes) / median(usualTimes),
      'Large, after a start': coldMs,
      'Large, again': await millisecondsOf(() => onLarge.get(path)),
    });
  }
  printResults(`The first view after a load, in milliseconds: the median of ${VIEWS}`, rows);
  const slowest = rows.reduce((most, row) => (row.Large > most.Large ? row : most)).Page;
  const usualPeak = await onUsual.stop();
  await benchOtherRequests(
    large,
    onLarge,
    new Map([[slowest, onLarge.pages.get(slowest) as string], ...onLarge.downloads]),
  );
  return { 'Server, Usual': usualPeak, 'Server, Large': await onLarge.stop() };
}

function timeFirstView(estate: LoadedEstate, server: Server, page: string): Promise<number> {
  imitateLoad(estate);
  return millisecondsOf(() => server.get(server.pages.get(page) as string));
}
