import { capitalised, formatCount } from '@/lib/base/format';
import { roundToCents } from '@/lib/base/money';
import { those } from '@/lib/base/sentences';
import { scaleCost, totalOf } from '@/lib/model/charge';
import { resizeChange } from '@/lib/sizing/warehouse/change';
import {
  describeClusters,
  describeQueryTime,
  describeWarehouse,
  type WarehouseReplay,
  type WarehouseShape,
} from '@/lib/sizing/warehouse/warehouse-sizing';
import { workloadRule } from './engine/rule';

const SEVERE_SAVED_SHARE = 0.75;
const SHORTAGE_TITLES = { memory: 'Queries run out of memory', clusters: 'Queries wait in the queue' };

export const warehouseSize = workloadRule({
  id: 'warehouse-size',
  name: 'Warehouse size',
  looksFor: 'SQL warehouse is larger or smaller than its queries need',
  kinds: ['warehouse'],
  needs: ['warehouse-settings', 'queries', 'query-details', 'history'],
  pricesSaving: true,
  decisive: true,
  stage: 'week-2',
  evidence: {
    days: ['Days of query history'],
    queries: ['Queries replayed'],
    coreShare: ['Share of the paid cores that they used', 'share'],
    mostAtOnce: ['Most queries at once'],
    spilledShare: ['Queries that spilled to disk', 'share'],
    replays: [
      'Its queries on each size',
      {
        shape: ['Size'],
        p95Seconds: ['95% finish within (seconds)'],
        slowestSeconds: ['Slowest (seconds)'],
        monthlyCost: ['Cost a month', 'money'],
      },
    ],
  },
  thresholds: {
    slowdown: { label: 'On a smaller size, queries may take', unit: '% longer', fallback: 20, min: 1, max: 100 },
    spill: {
      label: 'Too small when spilling queries take',
      unit: '% of its query time',
      fallback: 10,
      min: 1,
      max: 100,
    },
    queue: {
      label: 'Too few clusters when the queue holds up',
      unit: '% of its queries',
      fallback: 5,
      min: 1,
      max: 100,
    },
  },
  check(_, { warehouseSizing }) {
    if (!warehouseSizing) return 'not-applicable';
    const { detail, reason, lacks } = warehouseSizing;
    if (!detail) return { needs: lacks ?? 'history' };
    const { current, proposed, firstStep, shortage, confidence, checks } = detail;
    if (!proposed) return [];
    const { days, queries, coreShare, mostAtOnce, spilledShare } = detail;
    const replays = [current, ...(firstStep ? [firstStep] : []), proposed].map(rowOf);
    const [from, to] = [describeWarehouse(current.shape), describeWarehouse(proposed.shape)];
    const draft = {
      ...{ summary: reason, confidence, checks },
      action: `${capitalised(changeWords(current.shape, proposed.shape))}.`,
      change: resizeChange(current.shape, proposed.shape),
      evidence: { days, queries, coreShare, mostAtOnce, spilledShare, replays },
    };
    if (shortage) {
      const risk = 'It costs more for each hour that it runs. Faster queries may win some of that back.';
      return [{ ...draft, title: SHORTAGE_TITLES[shortage], risk }];
    }
    const time = (field: 'p95Ms' | 'slowestMs'): string =>
      `${describeQueryTime(proposed[field])} (now ${describeQueryTime(current[field])})`;
    const lines = [
      { label: `Today: ${from}, from ${formatCount(days, 'day')} of queries`, cost: current.monthlyCost },
      { label: `Proposed: ${to}, with any longer running time`, cost: scaleCost(proposed.monthlyCost, -1) },
    ];
    return [
      {
        ...draft,
        title:
          proposed.shape.size === current.shape.size
            ? `Keeps ${formatCount(current.shape.minClusters, 'cluster')} running where ${proposed.shape.minClusters} would do`
            : `${current.shape.size} where ${proposed.shape.size} would do`,
        action: firstStep
          ? `First ${changeWords(current.shape, firstStep.shape)}, and watch it for a week. Then ${changeWords(firstStep.shape, proposed.shape)}.`
          : draft.action,
        risk: `Queries may be slower. By a cautious estimate, 95% finish within ${time('p95Ms')}, and the slowest takes ${time('slowestMs')}.`,
        severe: totalOf(proposed.monthlyCost) <= (1 - SEVERE_SAVED_SHARE) * totalOf(current.monthlyCost),
        saving: { lever: 'resize', lines },
      },
    ];
  },
});

/** Only what differs. */
function changeWords(from: WarehouseShape, to: WarehouseShape): string {
  const { minClusters, maxClusters } = to;
  const clusters =
    minClusters < maxClusters
      ? `let it scale between ${minClusters} and ${maxClusters} clusters`
      : `run it on ${describeClusters(to)}`;
  return those(
    from.size !== to.size && `change its size from ${from.size} to ${to.size}`,
    describeClusters(from) !== describeClusters(to) && `${clusters} (now ${describeClusters(from)})`,
  ).join(' and ');
}

function rowOf({ shape, p95Ms, slowestMs, monthlyCost }: WarehouseReplay) {
  return {
    shape: describeWarehouse(shape),
    p95Seconds: Math.round(p95Ms / 100) / 10,
    slowestSeconds: Math.round(slowestMs / 100) / 10,
    monthlyCost: roundToCents(totalOf(monthlyCost)),
  };
}
