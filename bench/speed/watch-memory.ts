import type { ChildProcess } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { sum } from '@/lib/base/collections';

const EVERY_MS = 20;

/**
 * Follows the resident memory of a process and its children together, on Linux. The function that it returns stops
 * that, and gives the peak in megabytes.
 */
export function watchMemory({ pid }: ChildProcess): () => number {
  let peak = 0;
  const timer = setInterval(() => {
    const family = [String(pid), ...readProcessFile(`${pid}/task/${pid}/children`).split(' ').filter(Boolean)];
    const together = sum(family, (member) => kibibytes(member, 'VmRSS'));
    peak = Math.max(peak, together, kibibytes(String(pid), 'VmHWM'));
  }, EVERY_MS).unref();
  return () => {
    clearInterval(timer);
    return peak === 0 ? NaN : (peak * 1024) / 1e6;
  };
}

export function kibibytes(pid: string, field: 'VmRSS' | 'VmHWM'): number {
  return Number(new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(readProcessFile(`${pid}/status`))?.[1] ?? 0);
}

/** Empty once the process has ended. */
function readProcessFile(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}
