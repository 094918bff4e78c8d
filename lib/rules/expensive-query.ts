import { formatCount, formatPercent, formatRoughMoney, formatTimes } from '@/lib/base/format';
import { DAY, HOUR, MINUTE } from '@/lib/base/time';
import type { Finding } from '@/lib/model/finding';
import type { QueryShapeRecord } from '@/lib/model/query-records';
import { resourceKey } from '@/lib/model/subject';
import type { WorkloadOutline } from '@/lib/workloads/kinds';
import { splitCost, type ShapeCost } from '@/lib/workloads/warehouse/cost-split';
import { runningHours, workedHours } from '@/lib/workloads/warehouse/hour-parts';
import { knownTime } from '@/lib/workloads/warehouse/known-time';
import { statementKindOf } from '@/lib/workloads/warehouse/statement-kinds';
import { symptomsOf, type Symptom } from '@/lib/workloads/warehouse/symptoms';
import { mention, naming } from './engine/mentions';
import { estateRule, type Absence, type AbsenceFacts, type Draft, type Estate } from './engine/rule';

const NAME_LENGTH = 70;
/** A week holds every usual kind of day. A month that is worked out from less is an estimate. */
const DAYS_TO_MEASURE = 7;
/** In those first days, less computing than this shows only that the warehouse was otherwise idle. */
const LEAST_EARLY_TASK_MS = MINUTE;

export const expensiveQuery = estateRule({
  id: 'expensive-query',
  name: 'Expensive query',
  looksFor: 'The costliest queries',
  kinds: ['warehouse'],
  needs: ['queries', 'history'],
  stage: 'week-2',
  evidence: {
    rank: ['Place among its warehouse’s costliest'],
    monthlyCost: ['Cost a month', 'money'],
    warehouse: ['Warehouse'],
    runs: ['Runs seen'],
    taskHours: ['Computing time, over all cores', 'hour'],
    shape: ['The query, without its values', 'code'],
  },
  proof: { whenAbsent },
  thresholds: {
    shapes: { label: 'Look at the costliest', unit: 'query shapes', fallback: 10, min: 1, max: 100 },
    cost: { label: 'That cost at least', unit: 'a month', fallback: 5, min: 0, max: 1e6 },
    warehouseShare: {
      label: 'Without a known fault, only from',
      unit: "% of its warehouse's query cost",
      fallback: 25,
      min: 0,
      max: 100,
    },
    prunedShare: { label: 'Little pruning: it skips under', unit: '% of the files', fallback: 20, min: 1, max: 100 },
    files: { label: 'Of at least', unit: 'files a run', fallback: 100, min: 1, max: 1e6 },
    spillGb: { label: 'Spill from', unit: 'GB a run', fallback: 0.5, min: 0.001, max: 1e6 },
    shuffleGb: { label: 'A large shuffle from', unit: 'GB a run', fallback: 5, min: 0.001, max: 1e6 },
  },
  checkEstate(workloads, context) {
    const { activity, limits, window } = context;
    const warehouses = workloads.map((warehouse) => {
      const hours = activity?.queryHours(warehouse.ref) ?? [];
      const use = activity?.warehouseUse(warehouse.ref);
      const billed = { ...warehouse, ...context.readHistory(warehouse) };
      const worked = use ? workedHours(billed, use, runningHours(billed, use, hours, window)) : [];
      const known = hours.length > 0 || (use !== undefined && knownTime(billed, use).length > 0);
      const early = window.coveredDays < DAYS_TO_MEASURE;
      const all = splitCost(hours, worked, early ? Infinity : limits.shapes);
      const costs = all.filter(({ taskMs }) => !early || taskMs >= LEAST_EARLY_TASK_MS);
      return { warehouse, known, tooEarly: all.length > 0 && costs.length === 0, costs: costs.slice(0, limits.shapes) };
    });
    const ranked = warehouses
      .flatMap(({ costs }) => costs)
      .sort((a, b) => b.cost - a.cost)
      .slice(0, limits.shapes);
    return warehouses.map(({ warehouse, known, tooEarly, costs }) => {
      if (!known) return { subject: warehouse, outcome: { needs: 'queries' } };
      if (tooEarly) return { subject: warehouse, outcome: { needs: 'history' } };
      const outcome = costs.flatMap((cost, index) => {
        const shape = ranked.includes(cost) ? activity?.queryShape(cost.shapeId) : null;
        if (!shape || monthlyCostOf(cost, window) < limits.cost) return [];
        const symptoms = symptomsOf(shape, cost, limits);
        if (symptoms.length === 0 && cost.share * 100 < limits.warehouseShare) return [];
        return draftOf({ warehouse, shape, cost, symptoms, rank: index + 1 }, context);
      });
      return { subject: warehouse, outcome };
    });
  },
});

/** What ran once is not multiplied. */
function monthlyCostOf({ cost, runs }: ShapeCost, { toMonthly }: Estate['window']): number {
  return runs > 1 ? cost * toMonthly : cost;
}

function whenAbsent({ workloadKey }: Finding, { usual, estate }: AbsenceFacts): Absence {
  const warehouse = estate.workloads.find(({ key }) => key === workloadKey);
  const history = warehouse && estate.activity?.warehouseUse(warehouse.ref).history;
  // A query seems to get cheaper each day that the bill goes on without its history.
  const historyStopped = history && (warehouse.billedUntil ?? 0) > history.end + DAY + HOUR;
  if (usual.state === 'open' || historyStopped) return { state: 'open' };
  // Dearer queries may have pushed it off the list, which is no fix.
  return { state: 'withdrawn', note: 'It is no longer among the costliest.' };
}

interface Costly {
  warehouse: WorkloadOutline;
  shape: QueryShapeRecord;
  cost: ShapeCost;
  symptoms: Symptom[];
  rank: number;
}

function draftOf({ warehouse, shape, cost, symptoms, rank }: Costly, { window, currency }: Estate): Draft {
  const { workspaceId, id } = warehouse.ref;
  const monthlyCost = monthlyCostOf(cost, window);
  const early = window.coveredDays < DAYS_TO_MEASURE;
  const key = resourceKey('query', workspaceId, id, shape.shapeId);
  const shortText = shape.text.length > NAME_LENGTH ? `${shape.text.slice(0, NAME_LENGTH)}…` : shape.text;
  const faults = symptoms.map((symptom) => symptom.name).join(', ');
  return {
    subject: {
      key,
      resourceKey: key,
      ref: { kind: 'query', id: shape.shapeId, workspaceId, name: shortText },
      owner: cost.user?.includes('@') ? cost.user : warehouse.owner,
      team: warehouse.team,
    },
    mentions: [warehouse],
    title: `Costs ${formatRoughMoney(monthlyCost, currency)} a month${faults && `: ${faults}`}`,
    summary: naming`It ran ${formatTimes(cost.runs)} on ${mention(warehouse)} and, by task time, takes ${formatPercent(cost.share)} of what the queries there cost.${symptoms.map(({ evidence }) => ` ${evidence}`)}`,
    action: symptoms.map((symptom) => symptom.advice).join(' ') || statementKindOf(shape.text).advice,
    risk: 'A rewritten query can give other results. Compare them before you switch.',
    checks: [
      'A faster query lowers the bill only once the warehouse stops sooner or scales down, so no saving is counted.',
      ...(early ? [`Its cost rests on only ${formatCount(window.coveredDays, 'day')} of data.`] : []),
      ...(shape.withheld
        ? [
            'The history does not show their SQL, so these may be several queries. Where Databricks withheld it, members of databricks_pii_access can read it.',
          ]
        : []),
    ],
    confidence: early ? 'estimated' : 'measured',
    evidence: {
      rank,
      monthlyCost,
      warehouse: mention(warehouse),
      runs: cost.runs,
      taskHours: cost.taskMs / HOUR,
      shape: shape.text,
    },
  };
}
