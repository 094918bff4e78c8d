import { readWindow } from '@/db/workloads/window';
import { UserError } from '@/lib/base/errors';
import { formatDay } from '@/lib/base/format';
import { addDays, startOfDay, type Day } from '@/lib/base/time';
import { isStale } from '@/lib/findings/analysis/staleness';
import type { JobContext } from '../run-job';
import { bringCostUpToDate } from './cost-options';
import { noticeIfNoUsage, whatIsStored } from './notices';

/** The day from which a forecast starts: the one asked for, or the latest complete one. Null without usage. */
export function lastCountedDay(context: JobContext, asked?: Day): Day | null {
  const { store, clock, report } = context;
  bringCostUpToDate(context);
  const latest = readWindow(store, clock())?.asOf ?? null;
  noticeIfNoUsage(context, { to: asked });
  if (!latest) return null;
  if (asked && asked > latest)
    throw new UserError(
      `The last complete day of usage is ${latest}. Choose that day or an earlier one. ${whatIsStored(store)}`,
    );
  if (!asked && isStale(startOfDay(addDays(latest, 1)), clock()))
    report.notice(`These figures end on ${formatDay(latest)}. What was spent since is not counted.`);
  return asked ?? latest;
}
