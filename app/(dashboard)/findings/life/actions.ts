'use server';

import { redirect } from 'next/navigation';
import { z } from 'zod';
import { requireViewer, type Access } from '@/app/access/viewer';
import { attempt, fieldText, refuseIfStale, type ActionResult } from '@/app/components/action-result';
import { View } from '@/app/components/view';
import { actOnFindings } from '@/db/findings/act-on-finding';
import { chooseAll, LISTS, readListState } from '@/db/findings/chosen-findings';
import { readFinding } from '@/db/findings/read-finding';
import { UserError } from '@/lib/base/errors';
import { formatCount } from '@/lib/base/format';
import type { LifeChange } from '@/lib/findings/decide';
import type { ChosenFinding } from '@/lib/findings/life';
import { listQueryOf } from '../query';

const DONE: Record<LifeChange['kind'], string> = {
  assign: 'Saved the assignee of',
  acknowledge: 'Acknowledged',
  snooze: 'Snoozed',
  dismiss: 'Dismissed',
  restore: 'Put back on the list:',
  due: 'Saved the due date of',
  link: 'Saved the link of',
  comment: 'Commented on',
};

const BAD_FORM = 'This form is out of date. Reload the page.';

/** One finding, an action's, or those that are selected in a list. */
export async function workOnFinding(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer();
  const { store, viewer } = access;
  let chosen: ChosenFinding[] = [];
  const result = await attempt('Worked on a finding', form, () => {
    chosen = chosenIn(form, access);
    const change = changeOf(form);
    const count = actOnFindings(store, chosen, change, { actor: viewer.email, at: Date.now() });
    const more = count > chosen.length ? `, with ${count - chosen.length} that the same fix cures` : '';
    return `${DONE[change.kind]} ${formatCount(chosen.length, 'finding')}${more}.`;
  });
  // Who saw them only as their assignee, and has handed them on, can no longer open their page.
  const isLost = result?.ok && fieldText(form, 'page') && !chosen.some(({ key }) => readFinding(store, key));
  if (isLost) redirect('/actions');
  return result;
}

function chosenIn(form: FormData, { store, viewer }: Access): ChosenFinding[] {
  const list = z.enum(LISTS).safeParse(fieldText(form, 'list')).data;
  if (list) {
    const view = new View('', Object.fromEntries(new URLSearchParams(fieldText(form, 'filters'))));
    const query = listQueryOf(view, store, viewer);
    const all = chooseAll(store, list, query);
    refuseIfStale(form, readListState(store, list, query), 'The list has changed meanwhile.');
    return all;
  }
  const words = (name: string): string[] => fieldText(form, name).split(' ').filter(Boolean);
  const [keys, versions] = [words('key'), words('version')];
  if (versions.length > 0 && versions.length !== keys.length) throw new UserError(BAD_FORM);
  return keys.map((key, index) => ({ key, version: versions[index] }));
}

function changeOf(form: FormData): LifeChange {
  const kind = fieldText(form, 'kind');
  if (kind === 'acknowledge' || kind === 'restore') return { kind };
  if (kind === 'assign') return { kind, assignee: fieldText(form, 'assignee') };
  if (kind === 'snooze') return { kind, until: fieldText(form, 'until') };
  if (kind === 'dismiss') return { kind, reason: fieldText(form, 'reason') };
  if (kind === 'due') return { kind, on: fieldText(form, 'due') };
  if (kind === 'link') return { kind, link: fieldText(form, 'link') };
  if (kind === 'comment') return { kind, text: fieldText(form, 'comment') };
  throw new UserError(BAD_FORM);
}
