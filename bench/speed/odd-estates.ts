import { MINUTES, STATEMENTS } from './activity-rows';
import { estateOf, type BenchEstate } from './estate';
import { USAGE } from './usage-rows';
import { ALL_DAY, workloadsOf, type Habit, type StatementMix } from './workloads';

const SUBMITTED: Habit = { kind: 'classic-job', runsADay: 10, minutes: 5, submitted: true };

const warehouse = (statements: StatementMix): Habit => ({ kind: 'warehouse', runsADay: 1, minutes: 540, statements });

/** Ordinary estates, each of which is large in one table. */
export function oddEstates(scale: number): [estate: BenchEstate, table: string][] {
  const scaled = (count: number): number => Math.ceil(count * scale);
  const estate = (name: string, days: number, count: number, habit: Habit): BenchEstate =>
    estateOf(name, workloadsOf(count, habit), days);
  return [
    [estate('A year of submitted runs', 365, scaled(50), { ...SUBMITTED, tagCount: 4 }), USAGE],
    [estate('Submitted runs with 40 tags', 30, scaled(50), { ...SUBMITTED, kind: 'serverless-job' }), USAGE],
    [estate('Distinct statements', 30, 1, warehouse({ aDay: scaled(30_000), distinct: 1, long: 0 })), STATEMENTS],
    [estate('Long statements', 30, 1, warehouse({ aDay: scaled(500), distinct: 1, long: 1 })), STATEMENTS],
    [estate('Clusters up all month', 30, scaled(100), { kind: 'all-purpose', runsADay: 1, minutes: ALL_DAY }), MINUTES],
  ];
}
