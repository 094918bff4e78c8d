import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { UserError } from '@/lib/base/errors';
import { installFolder } from '@/lib/base/settings/paths';
import { handOverServing, type Serving } from '@/lib/base/settings/server-settings';
import { startRenderers, type Renderers } from './renderers/start-renderers';
import { secureExchange } from './secure-exchange';

/** V8 would give each thread twice as much for its newest objects. With less, pages get slower. */
const RENDERER_HEAP = { maxYoungGenerationSizeMb: 24 };

export function checkPagesAreBuilt(): void {
  if (existsSync(join(installFolder(), '.next', 'BUILD_ID'))) return;
  throw new UserError(`The pages are not built. Run "npm run build" in ${installFolder()}.`);
}

/** Loads the Next.js build into threads of this process. */
export async function loadPages(serving: Serving, origin: string, publicUrl: string | null): Promise<Renderers> {
  const dir = installFolder();
  Object.assign(process.env, { NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1', BRICKWATCH_INSTALL_DIR: dir });
  // Without a public address, a sign-in returns to whichever address it came by.
  process.env.AUTH_TRUST_HOST = '1';
  if (publicUrl) process.env.NEXTAUTH_URL = publicUrl;
  else delete process.env.NEXTAUTH_URL;
  handOverServing(process.env, serving);

  const renderers = await startRenderers(
    () =>
      new Worker(join(dir, 'dist', 'render-pages.js'), { workerData: { dir, origin }, resourceLimits: RENDERER_HEAP }),
  );
  return {
    ...renderers,
    handle(request, response) {
      secureExchange(request, response, publicUrl);
      renderers.handle(request, response);
    },
  };
}
