import { z } from 'zod';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import { isDay } from '@/lib/base/time';

/** What burns a commitment. Azure's prepaid units (DBCUs) pay for DBUs alone. */
export const COVERAGES = {
  all: { label: 'All charges', cloud: null, dbusOnly: false },
  aws: { label: 'Charges on AWS', cloud: 'AWS', dbusOnly: false },
  azure: { label: 'Charges on Azure', cloud: 'AZURE', dbusOnly: false },
  'azure-dbcu': { label: 'Azure DBUs (DBCU)', cloud: 'AZURE', dbusOnly: true },
  gcp: { label: 'Charges on GCP', cloud: 'GCP', dbusOnly: false },
} as const;

type CoverageName = keyof typeof COVERAGES;

export const COVERAGE_NAMES = Object.keys(COVERAGES) as [CoverageName, ...CoverageName[]];

const day = (which: string) => z.string().refine(isDay, `Write ${which} as YYYY-MM-DD.`);

export const commitmentSchema = z
  .object({
    id: z.string(),
    name: z.string().min(1, 'Give the commitment a name.').max(100, 'Keep the name under 100 characters.'),
    amount: z.number().positive('The amount must be above zero.'),
    /** That of Databricks' prices when it was saved. */
    currency: z.string(),
    /** Both days are included. */
    from: day('the first day'),
    to: day('the last day'),
    basis: z.enum(['list', 'net'], 'Choose whether it burns at list or at net prices.'),
    covers: z.enum(COVERAGE_NAMES, 'Choose what it pays for.'),
    /** What was left at the end of a day. It takes the place of all that was counted until then. */
    knownBalance: z.object({ day: day('the day of the balance'), amount: z.number().min(0) }).nullable(),
  })
  .refine(({ from, to }) => from <= to, 'The first day is after the last.')
  .refine(
    ({ covers, basis }) => covers !== 'azure-dbcu' || basis === 'list',
    'DBCUs burn at list prices: their discount is in the purchase. Choose list prices.',
  )
  .refine(
    ({ knownBalance, amount }) => !knownBalance || knownBalance.amount <= amount,
    'The balance cannot be more than the amount.',
  )
  .refine(
    ({ knownBalance, from, to }) => !knownBalance || (knownBalance.day >= from && knownBalance.day <= to),
    'The day of the balance must lie within the term.',
  );

export type Commitment = z.infer<typeof commitmentSchema>;

export const COMMITMENTS: StoredSetting<Commitment[]> = {
  key: 'commitments',
  schema: z.array(commitmentSchema),
  fallback: [],
};

/** Databricks' own charge, for one day or as a daily rate. The cloud's never burns a commitment. */
export interface BurnableCharge {
  /** Null where the usage names none. */
  cloud: string | null;
  isDbu: boolean;
  list: number;
  net: number;
}

export function pays({ covers }: Commitment, charge: Pick<BurnableCharge, 'cloud' | 'isDbu'>): boolean {
  const { cloud, dbusOnly } = COVERAGES[covers];
  return (cloud === null || cloud === charge.cloud) && (charge.isDbu || !dbusOnly);
}

/** The one that expires first drains first. Of two that expire together, the one with fewer uses does. */
export function inDrainOrder(commitments: Commitment[]): Commitment[] {
  const breadth = ({ covers }: Commitment) => Number(!COVERAGES[covers].cloud) + Number(!COVERAGES[covers].dbusOnly);
  return commitments.toSorted(
    (a, b) =>
      a.to.localeCompare(b.to) ||
      breadth(a) - breadth(b) ||
      a.from.localeCompare(b.from) ||
      a.name.localeCompare(b.name),
  );
}
