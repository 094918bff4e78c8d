// The JSON that the commands print and the API serves. Only the main fields are described, and more may be added.
import { z } from 'zod';
import { TOTAL_NAMES } from '@/lib/cost/totals';
import { WORKLOAD_KINDS } from '@/lib/workloads/kinds';

const money = z.number().describe('In the currency of the bill, to six decimals.');
const net = money.describe('After contract discounts, where any are set.').optional();
const day = z.iso.date();
const asOf = day.nullable().describe('The last day analysed. Null without usage.');

const workload = z.object({
  kind: z.enum([...WORKLOAD_KINDS.map(({ id }) => id), 'workspace', 'query', 'table']),
  id: z.string(),
  workspaceId: z.string(),
  name: z.string(),
  clusterKey: z.string().optional().describe('Which of a job’s several clusters.'),
});

const shape = z
  .object({
    driverNodeType: z.string().nullable(),
    workerNodeType: z.string().nullable(),
    minWorkers: z.number(),
    maxWorkers: z.number(),
  })
  .nullable();

const cloud = z
  .looseObject({ billed: money, estimated: money, idle: money.optional(), overhead: money.optional() })
  .describe('With withCloud: the cloud’s charge, beside Databricks’ and never in it.');

const costRow = z.looseObject({
  key: z.string().nullable().describe('The id, name or tag value. Null for usage without one.'),
  name: z.string().optional(),
  dbus: z.number(),
  cost: money,
  net: money.optional(),
  cloud: cloud.optional(),
});

export const costAnswer = z.looseObject({
  currency: z.string(),
  unreadBefore: z
    .string()
    .describe('A first sync has yet to read the days before this one, so the figures may be too low.')
    .optional(),
  absentDetail: z
    .string()
    .describe('Some days were summed on the warehouse, and lack the single runs that this asks for.')
    .optional(),
  missingRates: z
    .array(z.object({ month: z.string(), from: z.string(), to: z.string(), amount: z.number() }))
    .describe('Cloud charges that are left out for want of an exchange rate, each in its own currency.')
    .optional(),
  total: z.looseObject({
    dbus: z.number(),
    cost: money,
    net: money.optional(),
    unpricedDbus: z.number(),
    cloud: cloud.optional(),
  }),
  rows: z.array(
    costRow.extend({ rows: z.array(costRow).describe('With thenBy. They add up to this row.').optional() }),
  ),
});

export const findingsAnswer = z.looseObject({
  asOf,
  currency: z.string(),
  totalMonthlySaving: money,
  totalNetMonthlySaving: net,
  findings: z.array(
    z.looseObject({
      key: z.string(),
      rule: z.string(),
      workload,
      owner: z.string().nullable(),
      team: z.string().nullable(),
      title: z.string(),
      action: z.string(),
      monthlySaving: money,
      netMonthlySaving: net,
      confidence: z.enum(['measured', 'estimated']),
      minor: z.boolean(),
      evidence: z.looseObject({}),
    }),
  ),
});

export const actionsAnswer = z.looseObject({
  asOf,
  currency: z.string(),
  totalMonthlySaving: money,
  totalNetMonthlySaving: net,
  actions: z.array(
    z.looseObject({
      key: z.string(),
      workload,
      owner: z.string().nullable(),
      team: z.string().nullable(),
      findings: z.array(z.string()).describe('The keys of its reasons.'),
      monthlySaving: money,
      netMonthlySaving: net,
      changes: z.array(
        z.object({
          text: z.string(),
          findings: z.array(z.string()),
          change: z.unknown(),
          later: z.string().nullable().describe('Why it is not in the combined fix.'),
        }),
      ),
      fix: z.unknown().describe('As a finding’s. Null where none of the changes is a setting.'),
    }),
  ),
});

const verdict = z.looseObject({
  workload,
  verdict: z.enum(['upsize', 'downsize', 'reshape', 'keep', 'insufficient-data']),
  reason: z.string(),
  monthlySaving: money,
  netMonthlySaving: money.optional().describe('After contract discounts, where any are set.'),
  vmPrices: z.enum(['bill', 'list', 'left-out']).optional().describe('What the prices of its VMs rest on.'),
});

const range = z.object({ low: z.number(), high: z.number() });

const warehouseShape = z
  .object({
    size: z.string().describe('As in cluster_size: X-Large.'),
    minClusters: z.number(),
    maxClusters: z.number(),
  })
  .nullable();

export const sizingAnswer = z.looseObject({
  asOf,
  currency: z.string(),
  workloads: z.array(
    verdict.extend({
      current: shape,
      proposed: shape,
      runTime: range.optional().describe('Of a job’s proposal: the length of a run, as a multiple of today’s.'),
      savingRange: range.optional(),
    }),
  ),
  warehouses: z.array(verdict.extend({ current: warehouseShape, proposed: warehouseShape })),
});

export const reviewAnswer = z.looseObject({
  from: day,
  to: day,
  currency: z.string(),
  cost: money,
  previousCost: money,
  complete: z.boolean().describe('Whether the store holds the whole week.'),
  counted: z
    .looseObject({ total: z.enum(TOTAL_NAMES), cost: money, previousCost: money })
    .describe('With withCloud or net: its spend under that total. Null for a review that was issued with only one.')
    .nullable()
    .optional(),
});
