import { setTimeout as sleep } from 'node:timers/promises';
import { imitateLoad, type LoadedEstate } from './loaded-estate';
import { median, millisecondsOf } from './measure';
import { printResults } from './report';
import type { Server } from './server';

const OTHER_PAGE = '/findings';
const LEAST_VIEWS = 20;
const PAUSE_MS = 50;

/** Times an ordinary page while each slow request is made, and alone just before. */
export async function benchOtherRequests(
  estate: LoadedEstate,
  server: Server,
  slow: Map<string, string>,
): Promise<void> {
  const view = async (): Promise<number> => (await sleep(PAUSE_MS), millisecondsOf(() => server.get(OTHER_PAGE)));
  const rows = [];
  for (const [name, path] of slow) {
    const [alone, meanwhile, own]: [number[], number[], number[]] = [[], [], []];
    while (alone.length < LEAST_VIEWS) alone.push(await view());
    while (meanwhile.length < LEAST_VIEWS) {
      imitateLoad(estate);
      await server.get(OTHER_PAGE);
      const before = own.length;
      const made = millisecondsOf(() => server.get(path)).then((ms) => own.push(ms));
      do meanwhile.push(await view());
      while (await Promise.race([made.then(() => false), sleep(0, own.length === before)]));
    }
    rows.push({
      'While making': name,
      'Which takes': median(own),
      Alone: median(alone),
      Meanwhile: median(meanwhile),
      Ratio: median(meanwhile) / median(alone),
      'Longest alone': Math.max(...alone),
      'Longest meanwhile': Math.max(...meanwhile),
    });
  }
  printResults(`${OTHER_PAGE} on ${estate.name}, in milliseconds: the median of at least ${LEAST_VIEWS} views`, rows);
}
