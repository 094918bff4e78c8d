import { z } from 'zod';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import type { Month } from '@/lib/base/time';
import { isDimension, isStep, type Attribute } from '../dimensions';
import type { Forecast } from '../forecast/forecast';

/** From this share of a budget, actual spend is worth a warning. */
const NEAR_SHARE = 0.8;

const budgetSchema = z.object({
  name: z.string().min(1, 'Give the budget a name.').max(100, 'Keep the name under 100 characters.'),
  /** Null covers all spend. */
  covers: z
    .object({
      by: z.custom<Attribute>(
        (by) => typeof by === 'string' && isDimension(by) && !isStep(by),
        'Choose what it covers.',
      ),
      key: z.string().min(1, 'Write a tag as key=value, such as env=prod.'),
    })
    .nullable(),
  /** A month, in the bill's currency. */
  amount: z.number('Write the amount as a number.').positive('The amount must be above zero.'),
  /** Who gets its alerts. Without any, the team's contact or the admins do. */
  recipients: z.array(z.email('Write email addresses, separated by commas.')),
});

export type Budget = z.infer<typeof budgetSchema>;

export const BUDGETS: StoredSetting<Budget[]> = {
  key: 'budgets',
  schema: z
    .array(budgetSchema)
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'Another budget has this name.'),
  fallback: [],
};

export const BUDGET_STATES = {
  over: 'Over budget',
  'heading-over': 'Heading over',
  near: 'Nearly spent',
  within: 'Within budget',
} as const;

/** Databricks' charge after contract discounts, without VMs. */
export interface MonthToDate {
  month: Month;
  actual: number;
  /** Of the whole month. Null while there is too little history. */
  forecast: Forecast | null;
}

export interface BudgetStatus extends Budget, MonthToDate {
  state: keyof typeof BUDGET_STATES;
}

export function budgetStatus(budget: Budget, spend: MonthToDate): BudgetStatus {
  const { amount } = budget;
  const headingOver = (spend.forecast?.expected ?? 0) > amount;
  const state =
    spend.actual > amount
      ? 'over'
      : headingOver
        ? 'heading-over'
        : spend.actual >= NEAR_SHARE * amount
          ? 'near'
          : 'within';
  return { ...budget, ...spend, state };
}
