import { notFound } from 'next/navigation';
import { monthOfView, rangeOf } from '@/app/(dashboard)/cost/cost-view';
import type { View } from '@/app/components/view';
import type { UsageSpan } from '@/db/cost/usage-span';
import type { Store } from '@/db/store';
import { readTeamDirectory } from '@/db/team-directory';
import { daysOfMonth, type DayRange } from '@/lib/base/time';
import { isInScope } from '@/lib/model/viewer';

/** Null stands for spend without a team. Another's team is not found, since showing it as free would be wrong. */
export function teamOf(store: Store, view: View): string | null {
  const team = readTeamDirectory(store).nameOf(view.text('name') ?? null);
  if (!isInScope(store.scope, { team, owner: null })) notFound();
  return team;
}

/** The days of the page that led here, so that both show one change. Otherwise a month. */
export function teamRangeOf(view: View, span: UsageSpan | null): DayRange {
  const hasDays = !view.text('month') && view.day('from') && view.day('to');
  return span && hasDays ? rangeOf(view, span) : daysOfMonth(monthOfView(view, span));
}
