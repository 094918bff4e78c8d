import { z } from 'zod';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import { daysOfMonth, type Month } from '@/lib/base/time';
import type { CostFilter } from '../cost-query';
import { isDimension, isStep, type Attribute } from '../dimensions';
import type { Forecast } from '../forecast/forecast';
import type { PeriodSpend } from '../forecast/period-spend';

/** From this share of a budget, actual spend is worth a warning. */
const NEAR_SHARE = 0.8;

export const PERIOD_LENGTHS = ['month', 'quarter', 'year'] as const;

const condition = z.object({
  by: z.custom<Attribute>((by) => typeof by === 'string' && isDimension(by) && !isStep(by), 'Choose what it covers.'),
  key: z.string().min(1, 'Choose what it covers.'),
});

/** The defaults are what a budget meant before it had these fields. */
export const budgetSchema = z
  .object({
    id: z.string().optional(),
    name: z.string().min(1, 'Give the budget a name.').max(100, 'Keep the name under 100 characters.'),
    /** Null covers all spend. */
    covers: condition.nullable(),
    /** Narrows `covers` to the usage with this tag. */
    andTag: condition.nullable().default(null),
    /** For each period. */
    amount: z.number('Write the amount as a number.').positive('The amount must be above zero.'),
    every: z.enum(PERIOD_LENGTHS, 'Choose a month, a quarter or a year.').default('month'),
    /** Its own, since its alerts must not depend on who looks. */
    counting: z
      .object({ cloud: z.boolean(), net: z.boolean(), currency: z.string().optional() })
      .default({ cloud: false, net: true }),
    /** Who gets its alerts. Without any, the team's contact or the admins do. */
    recipients: z.array(z.email('Write email addresses, separated by commas.')),
    /** When it was added, or last changed in more than its name and recipients. */
    definedAt: z.number().nullable().default(null),
  })
  .transform(({ id, ...budget }) => ({ id: id ?? budget.name, ...budget }));

export type Budget = z.output<typeof budgetSchema>;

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
  'no-usage': 'Matches no usage',
  incomplete: 'Not fully counted',
  within: 'Within budget',
} as const;

export interface MonthToDate {
  month: Month;
  actual: number;
  /** Of the whole month. Null while there is too little history. */
  forecast: Forecast | null;
}

export interface BudgetStatus extends Budget, PeriodSpend {
  /** That of the last day counted. */
  month: Month;
  state: keyof typeof BUDGET_STATES;
}

/** All that a review holds, if an earlier release issued it. */
export type IssuedBudgetStatus = MonthToDate &
  Pick<BudgetStatus, 'name' | 'covers' | 'amount' | 'recipients' | 'state'>;

export function inPresentForm(status: IssuedBudgetStatus, currency: string): BudgetStatus {
  const { name, month } = status;
  const days = daysOfMonth(month);
  return {
    ...{ id: name, andTag: null, every: 'month', counting: { cloud: false, net: true }, definedAt: null },
    ...{ period: { key: month, ...days }, currency, complete: true, caveats: [] },
    ...status,
  };
}

export function conditionsOf({ covers, andTag }: Pick<Budget, 'covers' | 'andTag'>): { by: Attribute; key: string }[] {
  return [covers, andTag].filter((its) => its !== null);
}

export function filtersOf(budget: Budget): CostFilter[] {
  return conditionsOf(budget).map(({ by, key }) => ({ by, keys: [key] }));
}

/** Spend that is left out can only make things worse, so a warning stands without it, and an all-clear does not. */
export function budgetState(
  amount: number,
  { actual, forecast, complete }: PeriodSpend,
  matchesUsage: boolean,
): BudgetStatus['state'] {
  if (actual > amount) return 'over';
  if (!matchesUsage) return 'no-usage';
  if ((forecast?.expected ?? 0) > amount) return 'heading-over';
  if (actual >= NEAR_SHARE * amount) return 'near';
  return complete ? 'within' : 'incomplete';
}
