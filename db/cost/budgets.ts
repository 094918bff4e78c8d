import { formatDay } from '@/lib/base/format';
import { addDays, dayOf, monthOf, type Day } from '@/lib/base/time';
import {
  BUDGETS,
  budgetState,
  filtersOf,
  type Budget,
  type BudgetStatus,
  type MonthToDate,
} from '@/lib/cost/budgets/budget';
import { FISCAL_YEAR, fiscalPeriodOf } from '@/lib/cost/fiscal-year';
import { tagReader } from '@/lib/cost/teams/tag-reader';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { seesEverything } from '@/lib/model/viewer';
import { countedAs } from '../scope';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readTeamDirectory } from '../team-directory';
import { readCostReport } from './cost-report';
import { readPeriodSpend } from './period-spend';
import { isSharedOut, readTeamNotices } from './teams';
import { readUnreadBefore } from '../ingest/unread-history';

/** Silences, in days: one that is worth a word, and one that even monthly work would have broken. */
const SILENCE = { odd: 7, final: 35 };
/** For so long, late rows and late loads can still put a period over its budget. */
const DAYS_A_PERIOD_SETTLES = 14;

/** The month of a complete day, after contract discounts. */
export function readMonthToDate(store: Store, asOf: Day): MonthToDate {
  const { actual, forecast } = readPeriodSpend(countedAs(store, { ...store.counting, net: true }), asOf, 'month');
  return { month: monthOf(asOf), actual, forecast };
}

/** As they are stored. With a scope, only the budgets of its teams. */
function readBudgets(store: Store): Budget[] {
  const { scope } = store;
  const { nameOf } = readTeamDirectory(store);
  const teams = seesEverything(scope) ? null : 'teams' in scope ? scope.teams : [];
  return readSetting(store, BUDGETS).filter(
    ({ covers }) => !teams || (covers?.by === 'team' && teams.includes(nameOf(covers.key))),
  );
}

/** The fullest first. Each counts in its own way, whatever the store counts. */
export function readBudgetStatuses(store: Store, asOf: Day): BudgetStatus[] {
  return readBudgets(store)
    .map((budget) => readBudgetStatus(store, budget, asOf))
    .sort((a, b) => b.actual / b.amount - a.actual / a.amount);
}

/** Those whose last period has just ended over budget, as of its last day. */
export function readLateOverruns(store: Store, asOf: Day): BudgetStatus[] {
  const { firstMonth } = readSetting(store, FISCAL_YEAR);
  return readBudgets(store).flatMap((budget) => {
    const lastDay = addDays(fiscalPeriodOf(asOf, budget.every, firstMonth).from, -1);
    const existed = budget.definedAt === null || dayOf(budget.definedAt) <= lastDay;
    if (!existed || addDays(lastDay, DAYS_A_PERIOD_SETTLES) < asOf) return [];
    const status = readBudgetStatus(store, budget, lastDay);
    return status.state === 'over' ? status : [];
  });
}

export function readBudgetStatus(store: Store, stored: Budget, asOf: Day): BudgetStatus {
  const budget = withPresentNames(store, stored);
  const filters = filtersOf(budget);
  // Such a team is left with no cost, so its budget could never be passed.
  const unshared = budget.covers?.by === 'team' && isSharedOut(store, budget.covers.key);
  const spend = readPeriodSpend(countedAs(store, budget.counting), asOf, budget.every, { filters, unshared });
  // Counted without a currency, so that a missing rate does not pass for missing usage.
  const from = [spend.period.from, addDays(asOf, -SILENCE.final)].sort()[0] as Day;
  const recent = readCostReport(countedAs(store, { cloud: budget.counting.cloud, net: false }), {
    filters,
    unshared,
    from,
    to: asOf,
  });
  const lastUsed = recent.rows.at(-1)?.key ?? null;
  const mayMatchUnread = lastUsed === null && readUnreadBefore(store, from) !== null;
  return {
    ...budget,
    ...spend,
    month: monthOf(asOf),
    state: budgetState(budget.amount, spend, lastUsed !== null || mayMatchUnread),
    caveats: [
      ...readTeamNotices(store, { filters: filtersOf(stored), unshared }),
      ...(unshared ? ['It counts what the team runs up, before that is shared out.'] : []),
      ...(mayMatchUnread ? [] : silenceInWords(lastUsed, asOf)),
      ...spend.caveats,
    ],
  };
}

/** Teams are renamed and merged, and so are the spellings of a tag's value. */
function withPresentNames(store: Store, budget: Budget): Budget {
  const { nameOf } = readTeamDirectory(store);
  const reader = tagReader(readSetting(store, TEAM_SETTINGS));
  const present = (condition: Budget['covers']): Budget['covers'] => {
    if (!condition) return null;
    const { by, key } = condition;
    if (by === 'team') return { by, key: nameOf(key) };
    return by.startsWith('tag:') ? { by, key: reader.valueOf(reader.keyOf(by.slice('tag:'.length)), key) } : condition;
  };
  return { ...budget, covers: present(budget.covers), andTag: present(budget.andTag) };
}

function silenceInWords(lastUsed: Day | null, asOf: Day): string[] {
  const check = 'Check the spelling of what it covers, and whether that work now goes by another tag or team.';
  if (lastUsed === null) return [`Nothing has matched it in this period or the last five weeks. ${check}`];
  return addDays(lastUsed, SILENCE.odd) <= asOf ? [`Nothing has matched it since ${formatDay(lastUsed)}.`] : [];
}
