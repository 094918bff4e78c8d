import type { View } from '@/app/components/view';
import { readTeamNotices } from '@/db/cost/teams';
import { FINDING_ORDERS, type FindingQuery } from '@/db/findings/list-findings';
import { readWorkspaceNames } from '@/db/ingest/directory';
import type { SubjectFilter } from '@/db/lists';
import type { Store } from '@/db/store';
import { readAnalysedDay } from '@/db/workloads/window';
import { addDays, dayOf } from '@/lib/base/time';
import { STATUSES } from '@/lib/findings/life';
import { LEVERS } from '@/lib/model/finding';
import { ownerLabel } from '@/lib/model/subject';
import type { Viewer } from '@/lib/model/viewer';

/** In place of an address, in the URL. */
export const NOBODY = 'nobody';

/** In days before the as-of day, since a finding's days follow the data. */
export const AGES: { value: string; label: string; oldest?: number; youngest?: number }[] = [
  { value: 'new', label: 'Under a week', oldest: 6 },
  { value: 'week', label: 'A week or more', youngest: 7 },
  { value: 'month', label: '30 days or more', youngest: 30 },
  { value: 'quarter', label: '90 days or more', youngest: 90 },
];

/** In days from today. What is overdue is due within any of them. */
export const DUE_DATES = [
  { value: 'overdue', label: 'Overdue', days: -1 },
  { value: 'week', label: 'Within a week', days: 7 },
  { value: 'month', label: 'Within 30 days', days: 30 },
  { value: 'none', label: 'No due date', days: null },
];

type OrderedQuery = FindingQuery & Required<Pick<FindingQuery, 'ordering'>>;

/** As a page lists them: without the minor ones, until they are asked for or someone has been given them. */
export function listQueryOf(view: View, store: Store, viewer: Viewer): OrderedQuery {
  const query = findingQueryOf(view, store, viewer);
  const isAskedFor = view.text('minor') === 'show' || query.mine || query.assignee || query.dueBy;
  return { ...query, minor: isAskedFor ? undefined : false };
}

export function findingQueryOf(view: View, store: Store, viewer: Viewer): OrderedQuery {
  const today = dayOf(Date.now());
  const asOf = readAnalysedDay(store) ?? today;
  const { oldest, youngest } = AGES.find(({ value }) => value === view.text('age')) ?? {};
  const due = DUE_DATES.find(({ value }) => value === view.text('due'));
  const assignee = view.text('assignee');
  return {
    mine: view.text('mine') ? viewer.email : undefined,
    assignee: assignee === NOBODY ? null : assignee,
    opened: { from: oldest ? addDays(asOf, -oldest) : undefined, to: youngest ? addDays(asOf, -youngest) : undefined },
    dueBy: due && (due.days === null ? null : addDays(today, due.days)),
    ...subjectFilterOf(view),
    status: view.choice('status', STATUSES),
    rule: view.text('rule'),
    workloadKey: view.text('workload'),
    lever: view.choice('lever', LEVERS),
    confidence: view.choice('confidence', ['measured', 'estimated']),
    ordering: view.ordering(FINDING_ORDERS, '-saving'),
  };
}

export function subjectFilterOf(view: View): SubjectFilter {
  return {
    search: view.text('q')?.trim(),
    owner: view.text('owner'),
    team: view.text('team'),
    workspaceId: view.text('workspace'),
  };
}

/** A pill for each filter in force. `more` holds the page's own, by their names in the URL. */
export function pillsOf(
  view: View,
  store: Store,
  more: Record<string, string | undefined>,
): { label: string; removeHref: string }[] {
  const { search, owner, team, workspaceId } = subjectFilterOf(view);
  const labels = {
    q: search && `Search: ${search}`,
    owner: owner && `Owner: ${ownerLabel(owner)}`,
    team:
      team &&
      (readTeamNotices(store, { filters: [{ by: 'team', keys: [team] }], unshared: true })[0] ?? `Team: ${team}`),
    workspace: workspaceId && `Workspace: ${readWorkspaceNames(store).get(workspaceId) ?? workspaceId}`,
    ...more,
  };
  return Object.entries(labels).flatMap(([name, label]) =>
    label ? [{ label, removeHref: view.href({ [name]: null }) }] : [],
  );
}
