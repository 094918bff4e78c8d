import { groupBy } from '@/lib/base/collections';
import type { Change } from '@/lib/model/change';
import type { Edit } from '@/lib/model/edit';
import type { FixPlan } from './fix-plan';
import { planFor } from './plan-for';
import type { FixTarget } from './target';

const UNKNOWN_RESTARTS = 'May restart it, so choose a time when it is not in use.';

/**
 * The edits of settled changes, as few plans to carry out in order: one for each part of the settings and each call.
 * A size comes first, since it checks that the old size still stands.
 */
export function combinePlans(changes: Change[], target: FixTarget): FixPlan[] {
  const plans = changes
    .toSorted((a, b) => Number(b.kind === 'shape') - Number(a.kind === 'shape'))
    .flatMap((change) => (change.kind === 'sql' || change.kind === 'action' ? [] : (planFor(change, target) ?? [])));
  // A submitted run needs its new cluster first. A job's own cluster is looked for before it is given a second one.
  const rank = ({ request, part }: FixPlan): number => (request?.before ? 0 : part ? 1 : 2);
  return [...groupBy(plans, ({ part, write, request }) => JSON.stringify([part, write, request])).values()]
    .map((same) => mergePlans(same, target))
    .sort((a, b) => rank(a) - rank(b));
}

export function restartsOf(plan: FixPlan, { place, submitted }: FixTarget): string {
  if (submitted) return 'Restarts nothing. It applies from the next run that is submitted.';
  return plan.restarts ?? place?.restarts ?? UNKNOWN_RESTARTS;
}

/** One change that interrupts nothing must not hide what another does. */
export function joinRestarts(sentences: string[]): string {
  const all = [...new Set(sentences)];
  const warnings = all.filter((sentence) => !sentence.startsWith('Restarts nothing.'));
  const isMild = (sentence: string): number => Number(sentence.startsWith('Restarts no'));
  return warnings.sort((a, b) => isMild(a) - isMild(b)).join(' ') || (all[0] ?? '');
}

function mergePlans(plans: [FixPlan, ...FixPlan[]], target: FixTarget): FixPlan {
  const [first] = plans;
  if (plans.length === 1) return first;
  const closing = first.steps.slice(-1).filter((last) => plans.every(({ steps }) => steps.at(-1) === last));
  const steps = new Set(plans.flatMap((plan) => plan.steps).filter((step) => !closing.includes(step)));
  return {
    ...first,
    steps: [...steps, ...closing],
    edits: mergeEdits(plans.flatMap(({ edits }) => edits)),
    creates: plans.find(({ creates }) => creates)?.creates,
    restarts: joinRestarts(plans.map((plan) => restartsOf(plan, target))),
  };
}

/** Each edit once. Those to the same entries of a list become one, so that its preconditions are judged first. */
function mergeEdits(edits: Edit[]): Edit[] {
  const identityOf = (edit: Edit): string =>
    JSON.stringify(edit.op === 'edit-entries' ? [edit.path, edit.which] : { ...edit, seen: undefined });
  return [...groupBy(edits, identityOf).values()].map((same) => {
    const [first] = same;
    if (first.op !== 'edit-entries') return same.find((edit) => 'seen' in edit) ?? first;
    return { ...first, edits: mergeEdits(same.flatMap((edit) => (edit.op === 'edit-entries' ? edit.edits : []))) };
  });
}
