import { createHash } from 'node:crypto';
import { StaleEdit } from './errors';

/** Stands for what a form shows, so that saving it cannot undo somebody's change unseen. */
export function versionOf(shown: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify(shown ?? null))
    .digest('base64url')
    .slice(0, 16);
}

/** Call it in the transaction that saves. Without a version, as from a script, nothing is checked. */
export function checkVersion(version: string, stored: unknown, change?: string): void {
  if (version !== '' && version !== versionOf(stored)) throw new StaleEdit(change);
}
