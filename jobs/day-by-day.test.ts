// Whatever an analysis keeps from the loads before it, it must find what one fresh load of the same rows finds.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dayRows } from '@/bench/speed/day-rows';
import { clusterRow, standingRows, type BenchEstate, type TableRow } from '@/bench/speed/estate';
import { writeCsvFiles } from '@/bench/speed/estate-files';
import { workloadsOf, type Habit } from '@/bench/speed/workloads';
import { readStoredAnalysis } from '@/db/findings/stored-analysis';
import { jobReports } from '@/db/schema/analysis';
import { scratchFolder, testContext } from '@/e2e/fixtures/store';
import { daysIn, type Day } from '@/lib/base/time';
import { randomStream, type Random } from '@/lib/demo/simulation/random';
import { importPaths } from './import/import-paths';
import { undoImport } from './import/undo-import';

type Context = ReturnType<typeof testContext>;

const HABITS: Habit[] = [
  { kind: 'classic-job', runsADay: 1, minutes: 14 },
  { kind: 'classic-job', runsADay: 2, minutes: 10, submitted: true },
  { kind: 'serverless-job', runsADay: 2, minutes: 10 },
  { kind: 'serverless-job', runsADay: 3, minutes: 10, submitted: true },
  { kind: 'all-purpose', runsADay: 1, minutes: 140 },
  { kind: 'warehouse', runsADay: 1, minutes: 180, statements: { aDay: 6, distinct: 0.5, long: 0 } },
  { kind: 'pipeline', runsADay: 2, minutes: 15 },
];
// The window moves on, and leaves the first days behind.
const DAYS = daysIn({ from: '2026-02-10', to: '2026-03-14' });
const [HISTORY, LOADED_ONE_BY_ONE] = [DAYS.slice(0, -5), DAYS.slice(-5)];
const USAGE = 'billing.usage';

function estateOf(seed: number): BenchEstate {
  const workloads = HABITS.map((habit, at) => workloadsOf(40, { ...habit, tagCount: 5 })[(seed + 5 * at) % 40]!);
  return { name: 'Small', workloads, endpoints: [], days: DAYS, lastDay: DAYS.at(-1)!, usageRowsADay: 0 };
}

function corrected([, row]: TableRow, on: Day): TableRow[] {
  const as = (record_type: string, times: number): TableRow => {
    const usage_quantity = (times * Number(row.usage_quantity)).toFixed(6);
    return [
      USAGE,
      { ...row, record_id: `${row.record_id}-${record_type}`, record_type, usage_quantity, ingestion_date: on },
    ];
  };
  return [as('RETRACTION', -1), as('RESTATEMENT', 3)];
}

/** A new version of a cluster and of a job, which is learnt days after it was saved. */
function redefinitions({ workloads }: BenchEstate, standing: TableRow[], day: Day, random: Random): TableRow[] {
  const time = `${day}T12:00:00.000Z`;
  const cluster = workloads.find(({ kind }) => kind === 'all-purpose')!;
  const [, resized] = clusterRow({ ...cluster, workers: cluster.workers + 1 }, cluster.id, `renamed-${day}`, time);
  const [, job] = standing.find(([table]) => table === 'lakeflow.jobs')!;
  const changed: TableRow[] = [
    ['compute.clusters', { ...resized, auto_termination_minutes: random.chance(0.5) ? 0 : 60 }],
    [
      'lakeflow.jobs',
      { ...job, change_time: time, name: `job-${day}`, tags: JSON.stringify({ team: `since-${day}` }) },
    ],
  ];
  return changed.filter(() => random.chance(0.5));
}

/** The first load, and then one for each day: its own rows, late ones of any table, corrections and new definitions. */
function loadsOf(seed: number): TableRow[][] {
  const [estate, random] = [estateOf(seed), randomStream('loads', seed)];
  const standing = [...standingRows(estate)];
  const loads: TableRow[][] = [[...standing], ...LOADED_ONE_BY_ONE.map(() => [])];
  const after = (load: number): number => load + 1 + Math.floor(random.next() * (loads.length - 1 - load));
  for (const day of DAYS) {
    const own = LOADED_ONE_BY_ONE.indexOf(day) + 1;
    for (const row of dayRows(estate, day)) {
      // A delivery of the cloud's bill replaces the one before, so it is no row that comes late.
      if (row[0] === 'cloud-bill') continue;
      const mayWait = own < loads.length - 1;
      loads[mayWait && random.chance(0.03) ? after(own) : own]!.push(row);
      if (mayWait && row[0] === USAGE && row[1].record_type === 'ORIGINAL' && random.chance(0.02)) {
        const load = after(own);
        loads[load]!.push(...corrected(row, LOADED_ONE_BY_ONE[load - 1]!));
      }
    }
  }
  loads.slice(1).forEach((load, at) => load.push(...redefinitions(estate, standing, HISTORY[20 + at]!, random)));
  return loads;
}

async function load(context: Context, rows: TableRow[]): Promise<number[]> {
  const folder = join(scratchFolder(), 'files');
  const files = Object.keys(writeCsvFiles(folder, rows)).map((table) => join(folder, `${table}.csv`));
  return (await importPaths(context, files)).imports.map(({ id }) => id);
}

/** Findings, sizing and the jobs' figures, without the life that only a store with a past can have. */
function answersOf({ store }: Context) {
  const { asOf, findings, workloads: reports, coverage, examined } = readStoredAnalysis(store)!;
  const workloads = reports.map((report) => ({ ...report, config: { ...report.config, loadId: null } }));
  const jobs = store.select().from(jobReports).orderBy(jobReports.resourceKey).all();
  return {
    asOf,
    workloads,
    coverage,
    examined,
    jobs,
    findings: findings.map(({ life: _life, ...finding }) => finding),
  };
}

it('finds the same after days loaded one at a time as after one load', { timeout: 120_000 }, async () => {
  const undoneAfter = fc.integer({ min: 1, max: LOADED_ONE_BY_ONE.length });
  await fc.assert(
    fc.asyncProperty(fc.nat(1000), undoneAfter, async (seed, undone) => {
      const [stepwise, fresh, loads] = [testContext(), testContext(), loadsOf(seed)];
      let mistakes: number[] = [];
      for (const [at, rows] of loads.entries()) {
        await load(stepwise, rows);
        // Another estate's days are imported by mistake, and undone after the next load.
        if (at === undone - 1) {
          const other = { ...estateOf(seed), workloads: estateOf(seed + 1).workloads.slice(0, 2) };
          const rows = [...dayRows(other, HISTORY[15]!)].filter(([table]) =>
            [USAGE, 'compute.clusters'].includes(table),
          );
          mistakes = await load(
            stepwise,
            rows.map(([table, row]) => [
              table,
              table === USAGE ? { ...row, record_id: `other-${row.record_id}` } : row,
            ]),
          );
        }
        if (at === undone) for (const id of mistakes) await undoImport(stepwise, id);
      }
      await load(fresh, loads.flat().reverse());

      const expected = answersOf(fresh);
      expect(expected.findings.length).toBeGreaterThan(0);
      expect(expected.workloads.filter(({ sizing }) => sizing?.detail).length).toBeGreaterThan(1);
      expect(answersOf(stepwise)).toEqual(expected);
    }),
    { seed: 1, numRuns: 2, endOnFailure: true },
  );
});
