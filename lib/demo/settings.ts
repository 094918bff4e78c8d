import { z } from 'zod';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import { addDays, addMonths, daysOfMonth, monthOf, type Day } from '@/lib/base/time';
import { BUDGETS } from '@/lib/cost/budgets/budget';
import type { Commitment } from '@/lib/cost/commitments/commitment';

/** True in the demo estate's own store, so that every page can say that its figures are simulated. */
export const IS_DEMO: StoredSetting<boolean> = { key: 'is-demo', schema: z.boolean(), fallback: false };

const ofTeam = (team: string, amount: number) => ({
  name: `Team ${team}`,
  covers: { by: 'team', key: team },
  amount,
  recipients: [],
});

/** Some are ample and some are tight, so that the demo shows each state as its month goes by. */
export const DEMO_BUDGETS = BUDGETS.schema.parse([
  { name: 'Whole account', covers: null, amount: 50_000, recipients: [] },
  ofTeam('analytics', 10_000),
  ofTeam('data-engineering', 12_000),
  ofTeam('marketing', 6500),
  {
    ...ofTeam('data-engineering', 40_000),
    name: 'Data engineering with its VMs',
    every: 'quarter',
    counting: { cloud: true, net: true },
  },
]);

/** It began before the demo's bill, so it has a known balance. It runs out early, unless the waste is cut. */
export function demoCommitments(today: Day): Commitment[] {
  const to = daysOfMonth(addMonths(monthOf(today), 7)).to;
  const from = `${addMonths(monthOf(today), -4)}-01`;
  const knownBalance = { day: addDays(today, -80), amount: 490_000 };
  return [
    {
      id: 'demo',
      name: 'Annual commitment',
      amount: 550_000,
      currency: 'USD',
      from,
      to,
      basis: 'net',
      covers: 'all',
      knownBalance,
    },
  ];
}
