// The verdict on a SQL warehouse. docs/warehouse-sizing.md gives the method.
import { sum } from '@/lib/base/collections';
import { formatCount, formatNumber, formatPercent } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { DAY, dayOf, HOUR } from '@/lib/base/time';
import { WAREHOUSE_SIZES } from '@/lib/cost/nodes/warehouses';
import { NO_COST, scaleCost, subtractCost, totalOf, type Cost } from '@/lib/model/charge';
import { WINDOW_DAYS } from '@/lib/model/window';
import { replayWarehouse, type WarehouseLimits } from './replay';
import { shortageOf } from './shortage';
import { studyWarehouse, type BilledWarehouseOutline, type StudyBasis, type WarehouseStudy } from './study';
import {
  describeWarehouse,
  OBJECTIONS,
  type WarehouseReplay,
  type WarehouseShape,
  type WarehouseSizing,
  type WarehouseSizingDetail,
} from './warehouse-sizing';

/** A smaller saving is not worth a change to production. */
const LEAST_SAVING = 0.1;
/** With more of its bill on days without query history, the saving rests on an assumption. */
const MEASURED_SHARE = 0.9;
const LONGEST_STEP = 2;

type Replayer = (change: Partial<WarehouseShape>) => WarehouseReplay;

export function sizeWarehouse(
  workload: BilledWarehouseOutline & { monthlyCost: Cost },
  basis: StudyBasis,
  limits: WarehouseLimits,
): WarehouseSizing {
  const study = studyWarehouse(workload, basis);
  if ('lacks' in study) {
    return { verdict: 'insufficient-data', ...study, proposed: null, monthlySaving: NO_COST, detail: null };
  }
  const replay: Replayer = (change) => replayWarehouse(study, { ...study.current, ...change }, limits);
  const current = replay({});
  const shortage = shortageOf(study, limits);
  const proposed = shortage ? replay(shortage.shape) : cheapest(study, current, replay);
  const facts = factsOf(study);
  const detail: WarehouseSizingDetail = {
    ...facts,
    ...{ current, proposed, shortage: shortage?.of ?? null },
    firstStep: proposed && !shortage ? firstStep(study.current, proposed.shape, replay) : null,
    checks: !proposed ? [] : shortage ? SHORTAGE_CHECKS[shortage.of] : checksOf(study, facts),
  };
  const saving = proposed ? subtractCost(current.monthlyCost, proposed.monthlyCost) : NO_COST;
  const spent = totalOf(workload.monthlyCost);
  const monthlySaving = totalOf(saving) > spent ? scaleCost(saving, spent / totalOf(saving)) : saving;
  const sizing = { current: study.current, proposed: proposed?.shape ?? null, monthlySaving, detail };
  if (shortage) {
    const onlyReadier = shortage.shape.minClusters > study.current.minClusters;
    return { verdict: onlyReadier ? 'reshape' : 'upsize', reason: shortage.reason, ...sizing };
  }
  const share = facts.coreShare < 0.001 ? 'under 0.1%' : formatPercent(facts.coreShare, facts.coreShare < 0.1 ? 1 : 0);
  const use = `Its queries used ${share} of the cores that were paid for, and no more than ${formatNumber(facts.mostAtOnce)} ran at a time.`;
  return proposed
    ? { verdict: 'downsize', reason: `${use} ${describeWarehouse(proposed.shape)} would have been enough.`, ...sizing }
    : { verdict: 'keep', reason: whyKept(study, replay), ...sizing };
}

/** The most clusters stay as they are: they cost nothing until they are needed. */
function cheapest(study: WarehouseStudy, current: WarehouseReplay, replay: Replayer): WarehouseReplay | null {
  const holding: WarehouseReplay[] = [];
  for (const { name: size } of WAREHOUSE_SIZES.slice(0, WAREHOUSE_SIZES.indexOf(study.size) + 1).reverse()) {
    for (let minClusters = study.current.minClusters; minClusters >= 1; minClusters -= 1) {
      const tried = replay({ size, minClusters });
      if (tried.objection) break;
      holding.push(tried);
    }
    if (holding.at(-1)?.shape.size !== size) break;
  }
  const [best] = holding.sort((a, b) => totalOf(a.monthlyCost) - totalOf(b.monthlyCost));
  return best && totalOf(best.monthlyCost) < (1 - LEAST_SAVING) * totalOf(current.monthlyCost) ? best : null;
}

/** Half of the way, and the size before the clusters. */
function firstStep(from: WarehouseShape, to: WarehouseShape, replay: Replayer): WarehouseReplay | null {
  const rankOf = ({ size }: WarehouseShape): number => WAREHOUSE_SIZES.findIndex(({ name }) => name === size);
  const [sizes, clusters] = [rankOf(from) - rankOf(to), from.minClusters - to.minClusters];
  if (sizes + clusters <= 1) return null;
  if (sizes === 0) return replay({ minClusters: from.minClusters - Math.ceil(clusters / 2) });
  return replay({
    size: WAREHOUSE_SIZES[rankOf(from) - Math.min(LONGEST_STEP, Math.ceil(sizes / 2))]?.name ?? to.size,
  });
}

function whyKept({ size, current }: WarehouseStudy, replay: Replayer): string {
  const smaller = WAREHOUSE_SIZES[WAREHOUSE_SIZES.indexOf(size) - 1];
  const outcome = ({ objection }: WarehouseReplay): string =>
    objection ? OBJECTIONS[objection] : 'it would cost about the same';
  const onSmaller = smaller && replay({ size: smaller.name });
  return sentences(
    onSmaller ? `On ${onSmaller.shape.size}, ${outcome(onSmaller)}.` : 'It is already the smallest size.',
    onSmaller?.objection === 'slows-heaviest' && 'On a warehouse of their own, they would let this one shrink.',
    current.minClusters > 1 && `With fewer clusters, ${outcome(replay({ minClusters: current.minClusters - 1 }))}.`,
  );
}

function sawMonthEnd({ hours, days }: WarehouseStudy): boolean {
  return days >= WINDOW_DAYS || hours.some(({ hour }) => dayOf(hour + DAY).endsWith('-01'));
}

function factsOf(study: WarehouseStudy) {
  const { hours, days, size, coveredShare, mostAtOnce } = study;
  const groups = hours.flatMap((hour) => hour.groups);
  const queries = sum(groups, ({ runs }) => runs);
  const spillKnown = groups.some(({ spilled }) => spilled !== null);
  return {
    days,
    queries,
    coreShare: sum(hours, ({ taskMs }) => taskMs) / (sum(hours, (hour) => hour.clusterHours) * HOUR * size.cores),
    mostAtOnce,
    spilledShare: spillKnown ? sum(groups, ({ spilled }) => spilled ?? 0) / queries : null,
    confidence: spillKnown && coveredShare >= MEASURED_SHARE && sawMonthEnd(study) ? 'measured' : 'estimated',
  } as const;
}

const SHORTAGE_CHECKS = {
  memory: ['Check whether the queries that spill can be made to read or join less, which costs nothing.'],
  clusters: [
    'Check whether refreshes that start together can be spread out, which costs nothing.',
    'Check whether its bursts last: the replay has added clusters ready in time, but a burst of seconds is over before one has started.',
  ],
};

function checksOf(study: WarehouseStudy, { spilledShare }: ReturnType<typeof factsOf>): string[] {
  const { days, billedDays, coveredShare, serverless } = study;
  return [
    sawMonthEnd(study)
      ? `Check whether heavier work comes at the end of a quarter or a year, which these ${formatCount(days, 'day')} may not show.`
      : `Check whether heavier work comes at the end of a month, which these ${formatCount(days, 'day')} do not show.`,
    billedDays < WINDOW_DAYS &&
      `Check whether the ${formatCount(billedDays, 'day')} from which its month is scaled are typical.`,
    coveredShare < MEASURED_SHARE &&
      `Check whether the days without query history, with ${formatPercent(1 - coveredShare)} of its cost, were like the others.`,
    spilledShare === null && 'Check whether queries spill to disk: its query history lacks spilled_local_bytes.',
    'Check whether its queries rely on the disk cache, which shrinks with the size.',
    serverless &&
      'Databricks does not publish the machines of a serverless warehouse. They are taken to be those of a Pro one.',
  ].filter((check) => check !== false);
}
