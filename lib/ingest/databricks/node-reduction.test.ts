import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readClusterMinutes } from '@/e2e/fixtures/minutes';
import { storeRows, testContext } from '@/e2e/fixtures/store';
import { syncBench } from '@/e2e/warehouse/testing';
import { MINUTE } from '@/lib/base/time';

const START = Date.parse('2026-03-15T05:50:00Z');
const minutesIn = (store, clusterId = 'c') => readClusterMinutes(store, { workspaceId: '1', clusterId });

function nodeRow(instance: number, minute: number, cells, length = 1) {
  // Nodes do not report on the same second.
  const start = START + minute * MINUTE + instance * 7000;
  return {
    workspace_id: '1',
    cluster_id: 'c',
    instance_id: `i-${instance}`,
    driver: instance === 0,
    start_time: new Date(start).toISOString(),
    end_time: new Date(start + length * MINUTE).toISOString(),
    ...cells,
  };
}

test('a minute of three workers crosses the network as one row', async () => {
  const rows = [10, 20, 60].map((cpu, index) =>
    nodeRow(index + 1, 0, { cpu_user_percent: cpu, cpu_system_percent: 3, mem_used_percent: 50 + index }),
  );
  const bench = await syncBench({ 'compute.node_timeline': rows });
  await bench.sync();
  expect(minutesIn(bench.store)).toMatchObject([
    { minute: START, nodes: 3, cpuAvg: 33, cpuMax: 63, memoryAvg: 51, memoryMax: 52, swapMax: null },
  ]);
  const reads = bench.warehouse.statements.filter(({ text }) => text.includes('AS cpu_avg'));
  expect(reads.map((read) => read.rowsSent)).toEqual([1]);
});

test('the warehouse reduces raw rows to what the store makes of them', async () => {
  const percent = fc.option(fc.integer({ min: 0, max: 5000 }).map((value) => value / 100));
  const bytes = fc.option(
    fc.oneof(
      fc.constant(0),
      fc.integer({ min: 0, max: 2 ** 31 - 1 }).map((value) => value * 64),
    ),
  );
  const metrics = fc.record({
    node_type: fc.constantFrom('m5d.xlarge', 'r5d.xlarge', null),
    ...Object.fromEntries(
      ['cpu_user', 'cpu_system', 'cpu_wait', 'mem_used', 'mem_swap'].map((name) => [`${name}_percent`, percent]),
    ),
    ...Object.fromEntries(
      [
        'network_sent',
        'network_received',
        'spark_jvm_heap_usage',
        'spark_jvm_heap_limit',
        'spark_container_memory_used',
      ].map((name) => [`${name}_bytes`, bytes]),
    ),
  });
  const rows = fc.sample(metrics, 360).map((cells, index) => {
    const [instance, step] = [index % 6, Math.floor(index / 6)];
    return step < 40 ? nodeRow(instance, step, cells) : nodeRow(instance, step * 5, cells, 5);
  });
  const fromFile = testContext().store;
  storeRows(fromFile, { 'compute.node_timeline': rows });
  const bench = await syncBench({ 'compute.node_timeline': rows });
  await bench.sync();

  const [filed, synced] = [minutesIn(fromFile), minutesIn(bench.store)];
  expect(new Set(filed.map((record) => record.minute)).size).toBe(40 + 20 * 5);
  // A longer sample's traffic is shared out in whole bytes: a file's before it is averaged, and a sync's after.
  const withinAByte = (record) =>
    record.minute < START + 40 * MINUTE || record.networkBytesAvg === null
      ? record
      : { ...record, networkBytesAvg: expect.toSatisfy((bytes) => Math.abs(bytes - record.networkBytesAvg) <= 1) };
  expect(synced).toEqual(filed.map(withinAByte));
});

test('a node that reports late completes its minute', async () => {
  const bench = await syncBench({ 'compute.node_timeline': [nodeRow(1, 0, { cpu_user_percent: 10 })] });
  await bench.sync();
  await bench.warehouse.addRows({ 'compute.node_timeline': [nodeRow(2, 0, { cpu_user_percent: 30 })] });
  await bench.sync();
  expect(minutesIn(bench.store)).toMatchObject([{ nodes: 2, cpuAvg: 20 }]);
});
