// What the import, the command and the page say about a delivery.
import { capitalised } from '@/lib/base/format';
import { formatMonth } from '@/lib/base/time';
import { providerName, type CloudDelivery } from '@/lib/model/cloud-bill';

/** Such as "the AWS bill of March 2026 (account 111122223333)". */
export function billName({ provider, account, month }: Pick<CloudDelivery, 'provider' | 'account' | 'month'>): string {
  return `the ${providerName(provider)} bill of ${formatMonth(month)}${account ? ` (account ${account})` : ''}`;
}

/** Without tags, what the workloads cost is not known. It is not zero. */
export function areWorkloadsKnown({
  workloads,
  missingTags,
}: Pick<CloudDelivery, 'workloads' | 'missingTags'>): boolean {
  return workloads !== 0n || missingTags.length === 0;
}

/** Such a bill may not show Databricks' other resources either. */
export function isOverheadKnown(bill: Pick<CloudDelivery, 'workloads' | 'overhead' | 'missingTags'>): boolean {
  return bill.overhead !== 0n || areWorkloadsKnown(bill);
}

/** Null when no tag is missing. It follows the name of the bill. */
function tagAdvice(bill: Pick<CloudDelivery, 'provider' | 'workloads' | 'missingTags'>): string | null {
  if (bill.missingTags.length === 0) return null;
  const tags = new Intl.ListFormat('en-GB').format(bill.missingTags);
  const effect = areWorkloadsKnown(bill)
    ? 'lacks some of Databricks’ tags, so the workloads’ cost may be too low.'
    : 'has no row that is tagged with a Databricks workload, so the workloads’ cost is not known.';
  const remedies: Record<string, string> = {
    aws: `In the management account, activate the cost allocation tags ${tags}, backfill them, and export the bill again.`,
    azure: `Export the subscriptions that hold the workspaces, with the Tags column: it must show ${tags}.`,
  };
  const otherwise = `Export the projects that hold the workspaces, with their labels: they must show ${tags.toLowerCase()}.`;
  return `${effect} ${remedies[bill.provider] ?? otherwise}`;
}

const ACTUAL_COST_ADVICE =
  'is an actual-cost export: a reservation shows when it is bought, and the hours that it covers look free. Import the amortized export to see what they cost.';

/** What is wrong with a delivery, and how to mend it, in whole sentences. */
export function billWarnings(bill: CloudDelivery): string[] {
  const advice = [tagAdvice(bill), bill.costKind === 'actual' ? ACTUAL_COST_ADVICE : null];
  return advice.flatMap((text) => (text ? `${capitalised(billName(bill))} ${text}` : []));
}
