import type { Instant } from '@/lib/base/time';
import { MINUTE_FIGURES } from '@/lib/model/minutes';
import type { ClusterMinuteRecord, NodeMinuteRecord, RecordKind } from '@/lib/model/records';

/** The figures of each kind of metric row, in the order in which samples and packs hold them. */
export const FIGURES = {
  nodeMinutes: ['cpu', 'wait', 'memory', 'swap', 'networkBytes', 'heap', 'containerBytes'],
  clusterMinutes: MINUTE_FIGURES,
} as const;

export type MinuteKind = keyof typeof FIGURES;
export type MinuteRecord = NodeMinuteRecord | ClusterMinuteRecord;

export const MINUTE_KINDS = Object.keys(FIGURES) as MinuteKind[];

export function isMinuteKind(kind: RecordKind): kind is MinuteKind {
  return kind in FIGURES;
}

/** One version of a metric row of either kind, without its cluster. */
export interface Sample {
  minute: Instant;
  driver: boolean;
  nodeType: string;
  /** Empty in a row of several nodes. */
  instanceId: string;
  nodes: number;
  /** NaN where one is not reported. */
  figures: number[];
  /** The loads that brought this version, in order. Samples share these lists, so they are never changed. */
  loads: readonly number[];
}

/** Spelt out, since reading a record by a list of names takes several times as long. */
export function sampleOf(record: MinuteRecord, loads: readonly number[]): Sample {
  const { minute, driver, nodeType } = record;
  if ('instanceId' in record) {
    const figures = [
      record.cpu ?? NaN,
      record.wait ?? NaN,
      record.memory ?? NaN,
      record.swap ?? NaN,
      record.networkBytes ?? NaN,
      record.heap ?? NaN,
      record.containerBytes ?? NaN,
    ];
    return { minute, driver, nodeType, instanceId: record.instanceId, nodes: 1, figures, loads };
  }
  const figures = [
    record.cpuAvg ?? NaN,
    record.cpuMax ?? NaN,
    record.waitAvg ?? NaN,
    record.memoryAvg ?? NaN,
    record.memoryMax ?? NaN,
    record.swapMax ?? NaN,
    record.networkBytesAvg ?? NaN,
    record.networkBytesMax ?? NaN,
    record.heapMax ?? NaN,
    record.containerBytesAvg ?? NaN,
    record.containerBytesMax ?? NaN,
  ];
  return { minute, driver, nodeType, instanceId: '', nodes: record.nodes, figures, loads };
}

const compareText = (a: string, b: string): number => (a === b ? 0 : a < b ? -1 : 1);

/** The order of a pack. Samples that are level in it are versions of one row. */
export const ROW_ORDER: Record<MinuteKind, (a: Sample, b: Sample) => number> = {
  nodeMinutes: (a, b) => a.minute - b.minute || compareText(a.instanceId, b.instanceId),
  // A minute that was read before all its nodes had reported comes again with more nodes. The fullest comes first.
  clusterMinutes: (a, b) =>
    a.minute - b.minute ||
    Number(b.driver) - Number(a.driver) ||
    compareText(a.nodeType, b.nodeType) ||
    b.nodes - a.nodes,
};
