import { posix } from 'node:path';
import { isScalar, isSeq, type Node } from 'yaml';
import { Doubt } from '../code/doubt';
import type { Sources } from '../code/sources';
import { escapedForPattern } from '../code/text';
import { spotOf, topsOf, unaliased, within, type BundleScope } from './nodes';

/** A bundle's own file and those that it includes, in the order in which it reads them. */
export function bundleFiles(sources: Sources, main: string): Pick<BundleScope, 'files' | 'missed'> {
  const { paths, root } = sources.folder;
  const files = new Set([main]);
  let missed: Doubt | null = null;
  for (const list of within(topsOf({ sources, files: [main] }), 'include').map(unaliased)) {
    for (const node of isSeq(list.node) ? (list.node.items as Node[]) : []) {
      const entry = isScalar(node) ? String(node.value) : '';
      const steps = posix.normalize(entry).split('/');
      const up = steps.filter((step) => step === '..');
      const base = posix.join(posix.dirname(main), ...up);
      if (posix.isAbsolute(entry) || base.startsWith('..') || !`${base}/`.startsWith(root)) {
        missed = new Doubt('the include leaves the folder, and is not followed', spotOf({ ...list, node }));
        continue;
      }
      const patterns = [
        ...(base === '.' ? [] : base.split('/')).map(escapedForPattern),
        ...steps.slice(up.length).map(patternOf),
      ];
      for (const path of paths) {
        const parts = path.split('/');
        if (parts.length > patterns.length || !parts.every((part, depth) => matches(patterns[depth] ?? '', part)))
          continue;
        if (parts.length === patterns.length) {
          if (/\.(ya?ml|json)$/.test(path)) files.add(path);
        } else if (sources.folder.isLink(path)) {
          missed = new Doubt(
            `the include goes through the link ${path}, which is not followed`,
            spotOf({ ...list, node }),
          );
        }
      }
    }
  }
  return { files: [...files], missed };
}

/** As in Go's `filepath.Glob`, where `**` is one folder deep like `*`. */
function patternOf(step: string): string {
  return step.replace(/\*+|\?|\[\^?[\w.-]+\]|[^*?]/g, (part) => {
    if (part.startsWith('*')) return '.*';
    return part === '?' ? '.' : part.length > 1 ? part : escapedForPattern(part);
  });
}

function matches(pattern: string, name: string): boolean {
  try {
    return new RegExp(`^${pattern}$`, 's').test(name);
  } catch {
    // A range such as [z-a].
    return false;
  }
}
