// Who and what spent a warehouse's money.
import { apportion } from '@/lib/base/apportion';
import { groupBy, sum } from '@/lib/base/collections';
import { capitalised } from '@/lib/base/format';
import { fromFloat, toCents } from '@/lib/base/money';
import type { Instant } from '@/lib/base/time';
import { hasOwnTag } from '@/lib/ingest/queries/own-statements';
import type { CallerUse, QueryHourRecord } from '@/lib/model/query-records';
import type { BilledWarehouse } from './auto-stop';
import { fullest, priceUses, shapesOf } from './cost-split';
import { costWithoutHistory, type HourCost } from './hour-parts';
import type { WarehouseUse } from './spells';

export type SpenderKey = 'user' | 'source' | 'client' | `tag:${string}`;

export interface Spender {
  name: string;
  /** It stands for nobody in particular, such as idle time. */
  remainder: boolean;
  /** Null for time without statements. */
  runs: number | null;
  /** Databricks' charge, in whole cents. */
  cost: number;
}

/** A warehouse's charge over the window. The three amounts are in whole cents, and add up to it. */
export interface Spending {
  queries: number;
  idle: number;
  withoutHistory: number;
  /** `caller` is null in hours that were stored without one. */
  uses: { caller: CallerUse | null; runs: number; cost: number }[];
}

const UNNAMED = { user: 'No user named', source: 'Not from a dashboard, alert or job', client: 'No client named' };
const SMALL_CALLERS = 'Small callers in crowded hours';
const NOT_RECORDED = 'Queries stored without their caller';

export function spendingOf(
  workload: BilledWarehouse,
  use: WarehouseUse,
  hours: QueryHourRecord[],
  worked: HourCost[],
): Spending {
  const unrecorded = shapesOf(hours.filter(({ callers }) => !callers));
  const uses = [
    ...callersOf(hours).map((one) => ({ hour: one.hour, use: one.use, caller: one.use })),
    ...unrecorded.map((one) => ({ hour: one.hour, use: one.use, caller: null })),
  ];
  const priced = priceUses(uses, worked);
  const [spent, unknown] = [sum(priced, ({ cost }) => cost), costWithoutHistory(workload, use)];
  const rest = Math.max(0, workload.charged - spent - unknown);
  const [queries = 0, idle = 0, withoutHistory = 0] = shareCents(workload.charged, [spent, rest, unknown]);
  return {
    queries,
    idle,
    withoutHistory,
    uses: priced.map(({ one, cost }) => ({ caller: one.caller, runs: one.use.runs, cost })),
  };
}

/** Each caller of each hour, once. */
export function callersOf(hours: QueryHourRecord[]): { hour: Instant; use: CallerUse }[] {
  return fullest(
    hours,
    ({ callers }) => callers ?? [],
    ({ user, source, client, tags, others }) => JSON.stringify([user, source, client, tags, others]),
  );
}

/** Costliest first, then the remainders. They add up to the warehouse's charge. */
export function spendersBy({ queries, idle, withoutHistory, uses }: Spending, key: SpenderKey): Spender[] {
  const named = uses.map(({ caller, runs, cost }) => ({ runs, cost, who: nameBy(caller, key) }));
  const groups = [...groupBy(named, ({ who }) => `${who.remainder} ${who.name}`).values()];
  const costs = shareCents(
    queries,
    groups.map((group) => sum(group, ({ cost }) => cost)),
  );
  const spenders = groups
    .map((group, index) => ({
      ...group[0].who,
      runs: sum(group, ({ runs }) => runs),
      cost: costs[index] ?? 0,
    }))
    .sort((a, b) => Number(a.remainder) - Number(b.remainder) || b.cost - a.cost || a.name.localeCompare(b.name));
  const time = [
    { name: 'Idle time', cost: idle },
    { name: 'Days without query history', cost: withoutHistory },
  ];
  return [...spenders, ...time.filter(({ cost }) => cost > 0).map((row) => ({ ...row, remainder: true, runs: null }))];
}

/** The keys of its query tags, by the cost that carries them. */
export function tagKeysOf({ uses }: Spending): string[] {
  const tagged = uses.flatMap(({ caller, cost }) => Object.keys(caller?.tags ?? {}).map((key) => ({ key, cost })));
  return [...groupBy(tagged, ({ key }) => key)]
    .map(([key, group]) => ({ key, cost: sum(group, ({ cost }) => cost) }))
    .sort((a, b) => b.cost - a.cost || a.key.localeCompare(b.key))
    .map(({ key }) => key);
}

/** Rounds the parts so that they add up to the total's cents. */
export function shareCents(total: number, parts: number[]): number[] {
  const weights = parts.map(fromFloat);
  if (!weights.some((weight) => weight > 0n)) return parts.map(() => 0);
  return apportion(BigInt(toCents(total)), weights).map((cents) => Number(cents) / 100);
}

function nameBy(caller: CallerUse | null, key: SpenderKey): Pick<Spender, 'name' | 'remainder'> {
  if (!caller || caller.others) return { name: caller ? SMALL_CALLERS : NOT_RECORDED, remainder: true };
  const or = (name: string | null | undefined, none: string) => ({ name: name || none, remainder: !name });
  const { user, source, client, tags } = caller;
  if (key === 'user') return or(user, UNNAMED.user);
  if (key === 'source') return or(source && `${capitalised(source.kind)} ${source.id}`, UNNAMED.source);
  if (key === 'client') return or(hasOwnTag(tags) ? 'Brickwatch' : client, UNNAMED.client);
  const tag = key.slice('tag:'.length);
  return or(Object.hasOwn(tags, tag) ? tags[tag] : null, 'Without this tag');
}
