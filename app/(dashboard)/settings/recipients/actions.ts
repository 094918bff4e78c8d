'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, refuseIfStale, type ActionResult } from '@/app/components/action-result';
import { analyseAgain } from '@/app/following/followed-jobs';
import { changeSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import { readTeamDirectory } from '@/db/team-directory';
import { removeOwnerOverride, saveOwnerOverride } from '@/db/workloads/owner-overrides';
import { ALERT_SETTINGS, requireAddress, requireAddresses, type AlertSettings } from '@/lib/alerts/alert-settings';

function change(store: Store, fields: (settings: AlertSettings) => Partial<AlertSettings>): string {
  changeSetting(store, ALERT_SETTINGS, (settings) => ({ ...settings, ...fields(settings) }));
  return 'Saved.';
}

export async function saveContact(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Saved a team contact', form, () => {
    const contact = { team: fieldText(form, 'team'), address: requireAddress(fieldText(form, 'address')) };
    const { nameOf } = readTeamDirectory(store);
    return change(store, ({ contacts }) => ({
      contacts: [...contacts.filter(({ team }) => nameOf(team) !== nameOf(contact.team)), contact],
    }));
  });
}

export async function removeContact(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Removed a team contact', form, () =>
    change(store, ({ contacts }) => ({ contacts: contacts.filter(({ team }) => team !== fieldText(form, 'team')) })),
  );
}

export async function saveLeavers(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Saved the leavers', form, () =>
    change(store, ({ leavers }) => {
      refuseIfStale(form, leavers);
      return { leavers: requireAddresses(fieldText(form, 'leavers')) };
    }),
  );
}

export async function saveReviewRecipients(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Saved the review’s recipients', form, () =>
    change(store, ({ reviewRecipients }) => {
      refuseIfStale(form, reviewRecipients);
      return { reviewRecipients: requireAddresses(fieldText(form, 'recipients')) };
    }),
  );
}

export async function resubscribe(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Subscribed someone again', form, () => {
    const [address, kind] = [fieldText(form, 'address'), fieldText(form, 'kind')];
    return change(store, ({ unsubscribed }) => ({
      unsubscribed: unsubscribed.filter((entry) => entry.address !== address || entry.kind !== kind),
    }));
  });
}

export async function saveOverride(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Overrode an owner', form, () => {
    saveOwnerOverride(store, fieldText(form, 'workload'), requireAddress(fieldText(form, 'owner')));
    return analyseAgain(store);
  });
}

export async function removeOverride(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Removed an owner override', form, () => {
    removeOwnerOverride(store, fieldText(form, 'workload'));
    return analyseAgain(store, 'Removed.');
  });
}
