// Loads the traces as system-table rows through the import, and sizes them as an analysis does.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openStore } from '@/db/access/open-store';
import { readNodeCatalog } from '@/db/cost/price-list';
import { readStoredAnalysis } from '@/db/findings/stored-analysis';
import { readWorkload } from '@/db/workloads/read-workload';
import { loadRows } from '@/jobs/import/load-rows';
import { DAY, dayOf, HOUR, MINUTE, periodOf, type DayRange, type Period } from '@/lib/base/time';
import type { Cells } from '@/lib/ingest/rows/row';
import { RISKS, type Risk } from '@/lib/sizing/risk';
import { sizeWorkload } from '@/lib/sizing/size-workload';
import { CURRENT, DBU_PRICE, NETWORK_BYTES_A_MINUTE, OFFERED, SKU } from './account';
import type { Case } from './traces';

const SAMPLE_MINUTES = 5;

/** Keeps each scratch store to about 100 MB. */
const TRACES_A_STORE = 20;

/** The node type for each risk setting, by trace. */
export type Advice = Map<string, Record<Risk, string>>;

export async function adviceThroughProduct(cases: Case[], sizeOn: DayRange): Promise<Advice> {
  const advice: Advice = new Map();
  for (let first = 0; first < cases.length; first += TRACES_A_STORE) {
    console.error(`Importing and sizing: ${first} of ${cases.length} traces`);
    await adviseOn(cases.slice(first, first + TRACES_A_STORE), periodOf(sizeOn), advice);
  }
  return advice;
}

async function adviseOn(cases: Case[], period: Period, advice: Advice): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'brickwatch-bench-'));
  const store = openStore(folder);
  try {
    const report = { progress: () => {}, notice: () => {} };
    await loadRows({ store, clock: () => period.end + DAY, report }, 'traces', tablesOf(cases, period));
    const catalog = readNodeCatalog(store);
    for (const { key, ref } of readStoredAnalysis(store)?.workloads ?? []) {
      const stored = readWorkload(store, key);
      if (!stored) throw new Error(`The analysis lost ${key}.`);
      const types = RISKS.map((risk) => {
        const { proposed } = sizeWorkload(stored.workload, { window: stored.window, catalog, risk });
        return [risk, proposed?.driverNodeType ?? CURRENT.name];
      });
      advice.set(ref.id, Object.fromEntries(types) as Record<Risk, string>);
    }
  } finally {
    store.$client.close();
    rmSync(folder, { recursive: true });
  }
}

const iso = (time: number): string => new Date(time).toISOString();

function tablesOf(cases: Case[], period: Period): Record<string, Iterable<Cells>> {
  const longAgo = iso(period.start - 30 * DAY);
  const unit = { sku_name: SKU, cloud: 'AWS', usage_unit: 'DBU' };
  const hours = Array.from({ length: (period.end - period.start) / HOUR }, (_, index) => period.start + index * HOUR);
  return {
    'billing.list_prices': [
      { ...unit, currency_code: 'USD', price_start_time: longAgo, pricing: { default: String(DBU_PRICE) } },
    ],
    'compute.node_types': OFFERED.map((spec) => ({
      node_type: spec.name,
      core_count: spec.cores,
      memory_mb: spec.memoryGb * 1024,
      gpu_count: 0,
    })),
    'compute.clusters': cases.map(({ name }) => ({
      workspace_id: '1',
      cluster_id: name,
      cluster_source: 'UI',
      change_time: longAgo,
      driver_node_type: CURRENT.name,
      worker_node_type: CURRENT.name,
      worker_count: 0,
    })),
    'billing.usage': cases.flatMap(({ name }) =>
      hours.map((start) => ({
        ...unit,
        record_id: `${name}-${start}`,
        workspace_id: '1',
        usage_start_time: iso(start),
        usage_end_time: iso(start + HOUR),
        usage_date: dayOf(start),
        usage_quantity: String(CURRENT.dbusPerHour),
        billing_origin_product: 'ALL_PURPOSE',
        usage_metadata: { cluster_id: name, node_type: CURRENT.name },
      })),
    ),
    'compute.node_timeline': cases.flatMap(({ name, earlier }) =>
      earlier.map(({ time, cpu, memory }) => ({
        workspace_id: '1',
        cluster_id: name,
        instance_id: name,
        start_time: iso(time),
        end_time: iso(time + SAMPLE_MINUTES * MINUTE),
        driver: true,
        node_type: CURRENT.name,
        cpu_user_percent: cpu,
        mem_used_percent: memory,
        network_sent_bytes: (SAMPLE_MINUTES * NETWORK_BYTES_A_MINUTE) / 2,
        network_received_bytes: (SAMPLE_MINUTES * NETWORK_BYTES_A_MINUTE) / 2,
      })),
    ),
  };
}
