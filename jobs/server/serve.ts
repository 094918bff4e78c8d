import { once } from 'node:events';
import type { RequestListener } from 'node:http';
import { issueLink } from '@/db/access/sign-in-links';
import { isAnalysisOutdated } from '@/db/findings/stored-analysis';
import { isStoreEmpty } from '@/db/ingest/record-tables';
import { saveSetting } from '@/db/settings';
import { folderOf } from '@/db/store';
import { readSignInSettings } from '@/lib/access/sign-in-settings';
import { LINK_LIFETIME, signInLink } from '@/lib/access/tokens';
import { uploadsFolder } from '@/lib/base/settings/paths';
import {
  DEFAULT_PORT,
  readAdminEmail,
  readPort,
  readPublicUrl,
  SERVED_AT,
  type Serving,
} from '@/lib/base/settings/server-settings';
import { readSessionSecret } from '@/lib/base/settings/session-secret';
import { MINUTE } from '@/lib/base/time';
import { hasConnection } from '@/lib/ingest/databricks/settings/workspace-settings';
import { keepHeapSmall } from '../heap';
import type { JobContext } from '../run-job';
import { startJob } from '../start-job';
import { ensureFirstAdmin } from './first-admin';
import { listen } from './listen';
import { discardOldUploads } from './old-uploads';
import { checkPagesAreBuilt, loadPages } from './pages';
import type { Renderers } from './renderers/start-renderers';
import { createScheduler } from './scheduler';

export interface ServeOptions {
  host: string;
  port?: number;
  demo: 'always' | 'if-empty' | 'never';
}

/** Serves until the process is told to stop. Settings and the port are tried first, since the rest takes a while. */
export async function serve(context: JobContext, options: ServeOptions): Promise<void> {
  keepHeapSmall('server');
  const { store, clock } = context;
  const { env } = process;
  const [publicUrl, adminEmail, scheduler] = [readPublicUrl(env), readAdminEmail(env), createScheduler(env)];
  readSignInSettings(env);
  checkPagesAreBuilt();
  readSessionSecret(folderOf(store));
  discardOldUploads(uploadsFolder(env), clock());

  let open: (pages: RequestListener) => void = () => {};
  const pages = new Promise<RequestListener>((resolve) => (open = resolve));
  const listener = await listen(options.host, options.port ?? readPort(env) ?? DEFAULT_PORT, async (...exchange) =>
    (await pages)(...exchange),
  );
  let renderers: Renderers | undefined;
  try {
    saveSetting(store, SERVED_AT, listener.origin);
    const demo = await prepareDemo(context, options);
    renderers = await loadPages({ demo }, listener.origin, publicUrl);
    open(renderers.handle);
    const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM'), renderers.failed]);
    console.log(
      [
        `Brickwatch is serving ${demo ? 'the demo estate' : `the store in ${folderOf(store)}`}.`,
        `Listening on ${listener.origin}${publicUrl ? ` for ${publicUrl}` : ''}`,
        `\n${invitation(context, publicUrl ?? listener.origin, adminEmail)}\n`,
        'Press Ctrl+C to stop.',
      ].join('\n'),
    );
    if (options.demo !== 'always') {
      const run = (command: string[]) => startJob(store, command);
      // After an upgrade. Scheduled jobs would only find the store locked meanwhile.
      if (isAnalysisOutdated(store)) await Promise.race([run(['analyze']), stopped]);
      scheduler.start(store, clock, run);
    }
    await stopped;
  } finally {
    scheduler.stop();
    await listener.close();
    await renderers?.stop();
  }
}

async function prepareDemo(context: JobContext, { demo }: ServeOptions): Promise<Serving['demo']> {
  const untilData = demo === 'if-empty';
  if (demo === 'never' || (untilData && (hasConnection(process.env) || !isStoreEmpty(context.store)))) return null;
  const { ensureDemoStore } = await import('../demo/demo-store');
  return { folder: await ensureDemoStore(context), untilData };
}

function invitation({ store, clock }: JobContext, origin: string, adminEmail: string | null): string {
  const admin = ensureFirstAdmin(store, adminEmail);
  if (!admin) return 'For a new sign-in link, run: npx brickwatch login-link EMAIL';
  const link = signInLink(origin, issueLink(store, admin.id, clock()));
  return `Sign in as ${admin.email} with this link. It works once, within ${LINK_LIFETIME / MINUTE} minutes.\n  ${link}`;
}
