import { setFlagsFromString } from 'node:v8';

/**
 * How far garbage may grow beyond what is in use. On a machine with memory to spare, V8 would let it reach three times
 * that. The server holds more for longer than a job does, and so collects sooner.
 */
const GROWTH_PERCENT = { job: 50, server: 20 };

/** Call it as a process starts, and again if it turns out to be the server. */
export function keepHeapSmall(kind: keyof typeof GROWTH_PERCENT = 'job'): void {
  setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT[kind]}`);
  // After one large workload, V8 would take every later one's minutes for long-lived.
  setFlagsFromString('--no-allocation-site-pretenuring');
}
