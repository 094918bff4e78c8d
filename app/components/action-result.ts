import { revalidatePath } from 'next/cache';
import { ZodError } from 'zod';
import { requireViewer } from '@/app/access/viewer';
import type { Outcome } from '@/app/following/outcome';
import { recordEvent } from '@/db/access/audit';
import { changeSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import { describeFields } from '@/lib/access/audit-detail';
import { StaleEdit, UserError } from '@/lib/base/errors';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import { checkVersion } from '@/lib/base/version';

export type ActionResult = Outcome | null;

/**
 * Does a server action's work, which returns what to tell the user or a job to follow, and enters it in the audit log as `action`, with
 * the form's fields. Bad input becomes a message beside the form.
 */
export async function attempt(
  action: string,
  form: FormData | null,
  work: () => string | Outcome | Promise<string | Outcome>,
): Promise<ActionResult> {
  // Read first, since the work may remove them.
  const { viewer, ownStore, demo } = await requireViewer();
  try {
    const done = await work();
    const detail = describeFields(form);
    recordEvent(ownStore, {
      at: Date.now(),
      actor: viewer.email,
      action: demo ? `${action} (demo shown)` : action,
      detail,
    });
    revalidatePath('/', 'layout');
    return typeof done === 'string' ? { ok: true, message: done } : done;
  } catch (error) {
    if (error instanceof StaleEdit) revalidatePath('/', 'layout');
    if (error instanceof UserError) return { ok: false, message: error.message };
    if (error instanceof ZodError) return { ok: false, message: error.issues.map(({ message }) => message).join('\n') };
    throw error;
  }
}

export function fieldText(form: FormData, name: string): string {
  const value = form.get(name);
  return typeof value === 'string' ? value.trim() : '';
}

/** Refuses a form whose `version` is not that of what is stored now. Call it in the transaction that saves. */
export function refuseIfStale(form: FormData, stored: unknown, change?: string): void {
  checkVersion(fieldText(form, 'version'), stored, change);
}

/** Replaces a setting that the form showed whole. */
export function saveEdit<Value>(store: Store, setting: StoredSetting<Value>, form: FormData, value: Value): void {
  changeSetting(store, setting, (stored) => {
    refuseIfStale(form, stored);
    return value;
  });
}
