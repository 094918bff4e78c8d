import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** Each of these gets a process of its own, since it replaces modules, changes folder or leaves a large heap. */
const APART = ['e2e/faults/odd-{commands,requests}.test.ts', 'jobs/demo/planted-faults.test.ts', 'bench/**/*.test.ts'];

/** These install and run Apache Spark, so they run only in a mode of their own, and one at a time. */
const REAL_SPARK = ['e2e/spark/**/*.test.ts'];

const resolve = { alias: { '@': fileURLToPath(new URL('.', import.meta.url)) } };
const everyTest = {
  setupFiles: ['e2e/fixtures/seed-properties.ts'],
  // Far from UTC, so that any slip into local time fails a test.
  env: { TZ: 'America/Chicago' },
  // Tests make millions of short-lived rows. More room for those spares much of the garbage collection.
  execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64'],
  testTimeout: 120_000,
  hookTimeout: 240_000,
};

export default defineConfig(({ mode }) => ({
  test: {
    maxWorkers: '100%',
    projects:
      mode === 'real-spark'
        ? [{ resolve, test: { ...everyTest, name: 'spark', include: REAL_SPARK, fileParallelism: false } }]
        : [
            { mode, resolve, test: { ...everyTest, name: 'apart', include: APART } },
            // The rest share their worker's modules, since loading them anew for each file is slower than most tests.
            {
              mode,
              resolve,
              test: {
                ...everyTest,
                name: 'together',
                include: ['{app,db,e2e,jobs,lib}/**/*.test.{ts,tsx}'],
                exclude: [...APART, ...REAL_SPARK],
                isolate: false,
                restoreMocks: true,
                unstubEnvs: true,
              },
            },
          ],
  },
}));
