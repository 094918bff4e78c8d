// What the rules about a cluster's shape share.
import { capitalised, formatCount } from '@/lib/base/format';
import { totalOf } from '@/lib/model/charge';
import type { Lever } from '@/lib/model/finding';
import { describeShape, describeWorkerCount, isRange, isSingleNode, sameWorkers, type Shape } from '@/lib/model/shape';
import type { ClassicWorkload } from '@/lib/model/workload';
import type { Sizing } from '@/lib/sizing/sizing';
import type { Declined, Study } from '@/lib/sizing/study';
import { SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { historySince } from '@/lib/workloads/classic/history';
import type { Draft, Estate } from '../engine/rule';

/** The sizing recommendation as a finding's fix, where it is cheaper. */
export function resizeOf(sizing: Sizing | null, lever: Lever = 'resize'): Pick<Draft, 'change' | 'saving'> {
  if (!sizing?.current || !sizing.proposed || totalOf(sizing.monthlySaving) <= 0) {
    return { change: null, saving: { lever, lines: [] } };
  }
  const { dbu, vm } = sizing.monthlySaving;
  const lines = [
    { label: 'DBUs at the proposed size, against the present one', cost: { dbu, vm: 0 } },
    { label: 'VMs at the proposed size, against the present one', cost: { dbu: 0, vm } },
  ];
  return {
    change: { kind: 'shape', from: sizing.current, to: sizing.proposed },
    saving: { lever, fromSizing: true, lines: lines.filter((line) => totalOf(line.cost) !== 0) },
  };
}

export interface Sized {
  sizing: Sizing | null;
  study: Study | Declined | null;
}

/** The study behind its sizing, or what that lacks. */
export function studyOf(
  workload: ClassicWorkload,
  { catalog, sizing, study }: Estate & Sized,
): Study | { needs: 'configuration' | 'metrics' | 'gpu-metrics' | 'prices' } {
  if (study && !('declined' in study)) return study;
  if (!sizing?.current) return { needs: workload.minutes.length ? 'configuration' : 'metrics' };
  const specs = [sizing.current.driverNodeType, sizing.current.workerNodeType].map((type) => catalog.get(type));
  if (specs.some((spec) => spec?.gpu)) return { needs: 'gpu-metrics' };
  return { needs: workload.minutes.length && specs.includes(null) ? 'prices' : 'metrics' };
}

/** Every rule advises the one shape that sizing proposes, so that no two findings disagree. */
export function sizingFix(
  workload: ClassicWorkload,
  { window, sizing }: Estate & { sizing: Sizing | null },
  lever?: Lever,
): Pick<Draft, 'change' | 'saving' | 'checks' | 'confidence'> & { advice: string | null } {
  const { current, proposed } = sizing ?? {};
  return {
    saving: resizeOf(sizing, lever).saving,
    change: current && proposed ? { kind: 'shape', from: current, to: proposed } : null,
    checks: sizing?.detail?.checks ?? [],
    confidence: historySince(workload, window, SHAPE_FIELDS).confidence,
    advice: resizeAdvice(sizing),
  };
}

/** The proposal in words. It leads with the gentle first step, where there is one. */
export function resizeAdvice(sizing: Sizing | null): string | null {
  if (!sizing?.current || !sizing.proposed) return null;
  const step = sizing.detail?.firstStep?.shape;
  const whole = changeWords(sizing.current, sizing.proposed);
  return step ? `First ${stepWords(sizing.current, step)}. If the work keeps up, ${whole}.` : `${capitalised(whole)}.`;
}

function changeWords(current: Shape, to: Shape): string {
  const shape = describeShape(to);
  if (isSingleNode(to)) return `${isSingleNode(current) ? '' : 'drop the workers and '}run it on ${shape}`;
  if (sameWorkers(to, current)) return `change its driver to ${to.driverNodeType}`;
  if (isRange(to)) return `let it scale ${shape}`;
  return `${isRange(current) ? 'turn autoscaling off and ' : ''}run it on ${shape}`;
}

/** Only the one thing that it changes. */
function stepWords(current: Shape, step: Shape): string {
  if (isSingleNode(step) || sameWorkers(step, current)) return changeWords(current, step);
  return isRange(step)
    ? `let it scale ${describeWorkerCount(step)} workers of the present type`
    : `try it with ${formatCount(step.maxWorkers, 'worker')} of the present type`;
}

export function isMlRuntime({ config }: ClassicWorkload): boolean {
  return config?.runtime?.includes('-ml-') ?? false;
}
