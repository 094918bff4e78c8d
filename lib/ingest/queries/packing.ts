// An hour's lists as JSON holds them: without the names of the fields, which would be most of it.
import type { CallerUse, HourLoad, ShapeUse, StatementGroup } from '@/lib/model/query-records';

type Amount = number | null;
type Sender = [CallerUse['user'], CallerUse['source'], CallerUse['client'], CallerUse['tags']];

export type PackedShape = [string, number, number[], string | null, Amount, Amount, Amount, Amount, Amount];
export type PackedCaller = [...Sender, number, number[], CallerUse['busy'], 0 | 1];
export type PackedGroup = [number, Amount, Amount, number, number, Amount, number, number, Amount, Amount, Amount];
type PackedLoad = [PackedGroup[], HourLoad['slots']];

export function packShape(use: ShapeUse): PackedShape {
  const { shapeId, runs, taskMs, user, readBytes, readFiles, prunedFiles, spilledBytes, shuffledBytes } = use;
  return [shapeId, runs, taskMs, user, readBytes, readFiles, prunedFiles, spilledBytes, shuffledBytes];
}

export function unpackShape(packed: PackedShape): ShapeUse {
  const [shapeId, runs, taskMs, user, readBytes, readFiles, prunedFiles, spilledBytes, shuffledBytes] = packed;
  return { shapeId, runs, taskMs, user, readBytes, readFiles, prunedFiles, spilledBytes, shuffledBytes };
}

export function packCaller({ user, source, client, tags, runs, taskMs, busy, others }: CallerUse): PackedCaller {
  return [user, source, client, tags, runs, taskMs, busy, others ? 1 : 0];
}

export function unpackCaller([user, source, client, tags, runs, taskMs, busy, others]: PackedCaller): CallerUse {
  const use = { user, source, client, tags, runs, taskMs, busy };
  return others ? { ...use, others: true } : use;
}

function packGroup(group: StatementGroup): PackedGroup {
  const { runs, queued, spilled, runMs, queuedMs, taskMs, crowdTaskMs, atOnce } = group;
  const bytes = [group.readBytes, group.shuffledBytes, group.spilledBytes] as const;
  return [runs, queued, spilled, runMs, queuedMs, taskMs, crowdTaskMs, atOnce, ...bytes];
}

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

export function packLoad({ groups, slots }: HourLoad): PackedLoad {
  return [groups.map(packGroup), slots];
}

export function unpackLoad([groups, slots]: PackedLoad): HourLoad {
  return { groups: groups.map(unpackGroup), slots };
}
