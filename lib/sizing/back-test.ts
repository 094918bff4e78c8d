import { valuesOf } from '@/lib/base/columns';
import { quantile } from '@/lib/base/statistics';
import { isSingleNode, type Shape } from '@/lib/model/shape';
import { decide } from './decision';
import { activeMinutesOf, demandWhere } from './demand';
import { coresOnOneNode } from './one-node';
import { replayShape } from './replay';
import type { Margins } from './risk';
import type { BackTest, LoadTest } from './sizing';
import { studyMinutes, type Study } from './study';
import { BUSY_PERCENTILE, busyCoresOf, coresOf } from './summary';

const LOADS = [1.5, 2];

/** Sizes on the earlier half of the active minutes and replays the later. Null where either half is too thin. */
export function backTest(study: Study, margins: Margins): BackTest | null {
  const judgedFrom = halfway(study);
  const part = (isLater: boolean): ReturnType<typeof studyMinutes> =>
    studyMinutes(
      study,
      demandWhere(study.minutes, (at) => (study.minutes.time[at] as number) >= judgedFrom === isLater),
    );
  const [earlier, later] = [part(false), part(true)];
  if ('declined' in earlier || 'declined' in later) return null;
  const { current, proposed } = decide(earlier, margins, 1);
  const replay = replayShape(later, (proposed ?? current).shape);
  if (!replay) return null;
  const judgedMinutes = activeMinutesOf(later.minutes);
  return {
    shape: replay.shape,
    fitsMemory: replay.fitsMemory,
    shortShare: replay.shortShare,
    judgedFrom,
    judgedMinutes,
  };
}

/** A range is tested at its maximum, which is what a lasting rise would hold it at. A job must hold its largest run. */
export function loadTests(study: Study, shape: Shape): LoadTest[] {
  const { minutes, workload, unmeasuredRun } = study;
  // Nothing can be said of a run that was not measured.
  if (unmeasuredRun) return [];
  const single = isSingleNode(shape);
  const coresAt = (at: number): number =>
    single ? coresOnOneNode(minutes, at) : (minutes.workers.cores[at] as number);
  const busyCores = busyCoresOf(coresOf(minutes, coresAt, workload.compute !== 'all-purpose'));
  return LOADS.flatMap((load) => {
    const replay = replayShape(study, { ...shape, minWorkers: shape.maxWorkers }, load);
    if (!replay) return [];
    const { cores } = replay.capacity.workers ?? replay.capacity.driver;
    const holdsCpu = replay.shortShare <= 1 - BUSY_PERCENTILE && busyCores * load <= cores + 1e-9;
    return [{ load, holdsCpu, holdsMemory: replay.fitsMemory }];
  });
}

/** Moved back to the start of a run, so that no run is on both sides. */
function halfway({ minutes, workload }: Study): number {
  const { length, active, time, cluster } = minutes;
  const times = valuesOf(length, (at) => (active[at] ? (time[at] as number) : NaN));
  const middle = quantile(times, 0.5 + 1 / times.length) ?? 0;
  if (workload.compute === 'all-purpose') return middle;
  const run = cluster.find((_, at) => active[at] === 1 && time[at] === middle);
  const oneCluster = cluster.every((own, at) => own === run || !active[at]);
  return oneCluster ? middle : (time.find((_, at) => cluster[at] === run) ?? middle);
}
