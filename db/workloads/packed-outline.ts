import { deflateSync, inflateSync } from 'node:zlib';
import { sum } from '@/lib/base/collections';
import { packList, unpackList, type PackedList } from '@/lib/base/packed-lists';
import type { RecordedWorkload } from '@/lib/workloads/estate/complete-workload';

/** They have an item for each hour or run, and are most of an outline. */
const LISTS = ['bill', 'aside', 'runs', 'tasks', 'configHistory'];

export function packOutline(workload: RecordedWorkload): Buffer {
  const fields = Object.entries(workload).map(([name, field]) => [
    name,
    LISTS.includes(name) ? packList(field) : field,
  ]);
  return deflateSync(JSON.stringify(Object.fromEntries(fields)), { level: 1 });
}

export function unpackOutline(bytes: Buffer): RecordedWorkload {
  const fields = JSON.parse(inflateSync(bytes).toString()) as Record<string, unknown>;
  // An analysis of format 2 has plain lists, and lacks the fields below.
  for (const name of LISTS)
    if (fields[name] && !Array.isArray(fields[name])) fields[name] = unpackList(fields[name] as PackedList);
  const stored = fields as Pick<RecordedWorkload, 'ref' | 'bill'>;
  const totals = { charged: sum(stored.bill, ({ cost }) => cost), dbus: sum(stored.bill, ({ dbus }) => dbus) };
  return { kind: stored.ref.kind, aside: [], configHistory: [], ...totals, ...stored } as unknown as RecordedWorkload;
}
