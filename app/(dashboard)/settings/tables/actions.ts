'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, saveEdit, type ActionResult } from '@/app/components/action-result';
import { parseSchemaList, UPKEEP_SCHEMAS } from '@/lib/ingest/databricks/schemas';

export async function saveSchemas(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Changed the schemas to inspect', form, () => {
    saveEdit(store, UPKEEP_SCHEMAS, form, parseSchemaList(fieldText(form, 'schemas')));
    return 'Saved. It takes effect with the next sync.';
  });
}
