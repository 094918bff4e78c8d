// The verdict in words, for someone who has never tuned Spark.
import { formatDay, formatNumber, formatPercent } from '@/lib/base/format';
import { dayOf } from '@/lib/base/time';
import { totalOf } from '@/lib/model/charge';
import { describeShape, isRange, isSingleNode } from '@/lib/model/shape';
import { youthNote, type Window } from '@/lib/model/window';
import type { SizingDecision } from './decision';
import type { Resources } from './sizing';
import type { Study } from './study';
import { isStarved, type RoleSummary } from './summary';
import { daysMeasured } from './unmeasured';
import { mayAutoscale } from './worker-range';

export function reasonFor(study: Study, decision: SizingDecision, window: Window): string {
  const { measured, used } = daysMeasured(study.workload);
  const days = measured < used ? ` Its metrics cover ${measured} of the ${used} days on which it ran.` : '';
  const youth = decision.proposed && youthNote(window);
  const skew = study.profile.skewed ? ' One worker is far busier than the rest, so more nodes will not help.' : '';
  const paused =
    decision.proposed && study.workload.paused ? ' Its job is paused, so this matters only once it runs again.' : '';
  return `${evidence(study, decision)} ${conclusion(study, decision)}${skew}${days}${youth ? ` ${youth}` : ''}${paused}`;
}

function evidence(study: Study, { verdict, current, proposed }: SizingDecision): string {
  const { driver, workers, profile } = study;
  const single = isSingleNode(study.current);
  if (verdict !== 'downsize' && workers && isStarved(workers)) return `The workers ${hunger(workers, true)}.`;
  if (verdict !== 'downsize' && driver && isStarved(driver)) {
    return `The ${single ? 'node' : 'driver'} ${hunger(driver, false)}.`;
  }
  if (profile.stress === 'driver-only') return 'The workers rest while the driver does the work.';
  const driverUse = driver && `The ${single ? 'node' : 'driver'} uses ${usage(driver, current.capacity.driver)}.`;
  if (!workers || !current.capacity.workers) return driverUse ?? '';
  const workerUse = `The workers use ${usage(workers, current.capacity.workers)}.`;
  const newDriver = proposed && proposed.shape.driverNodeType !== study.current.driverNodeType;
  return newDriver && driverUse ? `${workerUse} ${driverUse}` : workerUse;
}

function usage({ busyCores, memory }: RoleSummary, has: Resources): string {
  const cores = `${busyCores < 0.1 ? 'under 0.1' : formatNumber(busyCores, 1)} of ${formatNumber(has.cores)} cores when busy`;
  return `${cores}, and ${formatNumber(memory.peakGb, 1)} of ${formatNumber(has.memoryGb, 1)} GB at the peak`;
}

function hunger({ starved }: RoleSummary, plural: boolean): string {
  const signs = [
    starved.cpu && `${plural ? 'are' : 'is'} over 90% CPU most of the time`,
    starved.swap && `${plural ? 'swap' : 'swaps'} memory to disk`,
    starved.heap && `${plural ? 'have' : 'has'} almost no memory left for Spark`,
  ];
  return new Intl.ListFormat('en').format(signs.filter((sign) => sign !== false));
}

function conclusion(study: Study, { verdict, current, proposed, held }: SizingDecision): string {
  if (held && study.unmeasuredRun) {
    const { runId, start, times } = study.unmeasuredRun;
    return `But ${runId ? `run ${runId}` : 'a run'} on ${formatDay(dayOf(start))} has no metrics, and was billed ${formatNumber(times, 1)} times as much as any measured run. Keep this size until such a run is measured.`;
  }
  if (!proposed) {
    return isStarved(study.driver) || isStarved(study.workers)
      ? 'No larger node type is on offer for it, so spread the work or make it lighter.'
      : 'No size that holds this with room to spare saves enough to be worth a change.';
  }
  const shape = describeShape(proposed.shape);
  if (verdict === 'upsize') {
    const shrinks = (proposed.capacity.workers?.cores ?? 0) < (current.capacity.workers?.cores ?? 0);
    return shrinks && !isStarved(study.workers)
      ? `It needs a larger driver, and less from its workers: ${shape}.`
      : `It needs a larger size: ${shape}.`;
  }
  if (verdict === 'reshape')
    return `Classic autoscaling does not shrink under a stream, so give it a fixed size: ${shape}.`;
  const cut = formatPercent(1 - totalOf(proposed.monthlyCost) / totalOf(current.monthlyCost));
  const bursts = isRange(proposed.shape) && !isRange(current.shape) ? 'The work comes in bursts. ' : '';
  const stream = isRange(current.shape) && !mayAutoscale(study) ? 'Classic autoscaling does not suit a stream. ' : '';
  return `${bursts}${stream}It would cost ${cut} less ${isRange(proposed.shape) ? 'if it scaled' : 'on'} ${shape}.`;
}
