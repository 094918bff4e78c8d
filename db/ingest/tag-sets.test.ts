import fc from 'fast-check';
import { expect, test } from 'vitest';
import { usageRow } from '@/e2e/fixtures/files';
import { testContext } from '@/e2e/fixtures/store';
import { Row } from '@/lib/ingest/rows/row';
import { clustersTable } from '@/lib/ingest/tables/clusters';
import { usageTable } from '@/lib/ingest/tables/usage';
import { erasureOf } from '@/lib/model/stand-in';
import { eraseAddresses } from '../access/erase-addresses';
import { inTransaction } from '../store';
import { readDirectory } from './directory';
import { startImport } from './imports';
import { RecordWriter } from './record-writer';
import { removeImport } from './remove-import';
import { tagSetReader, TagSetWriter } from './tag-sets';
import { contextReader, ContextWriter } from './usage-contexts';

const SHARED_TABLES = ['usage_contexts', 'context_shapes', 'tag_sets', 'tag_bases'];
const CLUSTER = { workspace_id: '7', cluster_id: 'c', change_time: '2026-03-01', cluster_source: 'UI' };

const word = fc.oneof(
  fc.constantFrom('', 'a', 'b', 'null', '__proto__', '7', '2026-03-01'),
  fc.string({ unit: 'grapheme' }),
);
const tags = fc.array(fc.tuple(word, word), { maxLength: 4 }).map((pairs) => Object.fromEntries(pairs.sort()));
const guid = (at: number): string => `${(at * 7919).toString(16).padStart(8, 'f')}-1382-d554-49c0-512c06dd72af`;
const numberOf = (store, query: string) => store.$client.prepare(query).pluck().get() as number;
const sizesOf = (store) => SHARED_TABLES.map((table) => numberOf(store, `select count(*) from ${table}`));

function importTagged(store, tagged: object, cluster: object = {}) {
  const id = startImport(store, 'rows', 0);
  const writer = new RecordWriter(store, id);
  const json = JSON.stringify(tagged);
  writer.write('usage', usageTable.parse(new Row(usageRow({ custom_tags: json }))));
  writer.write('clusters', clustersTable.parse(new Row({ ...CLUSTER, tags: json, ...cluster })));
  return { id, conflicts: writer.conflicts };
}

test('contexts read back as they were written, and equal ones have one id, over any number of loads', () => {
  const { store } = testContext();
  const plain = usageTable.parse(new Row(usageRow()))[0]!.context;
  const context = fc.record({ tags, jobId: fc.option(word), jobName: fc.option(word), sku: fc.constantFrom('A', 'B') });
  const ids = new Map<string, number>();
  fc.assert(
    fc.property(fc.array(context, { maxLength: 20 }), (load) => {
      const writer = new ContextWriter(store, new TagSetWriter(store, []), []);
      for (const given of [...load, ...load].map((fields) => ({ ...plain, ...fields }))) {
        const [id, json] = [writer.idOf(given), JSON.stringify(given)];
        const read = contextReader(store)(id);
        expect({ ...read, tags: Object.entries(read.tags) }).toEqual({ ...given, tags: Object.entries(given.tags) });
        expect(ids.get(json) ?? id).toBe(id);
        ids.set(json, id);
      }
    }),
  );
  expect(sizesOf(store)[0]).toBe(ids.size);
});

test.each<[string, (run: number, day: number) => object]>([
  ['a GUID', (run) => ({ RunId: guid(run) })],
  ['a word and a counter', (run) => ({ Run: run.toString(36), Build: String(run) })],
  ['an id and the day', (run, day) => ({ RunId: guid(run), Day: `2026-03-${10 + (day % 20)}` })],
])('runs with 40 tags and %s take little more than what is new, one load a day', (_, ownTags) => {
  const { store } = testContext();
  const [workloads, days] = [20, 40];
  const tagsOf = (workload: number, day: number) => ({
    ...Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`key-${at}`, `value-${at}-of-${workload}`])),
    ...ownTags(day * workloads + workload, day),
  });
  const bytes = 'select (select total(length(own)) from tag_sets) + (select total(length(tags)) from tag_bases)';
  let before = 0;
  for (let day = 0; day < days; day += 1) {
    if (day === days / 2) before = numberOf(store, bytes);
    const writer = new TagSetWriter(store, []);
    const given = Array.from({ length: workloads }, (_, workload) => tagsOf(workload, day));
    const ids = inTransaction(store, () => given.map((one) => writer.idOf(one)));
    expect(ids.map(tagSetReader(store))).toEqual(given);
  }
  // A GUID and a date, with their quotes.
  expect((numberOf(store, bytes) - before) / ((workloads * days) / 2)).toBeLessThanOrEqual(36 + 10 + 7);
});

test('an undo brings back the tags that its import replaced, and the last leaves none', () => {
  const { store } = testContext();
  const tagsNow = () => readDirectory(store).cluster('7', 'c')[0]?.tags;
  const [first, second, third] = ['a', 'b', 'c'].map((team) => importTagged(store, { team }).id);
  removeImport(store, second!);
  expect([tagsNow(), sizesOf(store)]).toEqual([{ team: 'c' }, [2, 1, 2, 1]]);
  removeImport(store, third!);
  expect([tagsNow(), sizesOf(store)]).toEqual([{ team: 'a' }, [1, 1, 1, 1]]);
  removeImport(store, first!);
  expect(sizesOf(store)).toEqual([0, 0, 0, 0]);
});

test('a row without tags says less than one with them', () => {
  const { store } = testContext();
  importTagged(store, { team: 'a' });
  expect(importTagged(store, {}).conflicts).toEqual({ replaced: 0, ignored: 2 });
});

test('tags with an erased address are known when they come again', () => {
  const { store } = testContext();
  const tagged = { contact: 'jo@example.com', 'jo@example.com': 'owner' };
  importTagged(store, tagged);
  eraseAddresses(store, [erasureOf('jo@example.com', 'salt')]);
  expect(importTagged(store, tagged).conflicts).toEqual({ replaced: 0, ignored: 0 });
  expect(sizesOf(store)).toEqual([1, 1, 1, 1]);
  expect(JSON.stringify(readDirectory(store).cluster('7', 'c'))).not.toContain('jo@');
});
