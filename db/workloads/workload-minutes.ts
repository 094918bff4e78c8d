import type { Period } from '@/lib/base/time';
import { rowsOfPacks, type ClusterPack } from '@/lib/ingest/minutes/pack-rows';
import type { MinuteRows } from '@/lib/model/minutes';
import { KIND_OF_PACK } from '../ingest/minutes/stored-packs';
import type { Store } from '../store';

type PackRow = [number, ClusterPack['kind'], start: number, rows: number, names: string, loads: string, Buffer];

const PACKS = `
  select ids.key, ${KIND_OF_PACK}, start, rows, names, loads, bytes from json_each(?) ids cross join minute_packs
  where cluster_id = ids.value and workspace_id = ? and start >= ? and start < ?`;

/** Reads a workload's minutes in a period of whole days, a cluster after another. */
export function minutesReader(
  store: Store,
  { start, end }: Period,
): (outline: { ref: { workspaceId: string }; clusterIds: string[] }) => MinuteRows {
  const statement = store.$client.prepare<unknown[], PackRow>(PACKS).raw();
  return ({ ref, clusterIds }) =>
    rowsOfPacks(clusterIds, packsOf(statement.iterate(JSON.stringify(clusterIds), ref.workspaceId, start, end)));
}

function* packsOf(found: Iterable<PackRow>): Generator<ClusterPack> {
  for (const [cluster, kind, start, rows, names, loads, bytes] of found)
    yield { cluster, kind, start, rows, names, loads, bytes };
}
