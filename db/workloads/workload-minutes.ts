import type { Period } from '@/lib/base/time';
import { rowsOfPacks, type ClusterPack } from '@/lib/ingest/minutes/pack-rows';
import type { MinuteRows } from '@/lib/model/minutes';
import type { ClusterMinuteRecord } from '@/lib/model/records';
import type { ClassicOutline } from '@/lib/model/workload';
import { KIND_OF_PACK } from '../ingest/minutes/stored-packs';
import type { Store } from '../store';

type PackRow = [number, ClusterPack['kind'], start: number, rows: number, names: string, loads: string, Buffer];

const PACKS = `
  select ids.key, ${KIND_OF_PACK}, start, rows, names, loads, bytes from json_each(?) ids cross join minute_packs
  where cluster_id = ids.value and workspace_id = ? and start >= ? and start < ?`;

/** Reads a workload's minutes in a period of whole days, a cluster after another. */
export function minuteRowsReader(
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

/** The same as records. */
export function minutesReader(store: Store, period: Period): (outline: ClassicOutline) => ClusterMinuteRecord[] {
  const read = minuteRowsReader(store, period);
  return (outline) => {
    const rows = read(outline);
    return Array.from(rows.minute, (minute, row) => {
      const figure = (column: Float64Array): number | null =>
        Number.isNaN(column[row]) ? null : (column[row] as number);
      return {
        workspaceId: outline.ref.workspaceId,
        clusterId: rows.clusterIds[rows.cluster[row] as number] as string,
        minute,
        driver: rows.driver[row] === 1,
        nodeType: rows.nodeTypes[rows.nodeType[row] as number] as string,
        nodes: rows.nodes[row] as number,
        cpuAvg: figure(rows.cpuAvg),
        cpuMax: figure(rows.cpuMax),
        waitAvg: figure(rows.waitAvg),
        memoryAvg: figure(rows.memoryAvg),
        memoryMax: figure(rows.memoryMax),
        swapMax: figure(rows.swapMax),
        networkBytesAvg: figure(rows.networkBytesAvg),
        networkBytesMax: figure(rows.networkBytesMax),
        heapMax: figure(rows.heapMax),
        containerBytesAvg: figure(rows.containerBytesAvg),
        containerBytesMax: figure(rows.containerBytesMax),
      };
    });
  };
}
