import type { Change } from '@/lib/model/change';
import type { Fix } from './fix';
import { combinePlans, joinRestarts, restartsOf } from './plan/combine';
import type { FixTarget } from './plan/target';
import { linkTo } from './render/address';
import { bundleSnippet } from './render/bundle';
import { cliSnippet } from './render/cli';
import { SQL_RESTARTS, SQL_STEPS, sqlSnippet } from './render/sql';
import { stepsOf } from './render/steps';
import { terraformSnippet } from './render/terraform';

const CHANGES_SPEED: Change['kind'][] = ['runtime', 'photon', 'spark-conf', 'spot', 'pipeline-autoscaling'];

/** Null where the change does not apply to the target. */
export function fixFor(change: Change, target: FixTarget): Fix | null {
  return combinedFix([change], target);
}

/** The changes are settled. Null where none of them applies to the target. */
export function combinedFix(changes: Change[], target: FixTarget): Fix | null {
  const fix = render(changes, target);
  const isGentle = changes.some((change) => gentleStepOf(change, target));
  // It shows what the smaller size does to the work, so nothing else that changes its speed goes with it.
  const gentle = changes.filter(({ kind }) => !CHANGES_SPEED.includes(kind));
  const firstStep =
    isGentle &&
    render(
      gentle.map((change) => gentleStepOf(change, target) ?? change),
      target,
    );
  return fix && firstStep ? { ...fix, firstStep } : fix;
}

function gentleStepOf(change: Change, { gentleStep }: FixTarget): Change | null {
  return gentleStep && JSON.stringify(gentleStep.towards) === JSON.stringify(change) ? gentleStep.change : null;
}

function render(changes: Change[], target: FixTarget): Fix | null {
  const { place, ref, submitted } = target;
  const plans = combinePlans(changes, target);
  const calls = changes.flatMap((change) => (change.kind === 'action' ? (place?.actions?.[change.action] ?? []) : []));
  const statements = changes.flatMap((change) => (change.kind === 'sql' ? change.statements : []));
  const [inPlace, inSql] = [plans.length + calls.length > 0, changes.some(({ kind }) => kind === 'sql')];
  if (!inPlace && !inSql) return null;
  const edited = submitted ? [] : plans.filter(({ edits }) => edits.length > 0);
  return {
    steps: [...(inPlace ? stepsOf(plans, calls, target) : []), ...(inSql ? SQL_STEPS : [])],
    link: linkTo(target, inPlace ? place?.page : 'sql/editor'),
    cli: place && cliSnippet(edited, calls, place, ref),
    terraform: place && edited.length > 0 ? terraformSnippet(edited, place, ref.name) : null,
    bundle: place && edited.length > 0 ? bundleSnippet(edited, place, ref.name) : null,
    sql: inSql ? sqlSnippet(statements) : null,
    restarts: joinRestarts([
      ...plans.map((plan) => restartsOf(plan, target)),
      ...calls.map(({ restarts }) => restarts),
      ...(inSql ? [SQL_RESTARTS] : []),
    ]),
  };
}
