import { sum } from '@/lib/base/collections';
import { emptyRows, MINUTE_FIGURES, placeIn, type MinuteRows } from '@/lib/model/minutes';
import { PackReader, packSamples, unpackSamples, type MinutePack } from './minute-pack';
import { reduceNodes } from './reduce-nodes';
import { ROW_ORDER } from './sample';

export interface ClusterPack extends MinutePack {
  /** Its place among the clusters that were asked for. */
  cluster: number;
  /** How many rows it gives at most. */
  rows: number;
}

/** Raw rows are reduced a pack at a time, so those of a large cluster are never held together. */
export function rowsOfPacks(clusterIds: string[], stored: Iterable<ClusterPack>): MinuteRows {
  const packs = joinStretches(Array.from(stored, reduced));
  const rows = emptyRows(sum(packs, (pack) => pack.rows));
  const columns = MINUTE_FIGURES.map((figure) => rows[figure]);
  let [length, nodeType] = [0, 0];
  for (const pack of packs) {
    if (rows.clusterIds.at(-1) !== clusterIds[pack.cluster]) rows.clusterIds.push(clusterIds[pack.cluster] as string);
    for (const row = new PackReader(pack), first = length; row.next();) {
      if (row.nodeType !== rows.nodeTypes[nodeType]) nodeType = placeIn(rows.nodeTypes, row.nodeType);
      const driver = row.driver ? 1 : 0;
      const last = length - 1;
      // A minute can be stored twice, and the copy that counts comes first.
      const isCopy =
        length > first &&
        rows.minute[last] === row.minute &&
        rows.driver[last] === driver &&
        rows.nodeType[last] === nodeType;
      if (isCopy) continue;
      rows.cluster[length] = rows.clusterIds.length - 1;
      rows.minute[length] = row.minute;
      rows.driver[length] = driver;
      rows.nodeType[length] = nodeType;
      rows.nodes[length] = row.nodes;
      for (let at = 0; at < columns.length; at++) (columns[at] as Float64Array)[length] = row.figures[at] as number;
      length += 1;
    }
  }
  return length === rows.length ? rows : cutTo(rows, length);
}

interface ReducedPack extends ClusterPack {
  fromNodes: boolean;
}

function reduced({ cluster, kind, start, names, loads, bytes, rows }: ClusterPack): ReducedPack {
  if (kind === 'clusterMinutes') return { cluster, fromNodes: false, kind, start, names, loads, bytes, rows };
  return { cluster, fromNodes: true, ...reduceNodes({ kind, start, names, bytes }) };
}

/** Puts them in order. Where a stretch has rows of both kinds, a reduced row counts before as many raw ones. */
function joinStretches(packs: ReducedPack[]): ClusterPack[] {
  const joined: ClusterPack[] = [];
  packs.sort((a, b) => a.cluster - b.cluster || a.start - b.start || Number(a.fromNodes) - Number(b.fromNodes));
  for (const pack of packs) {
    const { cluster, kind, start } = pack;
    const last = joined.at(-1);
    if (last?.cluster !== cluster || last.start !== start) {
      joined.push(pack);
      continue;
    }
    const samples = unpackSamples(pack, unpackSamples(last)).sort(ROW_ORDER[kind]);
    joined[joined.length - 1] = { cluster, ...packSamples(kind, start, samples), rows: samples.length };
  }
  return joined;
}

function cutTo(rows: MinuteRows, length: number): MinuteRows {
  const cut = Object.entries(rows).map(([name, column]) => [
    name,
    ArrayBuffer.isView(column) ? (column as Float64Array).subarray(0, length) : column,
  ]);
  return { ...(Object.fromEntries(cut) as MinuteRows), length };
}
