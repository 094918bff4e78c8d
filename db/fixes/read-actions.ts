import type { Action } from '@/lib/findings/actions';
import type { WorkloadReport } from '@/lib/findings/analysis/report';
import type { Status, TrackedFinding } from '@/lib/findings/life';
import { fixOfAction, type ActionFix } from '@/lib/fixes/fix-of-action';
import type { FixTarget } from '@/lib/fixes/plan/target';
import type { Finding } from '@/lib/model/finding';
import { listActions, type ActionList } from '../findings/list-actions';
import type { FindingQuery } from '../findings/list-findings';
import type { Paging } from '../lists';
import type { Store } from '../store';
import { targetReader } from './fix-of-finding';

export type PlannedAction<Found extends Finding = TrackedFinding> = Action<Found> & ActionFix & { target: FixTarget };

const ALL: Paging = { limit: Number.MAX_SAFE_INTEGER, offset: 0 };

/** The open actions by money, unless the query says otherwise, each with its changes and its combined fix. */
export function readActions(store: Store, query: FindingQuery = {}, paging = ALL): ActionList<PlannedAction> {
  const list = listActions(store, query, paging);
  return { ...list, rows: list.rows.map(actionPlanner(store)) };
}

/** Null where its subject has no finding of the status. */
export function readAction(store: Store, key: string, status?: Status): PlannedAction | null {
  return readActions(store, { subjectKey: key, status }).rows[0] ?? null;
}

/** For any findings, grouped by `actionsOf`. Those of an analysis that is not the stored one come with its workloads. */
export function actionPlanner(
  store: Store,
  workloads?: WorkloadReport[],
): <Found extends Finding>(action: Action<Found>) => PlannedAction<Found> {
  const targetOf = targetReader(store, workloads);
  return <Found extends Finding>(action: Action<Found>): PlannedAction<Found> => {
    // Only a finding about the subject's own workload leads to its settings.
    const target = targetOf(
      action.findings.find(({ workloadKey }) => workloadKey === action.key) ?? action.findings[0],
    );
    return { ...action, target, ...fixOfAction(action.findings, target) };
  };
}
