import { memoized } from '@/lib/base/memoized';
import type { Billionths } from '@/lib/base/money';
import type { CloudCategory } from '@/lib/model/cloud-bill';
import {
  amountColumn,
  awsAccountOf,
  billFormat,
  column,
  namesDatabricks,
  NO_MACHINE,
  timeColumn,
  type BillCells,
} from './format';

/** The legacy report spells them `lineItem/UnblendedCost`, which is the same but for case and punctuation. */
const COLUMNS = {
  start: timeColumn('line_item_usage_start_date'),
  end: timeColumn('line_item_usage_end_date'),
  period: timeColumn('bill_billing_period_start_date'),
  payer: column('bill_payer_account_id'),
  member: column('line_item_usage_account_id'),
  type: column('line_item_line_item_type'),
  entity: column('bill_billing_entity'),
  seller: column('line_item_legal_entity'),
  productCode: column('line_item_product_code'),
  productName: column('product.product_name'),
  family: column('product.product_family'),
  description: column('line_item_line_item_description'),
  usageType: column('line_item_usage_type'),
  resource: column('line_item_resource_id'),
  instanceType: column('product.instance_type'),
  quantity: amountColumn('line_item_usage_amount'),
  currency: column('line_item_currency_code', 'pricing_currency'),
  tags: column('resource_tags', 'tags'),
  cost: amountColumn('line_item_unblended_cost'),
  netCost: amountColumn('line_item_net_unblended_cost'),
  planCost: amountColumn('savings_plan_savings_plan_effective_cost'),
  netPlanCost: amountColumn('savings_plan_net_savings_plan_effective_cost'),
  planCommitment: amountColumn('savings_plan_total_commitment_to_date'),
  planUsed: amountColumn('savings_plan_used_commitment'),
  reservation: column('reservation_reservation_a_r_n'),
  reservedCost: amountColumn('reservation_effective_cost'),
  netReservedCost: amountColumn('reservation_net_effective_cost'),
  unusedUpfront: amountColumn('reservation_unused_amortized_upfront_fee_for_billing_period'),
  netUnusedUpfront: amountColumn('reservation_net_unused_amortized_upfront_fee_for_billing_period'),
  unusedRecurring: amountColumn('reservation_unused_recurring_fee'),
  netUnusedRecurring: amountColumn('reservation_net_unused_recurring_fee'),
};

export const AWS_REPORT = billFormat({
  title: 'an AWS Cost and Usage Report',
  columns: COLUMNS,
  required: ['start', 'type', 'cost'],
  startReading(cells) {
    const byUsageType = memoized(categoryOfUsageType);
    return {
      row() {
        const [type, meter] = [cells.text('type'), cells.text('usageType')];
        const isCovered = type === 'SavingsPlanCoveredUsage' || type === 'DiscountedUsage';
        return {
          provider: 'aws',
          account: awsAccountOf(cells.id('payer')),
          member: awsAccountOf(cells.id('member')),
          currency: cells.text('currency'),
          cost: effectiveCost(type, cells),
          isUsage: isCovered || type === 'Usage',
          isDatabricksCharge: type !== 'Tax' && isSoldByDatabricks(cells),
          category: byUsageType(meter) ?? categoryOfProduct(cells),
          pricing: isCovered ? 'committed' : meter.includes('Spot') ? 'spot' : 'on-demand',
          resource: cells.text('resource'),
          meter,
        };
      },
      machine({ category, meter, isDatabricksCharge }) {
        // The Marketplace counts in units of its own, which are no DBUs.
        if (isDatabricksCharge || category !== 'vm') return NO_MACHINE;
        return {
          nodeType: cells.text('instanceType') || (meter.split(':')[1] ?? null),
          hours: cells.quantity('quantity'),
        };
      },
    };
  },
});

type Cells = BillCells<keyof typeof COLUMNS>;

/** After negotiated discounts, where the report has them. */
function effectiveCost(type: string, cells: Cells): Billionths {
  switch (type) {
    case 'SavingsPlanCoveredUsage':
      return cells.amount('netPlanCost') ?? cells.needAmount('planCost');
    case 'DiscountedUsage':
      return cells.amount('netReservedCost') ?? cells.needAmount('reservedCost');
    case 'SavingsPlanRecurringFee':
      return (cells.amount('planCommitment') ?? 0n) - (cells.amount('planUsed') ?? 0n);
    case 'RIFee':
      return (
        (cells.amount('netUnusedUpfront') ?? cells.amount('unusedUpfront') ?? 0n) +
        (cells.amount('netUnusedRecurring') ?? cells.amount('unusedRecurring') ?? 0n)
      );
    case 'SavingsPlanNegation':
    case 'SavingsPlanUpfrontFee':
      return 0n;
  }
  if (type === 'Fee' && cells.text('reservation') !== '') return 0n;
  if (type === 'Refund' && cells.text('productCode') === 'ComputeSavingsPlans') return 0n;
  return cells.amount('netCost') ?? cells.needAmount('cost');
}

function isSoldByDatabricks(cells: Cells): boolean {
  const entity = cells.text('entity');
  if (entity === 'AWS') return false;
  const names = ['productName', 'seller', 'productCode'] as const;
  const searched = entity === '' ? names : ([...names, 'description', 'usageType'] as const);
  return searched.some((name) => namesDatabricks(cells.text(name)));
}

function categoryOfUsageType(usageType: string): CloudCategory | null {
  if (usageType.includes('EBS:')) return 'disk';
  if (/(Box|Spot|Dedicated|Heavy)Usage/.test(usageType)) return 'vm';
  if (/DataTransfer|NatGateway|-(In|Out)-Bytes|ElasticIP|PublicIPv4|VpcEndpoint/.test(usageType)) return 'network';
  // It is in the family of the VM, and would count its hours a second time.
  return usageType.includes('EBSOptimized') ? 'disk' : null;
}

function categoryOfProduct(cells: Cells): CloudCategory {
  const [code, family] = [cells.text('productCode'), cells.text('family')];
  if (family.startsWith('Compute Instance')) return 'vm';
  if (family === 'Data Transfer' || code === 'AmazonVPC' || code === 'AWSDataTransfer') return 'network';
  return code === 'AmazonS3' ? 'storage' : 'other';
}
