import { expect, test } from 'vitest';
import { at, testConfig, testWorkload, WINDOW } from '@/e2e/fixtures/workloads';
import type { ClusterRecord } from '@/lib/model/records';
import { NO_TABLES } from '@/lib/workloads/descriptor/directory';
import { noticeChanges } from './notice-changes';

function changesOfJob(settingsOn: (day: number) => Partial<ClusterRecord>): string[] {
  const configHistory = Array.from({ length: 30 }, (_, day) =>
    testConfig({ clusterId: `run${day}`, name: `job-7-run-${day}`, changeTime: at(day, 2), ...settingsOn(day) }),
  );
  const job = testWorkload({ compute: 'job', configHistory });
  return noticeChanges(job, NO_TABLES, WINDOW).map(({ on, words }) => `${on} ${words}`);
}

test("each run's new cluster is no change, and a new size is one", () => {
  expect(changesOfJob((day) => ({ tags: { RunName: String(day) } }))).toEqual([]);
  expect(changesOfJob((day) => ({ workerCount: day < 15 ? 8 : 4 }))).toEqual(['2026-03-01 Workers: from 8 to 4']);
});

test.each([0, 1, 3])('a larger size on the day %d of each week is no change', (weekday) => {
  expect(changesOfJob((day) => ({ workerCount: day % 7 === weekday ? 8 : 4 }))).toEqual([]);
});

test.each([0, 12])('one odd run on day %d is no change', (odd) => {
  expect(changesOfJob((day) => ({ workerCount: day === odd ? 20 : 4 }))).toEqual([]);
});
