import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAllMinutes, readClusterMinutes } from '@/e2e/fixtures/minutes';
import { testContext } from '@/e2e/fixtures/store';
import { groupBy, sum } from '@/lib/base/collections';
import { DAY, MINUTE } from '@/lib/base/time';
import { randomStream } from '@/lib/demo/simulation/random';
import { FIGURES, MINUTE_KINDS, type MinuteKind } from '@/lib/ingest/minutes/sample';
import { SYNCED } from '@/lib/model/records';
import type { Store } from '../store';
import { readMeasuredClusters } from '../workloads/measured-clusters';
import { minutesReader } from '../workloads/workload-minutes';
import { finishImport, readLoadedTables, startImport } from './imports';
import { RecordWriter } from './record-writer';
import { removeImport, removeUnfinishedImports } from './remove-import';
import { removeMinutesBefore } from './remove-minutes';

const START = Date.UTC(2026, 2, 1);
const CLUSTERS = [
  { clusterId: 'a', workspaceId: '1' },
  { clusterId: 'a', workspaceId: '2' },
  { clusterId: 'b', workspaceId: '1' },
];

const unknown = (kind: MinuteKind) => Object.fromEntries(FIGURES[kind].map((name) => [name, null]));

function recordOf(kind: MinuteKind, { cluster, minute, driver, nodeType, node, cpu, heap }) {
  const own =
    kind === 'nodeMinutes'
      ? { instanceId: `i-${node}`, cpu, heap }
      : { nodes: node, cpuAvg: cpu, cpuMax: cpu, heapMax: heap };
  return { ...cluster, minute, driver, nodeType, ...unknown(kind), ...own };
}

function load(store: Store, id: number, kind: MinuteKind, records) {
  const writer = new RecordWriter(store, id);
  for (let at = 0; at < records.length; at += 4000) writer.write(kind, records.slice(at, at + 4000));
  const counts = writer.flush().map(([, its]) => its);
  return { added: sum(counts, (its) => its.added), repeated: sum(counts, (its) => its.repeated), ...writer.conflicts };
}

/** The rules, on a plain list of every record that has come. */
class PlainStore {
  private came: { id: number; key: string; record }[] = [];

  load(id: number, records) {
    const counts = { added: 0, repeated: 0, replaced: 0, ignored: 0 };
    for (const record of records) {
      const { clusterId, workspaceId, minute, instanceId, driver, nodeType, nodes } = record;
      const key = [clusterId, workspaceId, minute, instanceId ?? [driver, nodeType, nodes]].join();
      const before = this.counted(key);
      this.came.push({ id, key, record });
      counts[before ? 'repeated' : 'added'] += 1;
      if (!before || [id, before.id].includes(SYNCED) || JSON.stringify(before.record) === JSON.stringify(record))
        continue;
      counts[this.counted(key)!.record === record ? 'replaced' : 'ignored'] += 1;
    }
    return counts;
  }

  keep(stays: (one: { id: number; record }) => boolean) {
    this.came = this.came.filter(stays);
  }

  records() {
    return [...new Set(this.came.map(({ key }) => key))].map((key) => this.counted(key)!.record);
  }

  minutesOf({ clusterId, workspaceId }) {
    const own = this.records().filter((one) => one.clusterId === clusterId && one.workspaceId === workspaceId);
    const groups = groupBy(own, ({ minute, driver, nodeType }) => [minute, Number(!driver), nodeType].join());
    return [...groups.keys()].sort().map((key) => {
      const [group, nodes] = [groups.get(key)!, groups.get(key)!.filter((one) => one.instanceId)];
      const fullest = group.filter((one) => one.nodes).sort((a, b) => b.nodes - a.nodes)[0];
      if (fullest?.nodes >= nodes.length) return fullest;
      const [cpu, heap] = ['cpu', 'heap'].map((name) => nodes.flatMap((one) => one[name] ?? [])) as [
        number[],
        number[],
      ];
      const most = (values: number[]) => (values.length > 0 ? Math.max(...values) : null);
      const reading = {
        cluster: { clusterId, workspaceId },
        ...nodes[0],
        node: nodes.length,
        cpu: most(cpu),
        heap: most(heap),
      };
      return { ...recordOf('clusterMinutes', reading), cpuAvg: cpu.length > 0 ? sum(cpu, Number) / cpu.length : null };
    });
  }

  /** The first of the fullest that were synced, or else the last of the fullest that were imported. */
  private counted(key: string) {
    const all = this.came.filter((one) => one.key === key);
    const synced = all.filter(({ id }) => id === SYNCED);
    const detail = ({ record }) => Object.values(record).filter((value) => value !== null && value !== '').length;
    return (synced.length > 0 ? synced : all.reverse()).sort((a, b) => detail(b) - detail(a))[0];
  }
}

test('any order of imports, syncs, undo and pruning gives the counts and minutes that the rules give', () => {
  const mostly = <Value>(usual: Value, ...others: Value[]) => fc.constantFrom(...Array(4).fill(usual), ...others);
  const reading = fc.record({
    cluster: mostly(CLUSTERS[0], ...CLUSTERS),
    minute: mostly(1439, 0, 1438, 1440).map((minute) => START + minute * MINUTE),
    driver: mostly(false, true),
    nodeType: mostly('small', 'large', ''),
    node: fc.integer({ min: 1, max: 3 }),
    cpu: fc.constantFrom(6, 12, 42, null),
    heap: mostly(null, 70.25),
  });
  const rows = fc.tuple(fc.constantFrom(...MINUTE_KINDS), fc.array(reading, { maxLength: 12 }));
  const step = fc.oneof(
    { weight: 8, arbitrary: fc.record({ imported: rows }) },
    { weight: 1, arbitrary: fc.record({ synced: rows }) },
    { weight: 4, arbitrary: fc.record({ undo: fc.nat() }) },
    { weight: 1, arbitrary: fc.constant({ pruneBefore: START + DAY }) },
  );
  const seen = { replaced: 0, ignored: 0 };
  fc.assert(
    fc.property(fc.array(step, { maxLength: 16, size: 'max' }), (steps) => {
      const [{ store }, plain, imports] = [testContext(), new PlainStore(), [] as number[]];
      for (const action of steps) {
        if ('undo' in action) {
          const [undone = 99] = imports.splice(action.undo % (imports.length || 1), 1);
          removeImport(store, undone);
          plain.keep(({ id }) => id !== undone);
        } else if ('pruneBefore' in action) {
          const going = plain.records().filter(({ minute }) => minute < action.pruneBefore);
          expect(removeMinutesBefore(store, action.pruneBefore, () => {})).toBe(going.length);
          plain.keep(({ record }) => record.minute >= action.pruneBefore);
        } else {
          const id = 'synced' in action ? SYNCED : startImport(store, 'rows', 0);
          const [kind, readings] = 'synced' in action ? action.synced : action.imported;
          const records = readings.map((one) => recordOf(kind, one));
          const counts = load(store, id, kind, records);
          expect(counts).toEqual(plain.load(id, records));
          if (id !== SYNCED) imports.push(id);
          [seen.replaced, seen.ignored] = [seen.replaced + counts.replaced, seen.ignored + counts.ignored];
        }
        for (const cluster of CLUSTERS) expect(readClusterMinutes(store, cluster)).toEqual(plain.minutesOf(cluster));
        const times = plain
          .records()
          .map(({ minute }) => minute)
          .sort();
        expect(readLoadedTables(store).find(({ table }) => table === 'compute.node_timeline')).toMatchObject({
          rows: times.length,
          firstTime: times[0] ?? null,
          lastTime: times.at(-1) ?? null,
        });
      }
    }),
    { numRuns: 40 },
  );
  expect(Math.min(seen.replaced, seen.ignored)).toBeGreaterThan(20);
});

/** Every figure is reported with all its digits, under ids as long as real ones. */
function estate(kind: MinuteKind, clusters: number, minutes: number, nodes: number) {
  const random = randomStream('metrics');
  const figure = (name: string) =>
    name.includes('Bytes') ? Math.round(2e10 * random.wobble(0.5)) : 50 * random.wobble(0.9);
  return Array.from({ length: clusters * minutes * nodes }, (_, at) => {
    const [cluster, node] = [Math.floor(at / (minutes * nodes)), at % nodes];
    const figures = {};
    for (const name of FIGURES[kind])
      figures[name] = (node === 0 && figures[name.replace('Max', 'Avg')]) || figure(name);
    return {
      workspaceId: '1234567890123456',
      clusterId: `0301-000000-${String(cluster).padStart(8, 'x')}`,
      minute: START + (7 * cluster + (Math.floor(at / nodes) % minutes)) * MINUTE,
      driver: node === 0,
      nodeType: 'Standard_D16ds_v5',
      ...(kind === 'nodeMinutes'
        ? { instanceId: String(cluster * nodes + node).padStart(32, 'f') }
        : { nodes: 1 + 7 * node }),
      ...figures,
    };
  });
}

test.each([
  ['nodeMinutes', 2, 2880, 2],
  ['nodeMinutes', 500, 10, 2],
  ['nodeMinutes', 500, 10, 1],
  ['clusterMinutes', 2, 2880, 2],
  ['clusterMinutes', 500, 10, 2],
  ['clusterMinutes', 500, 10, 1],
] as const)(
  '%s of %i clusters, %i minutes and %i rows a minute take at most 60 bytes each, though imported twice',
  (kind, ...size) => {
    const { store } = testContext();
    const records = estate(kind, ...size);
    const used = store.$client
      .prepare<[], number>(
        'select (page_count - freelist_count) * page_size from pragma_page_count, pragma_freelist_count, pragma_page_size',
      )
      .pluck();
    const before = used.get()!;
    for (const id of [1, 2]) load(store, id, kind, records);
    expect((used.get()! - before) / records.length).toBeLessThanOrEqual(60);
  },
);

test('a shuffled file of more clusters than memory holds gives the same minutes, and writes each pack once', () => {
  const records = estate('clusterMinutes', 10_500, 2, 1);
  const [ordered, shuffled] = [testContext().store, testContext().store];
  load(ordered, 1, 'clusterMinutes', records);
  // The step has no factor in common with the length.
  load(
    shuffled,
    1,
    'clusterMinutes',
    records.map((_, at) => records[(at * 7919) % records.length]),
  );
  const packs = (store: Store) =>
    store.$client.prepare('select rowid, cluster_id, start, hex(bytes) from minute_packs').raw().all();
  expect(packs(shuffled).join()).toBe(packs(ordered).join());
  expect(packs(shuffled).at(-1)![0]).toBe(packs(shuffled).length);
});

test('an import that is cut off leaves what was there, whether or not its metrics were stored', () => {
  const { store } = testContext();
  const records = estate('nodeMinutes', 2, 5, 2);
  const first = startImport(store, 'whole', 0);
  load(store, first, 'nodeMinutes', records.slice(0, 7));
  finishImport(store, first, []);
  const before = readAllMinutes(store);
  load(
    store,
    startImport(store, 'stored', 0),
    'nodeMinutes',
    records.map((record) => ({ ...record, cpu: 1 })),
  );
  new RecordWriter(store, startImport(store, 'waiting', 0)).write('nodeMinutes', records as never);
  expect(readAllMinutes(store)).not.toEqual(before);
  removeUnfinishedImports(store);
  expect(readAllMinutes(store)).toEqual(before);
});

test("a workload's clusters are read in the order asked for, and only in the period", () => {
  const { store } = testContext();
  const at = (clusterId: string, day: number) =>
    recordOf('clusterMinutes', {
      cluster: { clusterId, workspaceId: '1' },
      minute: START + day * DAY,
      driver: true,
      nodeType: 'n',
      node: 1,
      cpu: day,
      heap: null,
    });
  load(store, SYNCED, 'clusterMinutes', [at('a', 0), at('a', 2), at('b', 1.5), at('c', 1), at('c', 2), at('d', 3)]);
  const period = { start: START + DAY, end: START + 3 * DAY };
  const rows = minutesReader(store, period)({ ref: { workspaceId: '1' }, clusterIds: ['c', 'd', 'a'] });
  expect([[...rows.cluster].map((place) => rows.clusterIds[place]), [...rows.cpuAvg]]).toEqual([
    ['c', 'c', 'a'],
    [1, 2, 2],
  ]);
  expect(readMeasuredClusters(store, period).map(({ clusterId }) => clusterId)).toEqual(['b', 'a', 'c']);
});
