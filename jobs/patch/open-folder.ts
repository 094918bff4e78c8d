import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { UserError } from '@/lib/base/errors';
import { formatNumber } from '@/lib/base/format';
import { Doubt } from '@/lib/fixes/patch/code/doubt';
import type { Folder } from '@/lib/fixes/patch/code/sources';

const MOST_ENTRIES = 200_000;
const LARGEST_FILE_MB = 2;
const LARGEST_STATE_MB = 50;

/** Downloads, caches and copies, in which no change belongs. */
const LEFT_OUT = [
  '.git',
  '.terraform',
  '.terragrunt-cache',
  'node_modules',
  '.venv',
  'venv',
  '__pycache__',
  'cdktf.out',
];
const OF_INTEREST = /(\.(tf|tfvars|tfstate|json|ya?ml|sh|ps1|hcl|env)|^(Makefile|Jenkinsfile))$/;

export interface RepositoryFolder extends Folder {
  /** The repository's root on disk, or the folder itself outside a repository. */
  top: string;
}

/** Lists the folder, and reads each file when it is first asked for. It follows no link, and runs nothing. */
export function openFolder(given: string): RepositoryFolder {
  if (!existsSync(given) || !statSync(given).isDirectory()) {
    throw new UserError(`"${given}" is not a folder. Name the folder that holds your Terraform or your bundles.`);
  }
  const folder = realpathSync(given);
  const top = repositoryOf(folder) ?? folder;
  const pathOf = (file: string): string => relative(top, file).split(sep).join('/');
  const paths: string[] = [];
  const links = new Map<string, string>();
  let entries = 0;
  const list = (parent: string): void => {
    for (const entry of entriesOf(parent)) {
      if ((entries += 1) > MOST_ENTRIES) {
        throw new UserError(`"${given}" holds over ${formatNumber(MOST_ENTRIES)} files. Name a folder further down.`);
      }
      const file = join(parent, entry.name);
      if (entry.isSymbolicLink()) links.set(pathOf(file), pathOf(resolve(parent, readlinkSync(file))));
      else if (entry.isFile() && OF_INTEREST.test(entry.name)) paths.push(pathOf(file));
      // A diff to this repository cannot reach into a submodule.
      else if (entry.isDirectory() && !LEFT_OUT.includes(entry.name) && !existsSync(join(file, '.git'))) list(file);
    }
  };
  list(folder);

  const readable = new Set(paths);
  const texts = new Map<string, string | Doubt>();
  const textOf = (path: string): string | Doubt => {
    const doubt = (reason: string): Doubt => new Doubt(reason, { file: path, line: 1 });
    if (links.has(path)) return doubt('the file is a link, and links are not followed');
    return readable.has(path) ? readText(join(top, path), doubt) : doubt('there is no such file');
  };
  return {
    top,
    root: folder === top ? '' : `${pathOf(folder)}/`,
    paths: [...paths, ...links.keys()].sort(),
    read(path) {
      const text = texts.get(path) ?? textOf(path);
      texts.set(path, text);
      if (text instanceof Doubt) throw text;
      return text;
    },
    isLink: (path) => links.has(path),
    linkTo: (path) => [...links].find(([, target]) => `${path}/`.startsWith(`${target}/`))?.[0] ?? null,
    isUntrackedVariables: (path) => path.endsWith('.tfvars') && isLeftOutOfIndex(top, path),
  };
}

/**
 * Git's index holds each path in full and ends it with a zero, before its version 4. Running git instead could run what
 * the repository's settings name. False where it cannot be told, as before any Terraform has been added.
 */
function isLeftOutOfIndex(top: string, path: string): boolean {
  try {
    const index = readFileSync(join(top, '.git/index'));
    return index.readUInt32BE(4) < 4 && index.includes('.tf\0') && !index.includes(`${path}\0`);
  } catch {
    return false;
  }
}

function repositoryOf(folder: string): string | null {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? null : repositoryOf(dirname(folder));
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new UserError(
      `"${folder}" cannot be read (${(error as NodeJS.ErrnoException).code}). Allow that, or name another folder.`,
    );
  }
}

function readText(file: string, doubt: (reason: string) => Doubt): string | Doubt {
  const largest = file.endsWith('.tfstate') ? LARGEST_STATE_MB : LARGEST_FILE_MB;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NOFOLLOW);
    if (fstatSync(descriptor).size > largest * 1e6) return doubt(`the file is larger than ${largest} MB`);
    // The byte order mark stays in the text, so that it is written back.
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(readFileSync(descriptor));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return doubt(
      code === 'ERR_ENCODING_INVALID_ENCODED_DATA' ? 'the file is not UTF-8' : `the file cannot be read (${code})`,
    );
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
