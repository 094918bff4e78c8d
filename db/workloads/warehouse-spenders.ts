import { sumInCents } from '@/lib/base/money';
import { DBT_MODEL_TAG } from '@/lib/ingest/queries/callers';
import type { Spender, SpenderKey } from '@/lib/workloads/warehouse/spenders';
import type { Paging } from '../lists';
import type { Store } from '../store';
import { readWarehouseSummary } from './warehouse-summaries';

interface WarehouseSpenders {
  /** What it can be split by. The first is used in place of any other. */
  keys: { key: SpenderKey; label: string }[];
  by: { key: SpenderKey; label: string };
  /** One page of those with a name, then every remainder. */
  rows: Spender[];
  /** How many have a name. */
  total: number;
  /** What those on other pages cost. */
  elsewhere: number;
  charged: number;
}

const BY_USER = { key: 'user', label: 'User' } as const;
const LABELS: Partial<Record<SpenderKey, string>> = {
  user: BY_USER.label,
  source: 'Dashboard or job',
  client: 'Client',
  [`tag:${DBT_MODEL_TAG}`]: 'dbt model',
};

function labelOf(key: SpenderKey): string {
  return LABELS[key] ?? `Tag ${key.slice('tag:'.length)}`;
}

/** One warehouse's charge over the latest window, by who or what spent it. */
export function listWarehouseSpenders(
  store: Store,
  key: string,
  wanted: string | undefined,
  { limit, offset }: Paging,
): WarehouseSpenders {
  const keys = (readWarehouseSummary(store, key, 'outline')?.splits ?? []).map((split) => ({
    key: split,
    label: labelOf(split),
  }));
  const by = keys.find((one) => one.key === wanted) ?? BY_USER;
  const all = readWarehouseSummary(store, key, `by ${by.key}`) ?? [];
  const named = all.filter(({ remainder }) => !remainder);
  const page = named.splice(offset, limit);
  return {
    keys,
    by,
    rows: [...page, ...all.filter(({ remainder }) => remainder)],
    total: named.length + page.length,
    elsewhere: sumInCents(named, ({ cost }) => cost),
    charged: sumInCents(all, ({ cost }) => cost),
  };
}
