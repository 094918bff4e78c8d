import { groupBy, sum } from '@/lib/base/collections';
import { toCents } from '@/lib/base/money';

const MOST_LISTED = 10;
/** Two weeks whose billed shares differ by less are known in the same way. */
const SAME_SHARE = 0.001;

/** One workload in one week. */
export interface WorkloadSpend {
  key: string | null;
  name: string;
  /** The chosen total, in whole cents of the currency. */
  cost: number;
  /** Databricks' charge at list price, in cents too. */
  listCost: number;
  /** Databricks' part of `cost`. */
  skus: { sku: string; unit: string; quantity: number; cost: number }[];
  /** The cloud's part of `cost`. */
  cloud: { billed: number; estimated: number };
}

export interface WeekSpend {
  workloads: WorkloadSpend[];
  /** How many of its days have a billed cloud charge. */
  billedDays: number;
}

export interface WorkloadChange {
  /** Null for usage outside any workload, and for the row of all others. */
  key: string | null;
  name: string;
  presence: 'new' | 'gone' | 'both';
  before: number;
  now: number;
  change: number;
  /** The part of `change` that is in the `basis` of the whole. A review of format 2 lacks these two. */
  basis?: number;
  /** Databricks' charge at list price. */
  list?: { before: number; now: number };
}

/** In cents. `new`, `gone`, `price`, `volume` and `basis` add up to the total, and so do the workloads. */
export interface SpendChange {
  total: number;
  new: number;
  gone: number;
  /** What this week's quantities cost more or less through changed prices. */
  price: number;
  volume: number;
  /** From the cloud's charge being billed in one week and estimated, or unknown, in the other. Format 2 lacks it. */
  basis?: number;
  /** The largest changes, then all others as one row. */
  workloads: WorkloadChange[];
}

/** One workload in both weeks. `was`, `is` and `basis` count cents. */
export interface WorkloadPair {
  key: string | null;
  name: string;
  presence: WorkloadChange['presence'];
  earlier?: WorkloadSpend;
  later?: WorkloadSpend;
  was: number;
  is: number;
  price: number;
  basis: number;
}

const money = (count: number): number => count / 100 + 0;
const cloudOf = (spend?: WorkloadSpend): number => (spend ? spend.cloud.billed + spend.cloud.estimated : 0);
const dbusOf = ({ skus }: WorkloadSpend): number => sum(skus, ({ unit, quantity }) => (unit === 'DBU' ? quantity : 0));

export function pairWorkloads(before: WeekSpend, now: WeekSpend): WorkloadPair[] {
  const sides = [before, now].flatMap((week, later) => week.workloads.map((spend) => ({ spend, later })));
  const pairs = [...groupBy(sides, ({ spend }) => spend.key)].map(([key, pair]) => {
    const [earlier, later] = [0, 1].map((side) => pair.find((each) => each.later === side)?.spend);
    return { key, name: (later ?? pair[0].spend).name, earlier, later };
  });
  const billMoved = before.billedDays !== now.billedDays || pairs.some((it) => hasOtherBasis(it.earlier, it.later));
  return pairs.map((pair) => {
    const { earlier, later } = pair;
    const [was, is] = [toCents(earlier?.cost ?? 0), toCents(later?.cost ?? 0)];
    const spends = [earlier ?? [], later ?? []].flat();
    // Such as overhead, which has no usage to tell its use by, and is there only on the days that a bill covers.
    if (billMoved && spends.every(({ skus }) => skus.length === 0) && spends.some(({ cloud }) => cloud.billed !== 0))
      return { ...pair, presence: 'both', was, is, price: 0, basis: is - was };
    if (!earlier || !later) return { ...pair, presence: later ? 'new' : 'gone', was, is, price: 0, basis: 0 };
    const cloud = cloudEffects(earlier, later);
    return { ...pair, presence: 'both', was, is, price: priceEffect(earlier, later) + cloud.price, basis: cloud.basis };
  });
}

export function explainChange(pairs: WorkloadPair[]): SpendChange {
  const changeOf = (some: WorkloadPair[]): number => sum(some, (row) => row.is - row.was);
  const changeWhere = (presence: string): number => changeOf(pairs.filter((row) => row.presence === presence));
  const price = toCents(sum(pairs, (row) => row.price));
  const basis = sum(pairs, (row) => row.basis);

  const largestFirst = pairs.toSorted((a, b) => Math.abs(b.is - b.was) - Math.abs(a.is - a.was));
  const listed = largestFirst.slice(0, MOST_LISTED).filter((row) => row.is !== row.was);
  const rest = largestFirst.slice(listed.length);
  const amountsOf = (some: WorkloadPair[]) => {
    const total = (centsOf: (row: WorkloadPair) => number): number => money(sum(some, centsOf));
    const listCost = (side: 'earlier' | 'later'): number => total((row) => toCents(row[side]?.listCost ?? 0));
    return {
      before: total((row) => row.was),
      now: total((row) => row.is),
      change: money(changeOf(some)),
      basis: total((row) => row.basis),
      list: { before: listCost('earlier'), now: listCost('later') },
    };
  };
  return {
    total: money(changeOf(pairs)),
    new: money(changeWhere('new')),
    gone: money(changeWhere('gone')),
    price: money(price),
    volume: money(changeWhere('both') - price - basis),
    basis: money(basis),
    workloads: [
      ...listed.map((row) => ({ key: row.key, name: row.name, presence: row.presence, ...amountsOf([row]) })),
      ...(rest.length ? [{ key: null, name: 'All others', presence: 'both' as const, ...amountsOf(rest) }] : []),
    ],
  };
}

function priceEffect(earlier: WorkloadSpend, later: WorkloadSpend): number {
  return sum(later.skus, ({ sku, unit, quantity, cost }) => {
    const was = earlier.skus.find((each) => each.sku === sku && each.unit === unit);
    return was && was.quantity > 0 && quantity > 0 ? cost - (quantity * was.cost) / was.quantity : 0;
  });
}

function hasOtherBasis(earlier?: WorkloadSpend, later?: WorkloadSpend): boolean {
  const billedShare = (spend: WorkloadSpend): number => spend.cloud.billed / cloudOf(spend) || 0;
  return !!earlier && !!later && Math.abs(billedShare(earlier) - billedShare(later)) > SAME_SHARE;
}

/** An estimate moves only with use. A billed charge is taken to move with the DBUs, and the rest has another cause. */
function cloudEffects(earlier: WorkloadSpend, later: WorkloadSpend): { price: number; basis: number } {
  const [dbusBefore, dbusNow] = [dbusOf(earlier), dbusOf(later)];
  const hasDbus = dbusBefore > 0 && dbusNow > 0;
  const beyondUse = cloudOf(later) - cloudOf(earlier) * (hasDbus ? dbusNow / dbusBefore : 1);
  if (hasOtherBasis(earlier, later)) {
    // It takes the rounding too, so that unchanged use comes to no cent.
    const exactOf = (spend: WorkloadSpend): number => sum(spend.skus, ({ cost }) => cost) + cloudOf(spend);
    const explained = exactOf(later) - exactOf(earlier) - beyondUse;
    return { price: 0, basis: toCents(later.cost) - toCents(earlier.cost) - toCents(explained) };
  }
  return { price: hasDbus && later.cloud.billed !== 0 ? beyondUse : 0, basis: 0 };
}
