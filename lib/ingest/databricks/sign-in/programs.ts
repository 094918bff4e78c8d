import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import type { Environment } from '@/lib/base/settings/paths';

/** The file behind a program's name or path, if it can be run. */
export function findProgram(name: string, env: Environment): string | undefined {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const places = basename(name) === name ? folders.map((folder) => join(folder, name)) : [name];
  return places.flatMap((place) => [place, `${place}.exe`]).find(canRun);
}

function canRun(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
