// The four totals that a person can choose among, and their words.
import { formatMoney } from '@/lib/base/format';
import { centsBetween, type Amounts } from './amounts';
import type { Counting } from './counting';

/** By the name that links and stored reviews give them. */
export const TOTALS = {
  list: { cloud: false, net: false },
  net: { cloud: false, net: true },
  'cloud-list': { cloud: true, net: false },
  'cloud-net': { cloud: true, net: true },
} satisfies Record<string, Counting>;

export type TotalName = keyof typeof TOTALS;

export const TOTAL_NAMES = Object.keys(TOTALS) as [TotalName, ...TotalName[]];

export function totalNameOf({ cloud, net }: Counting): TotalName {
  return `${cloud ? 'cloud-' : ''}${net ? 'net' : 'list'}`;
}

/** Of a headline figure or a chart. */
export function totalLabel({ cloud, net }: Counting): string {
  return `${cloud ? 'Databricks and cloud' : 'Databricks cost'}, ${net ? 'net' : 'list'}`;
}

/** Of a table's column. */
export function totalTitle({ cloud, net }: Counting): string {
  return cloud ? `Total, ${net ? 'net' : 'list'}` : `${net ? 'Net' : 'List'} cost`;
}

/** Follows an amount in a sentence. */
export function totalInWords({ cloud, net }: Counting): string {
  return `${net ? 'net of discounts' : 'at list price'}${cloud ? ', cloud included' : ''}`;
}

export type CloudParts = Pick<Amounts, 'cloudBilled' | 'cloudEstimated'>;

export const CLOUD_PARTS = [
  { part: 'cloudBilled', label: 'Cloud, billed' },
  { part: 'cloudEstimated', label: 'Cloud, estimated' },
] as const;

/** Of a total in cents. */
export function databricksPartOf({ cost, cloudBilled, cloudEstimated }: CloudParts & Pick<Amounts, 'cost'>): number {
  return centsBetween(cost, cloudBilled + cloudEstimated);
}

/** Says how each part of the cloud's charge is known. Null where there is none. */
export function cloudInWords({ cloudBilled, cloudEstimated }: CloudParts, currency: string): string | null {
  const parts = [
    cloudBilled !== 0 && `${formatMoney(cloudBilled, currency)} billed`,
    cloudEstimated !== 0 && `${formatMoney(cloudEstimated, currency)} estimated`,
  ];
  return parts.filter(Boolean).join(' and ') || null;
}

/** The mix of workloads alone moves the billed share by about this much. */
const SAME_SHARE = 0.02;

/** Whether a cloud bill covers more of one period than of the other. */
export function isKnownOtherwise(...periods: [CloudParts, CloudParts]): boolean {
  const [one, other] = periods.map(
    ({ cloudBilled, cloudEstimated }) => cloudBilled / (cloudBilled + cloudEstimated) || 0,
  );
  return Math.abs((one ?? 0) - (other ?? 0)) > SAME_SHARE;
}
