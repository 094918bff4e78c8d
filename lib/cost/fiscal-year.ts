import { z } from 'zod';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import { addMonths, daysOfMonth, monthOf, type Day, type DayRange } from '@/lib/base/time';

export const FISCAL_YEAR: StoredSetting<{ firstMonth: number }> = {
  key: 'fiscal-year',
  schema: z.object({
    /** January is 1. */
    firstMonth: z.int('Choose a month.').min(1, 'Choose a month.').max(12, 'Choose a month.'),
  }),
  fallback: { firstMonth: 1 },
};

const MONTHS_IN = { month: 1, quarter: 3, year: 12 };

export type PeriodLength = keyof typeof MONTHS_IN;

export interface FiscalPeriod extends DayRange {
  /** 2026-03, 2026-Q1 or 2026. A year that does not start in January is named after its end: FY2027-Q1, FY2027. */
  key: string;
}

export function fiscalPeriodOf(day: Day, length: PeriodLength, firstMonth: number): FiscalPeriod {
  const month = monthOf(day);
  const intoYear = (Number(month.slice(5)) - firstMonth + 12) % 12;
  const first = addMonths(month, -(intoYear % MONTHS_IN[length]));
  const endingYear = addMonths(month, 11 - intoYear).slice(0, 4);
  const year = firstMonth === 1 ? endingYear : `FY${endingYear}`;
  return {
    key: { month, quarter: `${year}-Q${Math.floor(intoYear / 3) + 1}`, year }[length],
    from: `${first}-01`,
    to: daysOfMonth(addMonths(first, MONTHS_IN[length] - 1)).to,
  };
}
