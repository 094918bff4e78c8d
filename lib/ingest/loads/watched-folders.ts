import type { Environment } from '@/lib/base/settings/paths';

/** What others deliver to a folder: the setting that names it, and the flag with which `import` looks at it once. */
export const WATCHED = {
  logs: { setting: 'BRICKWATCH_EVENT_LOGS', flag: '--new-logs', noun: 'event log' },
  bills: { setting: 'BRICKWATCH_CLOUD_BILLS', flag: '--new-bills', noun: 'cloud bill' },
};

export type WatchedKind = keyof typeof WATCHED;

export function watchedFolders(env: Environment): { kind: WatchedKind; folder: string }[] {
  return (Object.keys(WATCHED) as WatchedKind[]).flatMap((kind) => {
    const folder = env[WATCHED[kind].setting]?.trim();
    return folder ? { kind, folder } : [];
  });
}
