import { z } from 'zod';
import { memoized } from '@/lib/base/memoized';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import { CLOUDS, type Cloud, type NodeTypeRecord } from '@/lib/model/records';
import type { AccountRates } from './account-rates';
import nodeTable from './node-table.json' with { type: 'json' };

/** A null is unknown. */
export interface NodeSpec {
  name: string;
  cloud: Cloud | null;
  cores: number;
  memoryGb: number;
  gpu: boolean;
  category: string | null;
  localDisk: boolean | null;
  arm: boolean | null;
  /** Without Photon. */
  dbusPerHour: number | null;
  /** On demand, in USD. */
  vmPerHour: number | null;
}

export interface NodeCatalog {
  get(name: string): NodeSpec | null;
  /** The account's own list of node types, or null while `compute.node_types` is not loaded. */
  offered: NodeSpec[] | null;
  /** The built-in table, with the admin's VM prices. */
  builtIn: NodeSpec[];
  /** What the account really pays. Without it, VMs are at the prices of their specs. */
  account?: AccountRates;
}

export const NODE_TABLE_BASIS = 'Linux on-demand USD list prices of mid-2026 in us-east-1, eastus and us-central1';

/** USD an hour by node type, in place of the built-in price. */
export const VM_PRICES: StoredSetting<Record<string, number>> = {
  key: 'vm-prices',
  schema: z.record(z.string().min(1), z.number().nonnegative()),
  fallback: {},
};

type Figure = number | null;
type TableRow = [
  cores: number,
  memoryGb: number,
  gpus: Figure,
  category: string | null,
  localDisk: boolean | null,
  arm: boolean,
  dbusPerHour: Figure,
  vmPerHour: Figure,
];

const TABLE = CLOUDS.flatMap((cloud) =>
  Object.entries(nodeTable[cloud] as unknown as Record<string, TableRow>).map(([name, row]): NodeSpec => {
    const [cores, memoryGb, gpus, category, localDisk, arm, dbusPerHour, vmPerHour] = row;
    const gpu = category === 'gpu' || (gpus ?? 0) > 0;
    return { name, cloud, cores, memoryGb, gpu, category, localDisk, arm, dbusPerHour, vmPerHour };
  }),
);

/** The account's own cores and memory win over the table's, and the admin's VM prices over its prices. */
export function nodeCatalog(accountTypes: NodeTypeRecord[] = [], vmPrices: Record<string, number> = {}): NodeCatalog {
  const prices = new Map(Object.entries(vmPrices).map(([name, price]) => [name.toLowerCase(), price]));
  const priced = (spec: NodeSpec): NodeSpec => ({
    ...spec,
    vmPerHour: prices.get(spec.name.toLowerCase()) ?? spec.vmPerHour,
  });
  const builtIn = TABLE.map(priced);
  const byName = new Map(builtIn.map((spec) => [spec.name.toLowerCase(), spec]));
  const offered = accountTypes
    .flatMap((record) => accountSpec(record, byName.get(record.nodeType.toLowerCase())) ?? [])
    .map(priced);
  for (const spec of offered) byName.set(spec.name.toLowerCase(), spec);
  const get = memoized((name) => byName.get(name.toLowerCase()) ?? null);
  return { get, offered: offered.length ? offered : null, builtIn };
}

function accountSpec(record: NodeTypeRecord, known: NodeSpec | undefined): NodeSpec | null {
  const cores = record.cores || known?.cores;
  const memoryGb = record.memoryMb ? record.memoryMb / 1024 : known?.memoryGb;
  if (!cores || !memoryGb) return null;
  const unknown = { cloud: null, category: null, localDisk: null, arm: null, dbusPerHour: null, vmPerHour: null };
  const gpu = (record.gpus ?? 0) > 0 || (known?.gpu ?? false);
  return { ...(known ?? unknown), name: record.nodeType, cores, memoryGb, gpu };
}

/** Photon keeps the price of a DBU and raises the DBUs an hour. Only for estimates: the bill includes it already. */
export function photonFactor(cloud: Cloud | null, allPurpose: boolean): number {
  if (allPurpose) return 2;
  return cloud === 'AZURE' || cloud === 'GCP' ? 2.5 : 2.9;
}

/** That of the built-in prices of VMs. */
export const ESTIMATE_CURRENCY = 'USD';
