import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { getPriority } from 'node:os';
import { expect, test } from 'vitest';
import { yieldToPages } from './start-job';

test('a job runs below the normal priority, and one that has ended is let be', async () => {
  const child = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
  yieldToPages(child);
  expect(getPriority(child.pid)).toBeGreaterThanOrEqual(10);
  child.stdin.end();
  await once(child, 'close');
  expect(() => yieldToPages(child)).not.toThrow();
});
