import type { StoredFinding } from '@/lib/model/finding';

/** The same for all findings that one change cures. */
export function fixKeyOf({ key, subject, change, lever }: StoredFinding): string {
  // A cluster's idle time is one fault, whether the cure is a timeout or finding what keeps it awake.
  const isIdleTime = change ? change.kind === 'auto-termination' : lever === 'idle' && subject.ref.kind === 'cluster';
  if (isIdleTime) return `${subject.key} idle`;
  return change ? `${subject.key} ${JSON.stringify(change)}` : key;
}
