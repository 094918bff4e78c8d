import { capitalised, formatCount, formatMoney, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { roundToCents } from '@/lib/base/money';
import { warehouseTypeOf, type WarehouseType } from '@/lib/cost/nodes/warehouses';
import type { Change } from '@/lib/model/change';
import { totalOf, type Cost } from '@/lib/model/charge';
import { setFields } from '@/lib/model/edit';
import type { Activity } from '@/lib/workloads/estate/activity';
import { autoStopOf, STARTS, typeOfWarehouse, type BilledWarehouse } from '@/lib/workloads/warehouse/auto-stop';
import { knownTime } from '@/lib/workloads/warehouse/known-time';
import { workloadRule, type Draft } from './engine/rule';
import { billedMonth, replayedMonth, type WarehouseMonth } from './evidence/warehouse-month';
import { priceAsType, regionsOfWorkspaces, type TypePrice } from './evidence/warehouse-prices';

const NAMES = { CLASSIC: 'classic', PRO: 'Pro', SERVERLESS: 'serverless' };
/** Classic starts slowly, so it suits only a warehouse that works for this much of its time, however that is cut later. */
const CLASSIC_BUSY_SHARE = 0.5;
const BEYOND_CLASSIC =
  /\b(materialized view|streaming table)\b|\b(ai_\w+|http_request|remote_query|vector_search) ?\(/i;

interface Option extends TypePrice {
  type: 'CLASSIC' | 'SERVERLESS';
  /** After the change alone. */
  cost: Cost;
  /** With its best auto-stop too. */
  atBest: number;
}

export const warehouseType = workloadRule({
  id: 'warehouse-type',
  name: 'Warehouse type',
  looksFor: 'A warehouse that would cost less as another type',
  kinds: ['warehouse'],
  needs: ['queries', 'prices', 'history', 'warehouse-settings'],
  pricesSaving: true,
  stage: 'week-2',
  evidence: {
    monthlyCost: ['Cost a month today, with VMs', 'money'],
    monthlyVmCost: ['Of that, VMs', 'money'],
    types: [
      'A month as each type, with its best auto-stop',
      {
        type: ['Type'],
        autoStopMinutes: ['Stops after', 'minute'],
        upHours: ['Time up', 'hour'],
        monthlyCost: ['Cost', 'money'],
      },
    ],
  },
  thresholds: {
    cheaper: { label: 'Another type costs less by at least', unit: '%', fallback: 15, min: 1, max: 100 },
    classicLead: {
      label: 'Classic, which is slower, must beat serverless by',
      unit: '%',
      fallback: 20,
      min: 0,
      max: 100,
    },
  },
  prepare: regionsOfWorkspaces,
  check(workload, context) {
    const { window, limits, activity, currency } = context;
    const type = typeOfWarehouse(workload);
    if (type === null || type === 'SERVERLESS') return 'not-applicable';
    if (!workload.bill.some(({ sku }) => warehouseTypeOf(sku) === type)) return { needs: 'history' };
    const use = activity?.warehouseUse(workload.ref);
    const month = (use && replayedMonth(workload, use, window, type)) ?? billedMonth(workload, window, use);
    if (!month) return { needs: 'history' };
    if (month.cost.dbu === 0) return { needs: 'prices' };

    const atBest = totalOf(month.cost) * (1 - month.idleShare);
    // A warehouse that nobody queries wants stopping, whatever its type.
    if (atBest < 0.01) return [];
    const priced = (other: Option['type']): Option | null => {
      const price = priceAsType(other, workload, context.prepared, context);
      return price && optionOf(other, price, month);
    };
    const [serverless, classic] = [priced('SERVERLESS'), type === 'PRO' ? priced('CLASSIC') : null];
    const beats = (option: Option | null, cost: number, percent: number) =>
      option && option.atBest <= cost * (1 - percent / 100) ? option : null;
    // Only its queries can show that it does without what classic lacks, and only VM prices that serverless is dearer.
    const toClassic =
      activity &&
      month.replayed &&
      month.replayed.busyHours >= CLASSIC_BUSY_SHARE * month.replayed.ownHours &&
      month.cost.vm > 0 &&
      beats(classic, atBest, limits.cheaper) &&
      beats(classic, serverless?.atBest ?? Infinity, limits.classicLead);
    const best =
      toClassic && !needsMoreThanClassic(workload, activity) ? classic : beats(serverless, atBest, limits.cheaper);
    if (best)
      return [draftOf({ type, month, best, options: [serverless, classic].filter((one) => one !== null) }, currency)];
    if (!serverless || month.cost.vm === 0) return { needs: 'prices' };
    if (month.replayed) return [];
    if (!use || knownTime(workload, use).length === 0) return { needs: 'queries' };
    return { needs: autoStopOf(workload.warehouse) === null ? 'warehouse-settings' : 'history' };
  },
});

function optionOf(type: Option['type'], price: TypePrice, month: WarehouseMonth): Option {
  const serverless = type === 'SERVERLESS';
  const cost = {
    dbu: (serverless ? month.serverlessDbus : month.dbus) * price.dbuPrice,
    vm: serverless ? 0 : month.cost.vm,
  };
  return { ...price, type, cost, atBest: totalOf(cost) * (serverless ? 1 : 1 - month.idleShare) };
}

function needsMoreThanClassic({ ref }: BilledWarehouse, activity: Activity): boolean {
  const hours = activity.queryHours(ref);
  if (hours.some(({ callers }) => callers?.some(({ source }) => source?.kind === 'Genie space'))) return true;
  const shapeIds = new Set(hours.flatMap(({ shapes }) => shapes.map(({ shapeId }) => shapeId)));
  return [...shapeIds].some((id) => BEYOND_CLASSIC.test(activity.queryShape(id)?.text ?? ''));
}

interface Comparison {
  type: WarehouseType;
  month: WarehouseMonth;
  best: Option;
  options: Option[];
}

function draftOf({ type, month, best, options }: Comparison, currency: string): Draft {
  const { cost, replayed, idleShare } = month;
  const money = (amount: number): string => formatRoughMoney(amount, currency);
  const atBest = totalOf(cost) * (1 - idleShare);
  const serverless = best.type === 'SERVERLESS';
  const rows = [{ type, atBest }, ...options].map((option) => {
    const own = option.type !== 'SERVERLESS';
    const minutes = own ? replayed?.ownAutoStop : STARTS.SERVERLESS.shortest;
    return {
      type: capitalised(NAMES[option.type]),
      autoStopMinutes: replayed && Number.isFinite(minutes) ? (minutes ?? null) : null,
      upHours: replayed && Math.round(own ? replayed.ownHours : replayed.serverlessHours),
      monthlyCost: roundToCents(option.atBest),
    };
  });
  const basis = replayed
    ? `That is from replaying ${formatCount(Math.round(month.days), 'day')} of its queries with each type’s start-up time and best auto-stop.`
    : `That is from ${formatCount(Math.round(month.days), 'day')} of its bill alone, for the same running time.`;
  const vms = cost.vm > 0 ? ', VMs included' : ', before its VMs';
  const lines = [
    { label: `Its DBUs as ${NAMES[type]}`, cost: { dbu: cost.dbu, vm: 0 } },
    { label: 'Its VMs, which serverless includes', cost: { dbu: 0, vm: cost.vm - best.cost.vm } },
    { label: `Its DBUs as ${NAMES[best.type]}`, cost: { dbu: -best.cost.dbu, vm: 0 } },
  ];
  const advice = serverless ? serverlessAdvice(month, best) : CLASSIC_ADVICE;
  return {
    ...advice,
    title: `Would cost ${formatPercent(1 - best.atBest / atBest)} less as ${NAMES[best.type]}`,
    summary: `As ${NAMES[best.type]} it would cost ${money(best.atBest)} a month, against ${money(atBest)} as ${NAMES[type]}${idleShare > 0 ? ' with a shorter auto-stop' : ''}${vms}. ${basis}`,
    checks: [
      ...advice.checks,
      ...(best.own
        ? []
        : [
            `Check the price of ${NAMES[best.type]} in its region. This assumes ${formatMoney(best.dbuPrice, currency)} a DBU, as in the eastern United States.`,
          ]),
    ],
    confidence: serverless && month.measured && best.own ? 'measured' : 'estimated',
    buys: { sku: best.sku, product: 'SQL', dbu: best.cost.dbu },
    evidence: { monthlyCost: totalOf(cost), monthlyVmCost: cost.vm || null, types: rows },
    saving: {
      lever: 'other',
      lines: lines.filter((line) => totalOf(line.cost) !== 0),
      after: { kind: 'other-type', today: cost, then: best.cost, idleShare: serverless ? idleShare : 0 },
    },
  };
}

type TypeAdvice = Pick<Draft, 'action' | 'risk'> & { checks: string[]; change: Change };

const CLASSIC_ADVICE: TypeAdvice = {
  action: 'Change its type to classic, and compare query times for a week.',
  risk: 'Classic lacks Predictive I/O, so selective reads and updates can be slower, which uses up some of the saving.',
  checks: [
    'Check whether anyone needs what classic lacks: Genie, materialized views, streaming tables, AI functions or queries to outside databases.',
  ],
  change: {
    kind: 'settings',
    steps: ['Set Type to Classic.'],
    edits: setFields({ warehouse_type: 'CLASSIC', enable_serverless_compute: false }),
  },
};

function serverlessAdvice({ cost, idleShare, replayed }: WarehouseMonth, { atBest }: Option): TypeAdvice {
  const { shortest } = STARTS.SERVERLESS;
  const [dbu, vm] = [cost.dbu * (1 - idleShare), cost.vm * (1 - idleShare)];
  const breakEven = (atBest - dbu) / vm;
  const paid =
    breakEven > 0
      ? `Below ${formatPercent(breakEven)} of that, serverless is dearer.`
      : 'Serverless is cheaper even if they are free.';
  return {
    action: replayed
      ? `Change its type to serverless, and set auto-stop to ${shortest} minutes. Only serverless can stop that soon. This replaces any longer auto-stop advised for today’s type.`
      : 'Change its type to serverless.',
    risk: 'Serverless runs in Databricks’ network. Storage or databases behind a firewall or a private link refuse it until they are opened to it.',
    checks: [
      'Check whether its workspace can use serverless: that depends on the region, and rules out an external Hive metastore.',
      ...(vm > 0
        ? [`Check what its VMs will cost: spot or reserved ones can be cheaper than priced here. ${paid}`]
        : []),
    ],
    change: {
      kind: 'settings',
      steps: [
        'Set Type to Serverless.',
        ...(replayed ? [`Turn on Auto stop, and set it to ${shortest} minutes.`] : []),
      ],
      edits: setFields({
        warehouse_type: 'PRO',
        enable_serverless_compute: true,
        ...(replayed && { auto_stop_mins: shortest }),
      }),
    },
  };
}
