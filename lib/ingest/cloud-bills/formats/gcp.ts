import { memoized } from '@/lib/base/memoized';
import { parseBillionths, type Billionths } from '@/lib/base/money';
import type { CloudCategory } from '@/lib/model/cloud-bill';
import { parseJsonText } from '../../rows/json-text';
import { FieldError, quote } from '../../rows/row';
import { pairsIn } from './tag-pairs';
import { amountColumn, billFormat, column, namesDatabricks, NO_MACHINE, timeColumn } from './format';

/** Whole invoice months, since a file replaces each month that it has rows of. */
export const GCP_QUERY = `SELECT
  billing_account_id,
  invoice.month AS invoice_month,
  project.id AS project_id,
  service.description AS service_description,
  sku.description AS sku_description,
  cost_type,
  currency,
  TIMESTAMP_TRUNC(usage_start_time, DAY) AS usage_start_time,
  TO_JSON_STRING(labels) AS labels,
  TO_JSON_STRING(system_labels) AS system_labels,
  MAX(usage_end_time) AS usage_end_time,
  SUM(usage.amount_in_pricing_units) AS usage_amount_in_pricing_units,
  SUM(cost) AS cost,
  SUM((SELECT SUM(c.amount) FROM UNNEST(credits) AS c)) AS credits_amount,
  SUM((SELECT SUM(c.amount) FROM UNNEST(credits) AS c WHERE c.type LIKE 'COMMITTED_USAGE%')) AS commitment_credits
FROM \`PROJECT.DATASET.gcp_billing_export_v1_ACCOUNT\`
WHERE invoice.month >= FORMAT_DATE('%Y%m', DATE_SUB(CURRENT_DATE(), INTERVAL 2 MONTH))
GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9, 10`;

interface Credits {
  all: Billionths;
  commitment: Billionths;
}

/** The export table as it is, or flattened by our query or by another tool. */
export const GCP_EXPORT = billFormat({
  title: "Google Cloud's billing export",
  columns: {
    start: timeColumn('usage_start_time'),
    end: timeColumn('usage_end_time'),
    period: column('invoice.month'),
    account: column('billing_account_id'),
    project: column('project.id'),
    costType: column('cost_type'),
    service: column('service.description'),
    sku: column('sku.description'),
    resource: column('resource.name'),
    quantity: amountColumn('usage.amount_in_pricing_units'),
    cost: amountColumn('cost'),
    credits: amountColumn('credits_amount', 'credit_amount', 'total_credits', 'credits'),
    commitmentCredits: amountColumn('commitment_credits'),
    currency: column('currency'),
    tags: column('labels'),
    systemLabels: column('system_labels'),
  },
  required: ['start', 'cost', 'service'],
  startReading(cells) {
    const [creditsIn, machineIn, bySku] = [memoized(creditsOf), memoized(machineOf), memoized(gcpCategoryOf)];
    return {
      row() {
        const [service, meter, costType] = [cells.text('service'), cells.text('sku'), cells.text('costType')];
        const credits = /^[[{]/.test(cells.text('credits'))
          ? creditsIn(cells.text('credits'))
          : { all: cells.amount('credits') ?? 0n, commitment: cells.amount('commitmentCredits') ?? 0n };
        const isCompute = /^Compute\sEngine$/i.test(service);
        const isCommitmentFee = isCompute && /^commitment/i.test(meter);
        const commitmentCredit = isCompute ? -credits.commitment : 0n;
        return {
          provider: 'gcp',
          account: cells.id('account').toUpperCase(),
          member: '',
          currency: cells.text('currency'),
          cost: cells.needAmount('cost') + credits.all,
          isUsage: !isCommitmentFee && /^(regular)?$/i.test(costType),
          isDatabricksCharge: !/tax/i.test(costType) && (namesDatabricks(service) || namesDatabricks(meter)),
          category: isCompute ? bySku(meter) : gcpServiceCategoryOf(service),
          pricing: commitmentCredit > 0n ? 'committed' : /spot|preemptible/i.test(meter) ? 'spot' : 'on-demand',
          resource: cells.text('resource') || cells.text('project'),
          meter,
          commitmentCredit,
          isCommitmentFee,
        };
      },
      machine({ category, meter, isDatabricksCharge }) {
        if (isDatabricksCharge || category !== 'vm') return NO_MACHINE;
        // A VM is billed as cores and memory. Its hours are counted once, from the cores.
        const { nodeType, cores } = machineIn(cells.text('systemLabels'));
        return { nodeType, hours: cores > 0 && /\bcore\b/i.test(meter) ? cells.quantity('quantity') / cores : 0 };
      },
    };
  },
});

/** Of a SKU of Compute Engine. */
export function gcpCategoryOf(sku: string): CloudCategory {
  if (/\bPD\b|disk|local storage/i.test(sku)) return 'disk';
  if (/egress|ingress|network|data transfer|\bIP\b/i.test(sku)) return 'network';
  return /instance|\b(core|ram|gpu)\b/i.test(sku) ? 'vm' : 'other';
}

function gcpServiceCategoryOf(service: string): CloudCategory {
  return service === 'Cloud Storage' ? 'storage' : service === 'Networking' ? 'network' : 'other';
}

function creditsOf(text: string): Credits {
  const credits = { all: 0n, commitment: 0n };
  try {
    for (const { amount = 0, type } of [parseJsonText(text)].flat() as { amount?: unknown; type?: unknown }[]) {
      const value = parseBillionths(String(amount ?? 0));
      if (value === null) throw new Error('no amount');
      credits.all += value;
      if (/^COMMITT?ED_USAGE/.test(String(type))) credits.commitment += value;
    }
  } catch {
    throw new FieldError('credits', `${quote(text)} is not a list of credits. Export the bill again.`);
  }
  return credits;
}

function machineOf(systemLabels: string): { nodeType: string | null; cores: number } {
  const labels = new Map(pairsIn(systemLabels) ?? []);
  const nodeType = labels.get('compute.googleapis.com/machine_spec') ?? null;
  return { nodeType, cores: Number(labels.get('compute.googleapis.com/cores') ?? /-(\d+)/.exec(nodeType ?? '')?.[1]) };
}
