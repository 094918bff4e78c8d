import { posix } from 'node:path';
import { isProductionName, type Environment } from '../code/definition';
import type { Spot } from '../code/doubt';
import type { StateResource } from '../code/state';
import type { Root } from './values';

const READ_UNASKED = /(^terraform|\.auto)\.tfvars(\.json)?$/;
export const OVERRIDE = /(^|[/_])override\.tf$/;

export interface Project {
  folder: string;
  root: Root;
  environment: Environment | null;
  /** One for each Terraform workspace whose state is local. */
  states: StateResource[][];
  /** Where it is called as a module. */
  caller: Spot | null;
}

/** A file of variables that is named for an environment, such as `prod.tfvars`, stands for one deployment of the folder. */
export function environmentsOf(
  folder: string,
  files: string[],
  namesIn: (path: string) => string[],
): (Omit<Root, 'parse' | 'code'> & Pick<Project, 'environment'>)[] {
  const isUnasked = (path: string): boolean =>
    posix.dirname(path) === folder && READ_UNASKED.test(posix.basename(path));
  const isAuto = (path: string): number => Number(path.includes('.auto.'));
  const unasked = files.filter(isUnasked).sort((a, b) => isAuto(a) - isAuto(b));
  const others = files
    .filter((path) => !isUnasked(path) && !/\b(example|sample|template)s?\b/.test(posix.basename(path)))
    .map((path) => ({ path, production: isProductionName(posix.relative(folder, path)) }));
  const optionalFiles = others.filter(({ production }) => production === null).map(({ path }) => path);
  const named = others.flatMap(({ path, production }) =>
    production === null
      ? []
      : { environment: { name: path, mayBeProduction: production }, variableFiles: [...unasked, path], optionalFiles },
  );
  // Files that set the very same variables, such as `eu.tfvars` and `us.tfvars`, are not given to one run.
  const [names, otherNames] = new Set(optionalFiles.map((path) => namesIn(path).sort().join()));
  if (named.length === 0 && optionalFiles.length > 1 && names && otherNames === undefined) {
    return optionalFiles.map((path) => ({
      environment: { name: path, mayBeProduction: true },
      variableFiles: [...unasked, path],
      optionalFiles: [],
    }));
  }
  if (named.some(({ environment }) => environment.mayBeProduction)) return named;
  // Production may be what runs without a file of its own.
  const plain = named.length > 0 ? { name: 'a run without a file of variables', mayBeProduction: true } : null;
  return [...named, { environment: plain, variableFiles: unasked, optionalFiles }];
}
