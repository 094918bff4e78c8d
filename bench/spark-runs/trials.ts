// Up to five trials from each of six sizes, for each job.
import { openStore } from '@/db/access/open-store';
import type { Store } from '@/db/store';
import { listTunableJobs, readTuning } from '@/db/workloads/tunings';
import { loadRows } from '@/jobs/import/load-rows';
import { groupBy, sum } from '@/lib/base/collections';
import { DAY, HOUR } from '@/lib/base/time';
import type { Shape } from '@/lib/model/shape';
import type { Caution } from '@/lib/sizing/trials/next-trial';
import { closeOfDay, FIRST_DAY, joinTables, PRICES_AND_NODES, rowsOfRun, ScratchAccount, type Tables } from './account';
import { bestSaving, nearest, type RealRun } from './runs';

const STARTS: [nodeType: string, workers: number][] = [
  ['m4.2xlarge', 12],
  ['r4.2xlarge', 12],
  ['r4.xlarge', 16],
  ['m4.xlarge', 16],
  ['c4.2xlarge', 12],
  ['m4.2xlarge', 6],
];
export const MOST_TRIALS = 5;
const FEWEST_WORKERS = 4;

export interface Search {
  start: RealRun;
  /** Every measured size of its job. */
  sizes: RealRun[];
  trials: RealRun[];
}

export interface TrialScore {
  saving: number;
  trials: number;
  badShare: number;
}

/** Takes the runs of a round, and gives the next size of each search that has one, by its place. */
type Tuner = (tables: Tables) => Promise<Map<number, Shape>>;

export function newSearches(runs: RealRun[]): Search[] {
  return [...groupBy(runs, ({ job }) => job).values()].flatMap((sizes) =>
    STARTS.map(([type, count]) => ({
      start: sizes.find(({ nodeType, workers }) => nodeType === type && workers === count) as RealRun,
      sizes,
      trials: [],
    })),
  );
}

export function scoreOfSearches(searches: Search[]): TrialScore {
  const bad = searches.flatMap(({ start, trials }) =>
    trials.map(({ seconds }) => (seconds ?? Infinity) > 2 * (start.seconds ?? 0)),
  );
  return {
    saving: sum(searches, ({ start, trials }) => bestSaving(start, trials)) / searches.length,
    trials: bad.length,
    badShare: bad.filter(Boolean).length / (bad.length || 1),
  };
}

/** Through `import` and `tune`, or with other parameters through the code behind them. */
export async function searchByProduct(runs: RealRun[], caution?: Caution): Promise<Search[]> {
  const account = new ScratchAccount();
  const store = caution && openStore(account.folder);
  try {
    return await search(newSearches(runs), store ? inProcess(store, caution) : byCommands(account));
  } finally {
    store?.$client.close();
    account.remove();
  }
}

/** Each size runs three times on one day. */
async function search(searches: Search[], tuner: Tuner): Promise<Search[]> {
  for (let round = 0; round < MOST_TRIALS; round++) {
    const day = FIRST_DAY + round * DAY;
    const rows = searches.flatMap(({ start, trials }, place) => {
      const size = round === 0 ? start : trials[round - 1];
      return size ? [0, 8, 16].map((hour) => rowsOfRun(place + 1, size, day + hour * HOUR, start.seconds ?? 0)) : [];
    });
    for (const [place, { workerNodeType, maxWorkers }] of await tuner(
      joinTables([PRICES_AND_NODES, closeOfDay(day), ...rows]),
    )) {
      const { sizes, trials } = searches[place] as Search;
      const ofType = sizes.filter(({ nodeType }) => nodeType === workerNodeType);
      if (trials.length === round) trials.push(nearest(ofType, ({ workers }) => Math.abs(workers - maxWorkers)));
    }
  }
  return searches;
}

function byCommands(account: ScratchAccount): Tuner {
  return async (tables) => {
    account.import(tables);
    const { jobs } = JSON.parse(account.run('tune', '--min-workers', String(FEWEST_WORKERS), '--json')) as {
      jobs: { workload: { id: string }; next: Shape | null }[];
    };
    return new Map(jobs.flatMap(({ workload, next }) => (next ? [[Number(workload.id) - 1, next]] : [])));
  };
}

function inProcess(store: Store, caution: Caution): Tuner {
  return async (tables) => {
    await loadRows(
      { store, clock: () => FIRST_DAY + 30 * DAY, report: { progress: () => {}, notice: () => {} } },
      'runs',
      tables,
    );
    const jobs = listTunableJobs(store).flatMap(
      (key) => readTuning(store, key, { minWorkers: FEWEST_WORKERS }, caution) ?? [],
    );
    return new Map(jobs.flatMap(({ subject, next }) => (next ? [[Number(subject.ref.id) - 1, next.shape]] : [])));
  };
}
