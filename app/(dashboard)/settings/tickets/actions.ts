'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, saveEdit, type ActionResult } from '@/app/components/action-result';
import { TICKET_TEMPLATE } from '@/lib/findings/ticket';

export async function saveTicketTemplate(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Set the ticket address', form, () => {
    const template = fieldText(form, 'template') || null;
    saveEdit(store, TICKET_TEMPLATE, form, { template });
    return template ? 'Saved. Each action and finding now has "Open a ticket".' : 'Saved. No tickets are offered.';
  });
}
