import assert from 'node:assert/strict';
import { issueLink } from '@/db/access/sign-in-links';
import { saveUser } from '@/db/access/users';
import { listFindings } from '@/db/findings/list-findings';
import { startCommand } from './command';
import { withStore, type LoadedEstate } from './loaded-estate';

export interface Server {
  /** By a name that is the same on every estate. */
  pages: Map<string, string>;
  downloads: Map<string, string>;
  /** Reads the whole answer without keeping it, and throws unless it is a 200. */
  get(path: string): Promise<void>;
  /** Resolves with its peak memory in megabytes. */
  stop(): Promise<number>;
}

const PAGES = `/ /review /actions /findings /savings /workloads /clusters /jobs /pipelines /warehouses /tables /ai /cost
  /cost?by=workload /cost?by=tag:project /cost?by=cluster /cost?by=tag:RunId /tags /teams /teams/team?name=team-0
  /invoice /close /cloud-bills /budgets /commitments /policy /planner /coverage /data /search?q=job /settings/teams
  /settings/rules /settings/sizing`.split(/\s+/);

/** The production server on an estate's store, with an admin signed in. */
export async function startServer(estate: LoadedEstate): Promise<Server> {
  const { token, finding } = withStore(estate.dataFolder, (store) => ({
    token: issueLink(store, saveUser(store, 'admin@example.com', 'admin').id, Date.now()),
    finding: listFindings(store, {}, { limit: 1, offset: 0 }).rows[0],
  }));
  const { child, finished } = startCommand(['serve', '--port', '0'], { BRICKWATCH_DATA_DIR: estate.dataFolder });
  const kill = (): boolean => child.kill();
  process.once('exit', kill);
  const origin = await new Promise<string>((resolve, reject) => {
    child.stdout?.on('data', (text: string) =>
      text.replace(/Listening on (\S+)/, (_, url: string) => (resolve(url), '')),
    );
    finished.catch(reject);
  });
  const signedIn = await fetch(`${origin}/api/auth/callback/link?token=${token}`, {
    method: 'POST',
    headers: { connection: 'close' },
    redirect: 'manual',
  });
  const cookies = signedIn.headers.getSetCookie().map((cookie) => cookie.split(';')[0]);
  // A kept connection may have been closed while this process was busy.
  const headers = { cookie: cookies.join('; '), connection: 'close' };
  return {
    ...pathsOf(estate, finding?.key),
    async get(path) {
      const response = await fetch(origin + path, { headers, redirect: 'manual' });
      await response.body?.pipeTo(new WritableStream());
      assert.equal(response.status, 200, `${path} answered ${response.status}.`);
    },
    async stop() {
      process.off('exit', kill);
      kill();
      return (await finished).peakMegabytes;
    },
  };
}

function pathsOf({ workloads, days, lastDay }: LoadedEstate, findingKey?: string): Pick<Server, 'pages' | 'downloads'> {
  const history = `from=${days[0]}&to=${lastDay}`;
  const pages = new Map(PAGES.map((path) => [path, path]));
  for (const by of ['team', 'cluster']) pages.set(`/cost?by=${by}, 13 months`, `/cost?by=${by}&${history}`);
  if (findingKey) pages.set('A finding', `/findings/${findingKey}`);
  for (const [name, kind, prefix] of [
    ['A cluster', 'all-purpose', 'cluster'],
    ['A warehouse', 'warehouse', 'warehouse'],
  ] as const) {
    const its = workloads.find((workload) => workload.kind === kind);
    if (its) pages.set(name, `/workloads/${prefix}.${its.workspaceId}.${its.id}`);
  }
  const downloads = new Map([
    ['Download of cost by cluster, 13 months', `/download/cost.csv?by=cluster&${history}`],
    ['Download of FOCUS, a week', `/download/focus.csv?from=${days.at(-7)}&to=${lastDay}`],
  ]);
  return { pages, downloads };
}
