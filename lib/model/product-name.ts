import { capitalised } from '@/lib/base/format';

// In place of a SKU and a product, for what only a cloud bill shows.
export const CLOUD_OVERHEAD = 'CLOUD_OVERHEAD';
export const VMS_WITHOUT_USAGE = 'VMS_WITHOUT_USAGE';

const NAMES = new Map([
  ['IDLE_POOL_VMS', 'Idle VMs of pools'],
  [VMS_WITHOUT_USAGE, 'VMs without matching usage'],
  ['ALL_PURPOSE', 'All-purpose clusters'],
  ['INTERACTIVE', 'Serverless notebooks'],
  ['DLT', 'Pipelines (DLT)'],
  ['SQL', 'SQL warehouses'],
  ['FINE_GRAINED_ACCESS_CONTROL', 'Fine-grained access control'],
  ['AGENT_BRICKS', 'Agent Bricks'],
  ['LAKEFLOW_CONNECT', 'Lakeflow Connect'],
]);

const ACRONYMS = /\b(ai|api|gpu|ml|sql)\b/g;

/** A `billing_origin_product` in plain words. Databricks keeps adding products, so one that is not listed is spelt out. */
export function productName(code: string): string {
  const words = code
    .toLowerCase()
    .replaceAll('_', ' ')
    .replace(ACRONYMS, (acronym) => acronym.toUpperCase());
  return NAMES.get(code) ?? capitalised(words);
}
