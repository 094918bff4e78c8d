// An hour's lists as JSON holds them: without the names of the fields, which would be most of it.
import type { CallerUse, HourLoad, ShapeUse, StatementGroup } from '@/lib/model/query-records';

export function packShape(use: ShapeUse) {
  const { shapeId, runs, taskMs, user, readBytes, readFiles, prunedFiles, spilledBytes, shuffledBytes } = use;
  return [shapeId, runs, taskMs, user, readBytes, readFiles, prunedFiles, spilledBytes, shuffledBytes] as const;
}

export type PackedShape = ReturnType<typeof packShape>;

export function unpackShape(packed: PackedShape): ShapeUse {
  const [shapeId, runs, taskMs, user, readBytes, readFiles, prunedFiles, spilledBytes, shuffledBytes] = packed;
  return { shapeId, runs, taskMs, user, readBytes, readFiles, prunedFiles, spilledBytes, shuffledBytes };
}

export function packCaller({ user, source, client, tags, runs, taskMs, busy, others }: CallerUse) {
  return [user, source, client, tags, runs, taskMs, busy, others ? 1 : 0] as const;
}

export type PackedCaller = ReturnType<typeof packCaller>;

export function unpackCaller([user, source, client, tags, runs, taskMs, busy, others]: PackedCaller): CallerUse {
  const use = { user, source, client, tags, runs, taskMs, busy };
  return others ? { ...use, others: true } : use;
}

function packGroup(group: StatementGroup) {
  const { runs, queued, spilled, runMs, queuedMs, taskMs, crowdTaskMs, atOnce } = group;
  const bytes = [group.readBytes, group.shuffledBytes, group.spilledBytes] as const;
  return [runs, queued, spilled, runMs, queuedMs, taskMs, crowdTaskMs, atOnce, ...bytes] as const;
}

export type PackedGroup = ReturnType<typeof packGroup>;

export function unpackGroup(packed: PackedGroup): StatementGroup {
  const [runs, queued, spilled, runMs, queuedMs, taskMs, crowdTaskMs, atOnce, readBytes, shuffledBytes, spilledBytes] =
    packed;
  return {
    runs,
    queued,
    spilled,
    runMs,
    queuedMs,
    taskMs,
    crowdTaskMs,
    atOnce,
    readBytes,
    shuffledBytes,
    spilledBytes,
  };
}

export function packLoad({ groups, slots }: HourLoad) {
  return [groups.map(packGroup), slots] as const;
}

export function unpackLoad([groups, slots]: ReturnType<typeof packLoad>): HourLoad {
  return { groups: groups.map(unpackGroup), slots };
}
