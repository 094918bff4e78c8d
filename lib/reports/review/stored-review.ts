import type { Review, ReviewedAction, ReviewedFinding } from './review';

type SinceFormat3 =
  | 'cloud'
  | 'gaps'
  | 'largestRise'
  | 'anomaliesCountCloud'
  | 'workUntil'
  | 'workloadActions'
  | 'actionsChosenByHand'
  | 'discounted'
  | 'comparedUntil';

/** Its spend is Databricks' at list price. */
export type StoredReview = Omit<Review, SinceFormat3> & Partial<Review>;

/** Fills in what an earlier release did not keep. */
export function completeReview(stored: StoredReview): Review {
  const lastFound = stored.findings.new.top.map(({ openedOn }) => openedOn);
  return {
    cloud: null,
    gaps: [],
    largestRise: null,
    anomaliesCountCloud: false,
    workUntil: [stored.to, ...lastFound].sort().at(-1) ?? null,
    workloadActions: stored.actions.map(asAction),
    actionsChosenByHand: false,
    discounted: false,
    comparedUntil: stored.to,
    ...stored,
  };
}

function asAction({ key, rule, name, title, action, owner, monthlySaving }: ReviewedFinding): ReviewedAction {
  return { key: null, name, owner, monthlySaving, changes: [action], reasons: [{ key, rule, title }] };
}
