import { estateOf, type BenchEstate } from './estate';
import { ALL_DAY, workloadsOf, type Habit, type StatementMix } from './workloads';

const SUBMITTED: Habit = { kind: 'classic-job', runsADay: 10, minutes: 5, submitted: true };

const warehouse = (statements: StatementMix): Habit => ({ kind: 'warehouse', runsADay: 1, minutes: 540, statements });

/** Ordinary estates that are large in one way. */
export function oddShapes(scale: number): BenchEstate[] {
  const scaled = (count: number): number => Math.ceil(count * scale);
  const shape = (name: string, days: number, count: number, habit: Habit): BenchEstate =>
    estateOf(name, workloadsOf(count, habit), days);
  return [
    shape('A year of submitted runs', 365, scaled(50), { ...SUBMITTED, tagCount: 4 }),
    shape('Submitted runs with 40 tags', 30, scaled(50), { ...SUBMITTED, kind: 'serverless-job' }),
    shape('Distinct statements', 30, 1, warehouse({ aDay: scaled(30_000), distinct: 1, long: 0 })),
    shape('Long statements', 30, 1, warehouse({ aDay: scaled(500), distinct: 1, long: 1 })),
    shape('Clusters up all month', 30, scaled(100), { kind: 'all-purpose', runsADay: 1, minutes: ALL_DAY }),
  ];
}
