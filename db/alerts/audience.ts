import { and, eq, sql } from 'drizzle-orm';
import { AddressBook } from '@/lib/alerts/address-book';
import { ALERT_SETTINGS } from '@/lib/alerts/alert-settings';
import type { Audience } from '@/lib/alerts/digests';
import { tryWebhooks } from '@/lib/alerts/webhooks';
import type { Environment } from '@/lib/base/settings/paths';
import { readAdminEmail } from '@/lib/base/settings/server-settings';
import type { Instant } from '@/lib/base/time';
import { listUsers } from '../access/users';
import { toldNews } from '../schema/alerts';
import { readSetting } from '../settings';
import { folderOf, type Store } from '../store';
import { readTeamDirectory } from '../team-directory';
import { readOwnerOverrides } from '../workloads/owner-overrides';

/** Who can be told, and what they know. A mistake in the webhooks does not hold up the emails. */
export function readAudience(store: Store, env: Environment, now: Instant): Audience & { webhookError: string | null } {
  const { recipient, news, at } = toldNews;
  const lastTold = store
    .select({ at })
    .from(toldNews)
    .where(and(eq(recipient, sql.placeholder('recipient')), eq(news, sql.placeholder('news'))))
    .prepare();
  const { nameOf } = readTeamDirectory(store);
  const { webhooks, webhookError } = tryWebhooks(env, folderOf(store));
  return {
    webhooks: webhooks.map((webhook) => ({ ...webhook, team: webhook.team && nameOf(webhook.team) })),
    webhookError,
    book: new AddressBook({
      settings: readSetting(store, ALERT_SETTINGS),
      users: listUsers(store),
      firstAdmin: readAdminEmail(env),
      teamNameOf: nameOf,
      overrides: readOwnerOverrides(store),
    }),
    isNews(recipient, news, within = Infinity) {
      const told = lastTold.get({ recipient, news });
      return !told || now - told.at >= within;
    },
  };
}
