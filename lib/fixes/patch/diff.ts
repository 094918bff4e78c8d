import { structuredPatch } from 'diff';

/** One file's part of a diff that `git apply` takes. */
export function fileDiff(path: string, before: string, after: string): string {
  const [a, b] = [gitPath(`a/${path}`), gitPath(`b/${path}`)];
  // Git ends a name that holds a space with a tab.
  const end = path.includes(' ') ? '\t' : '';
  const hunks = structuredPatch(a, b, before, after, '', '', { context: 3 }).hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]);
  return [`diff --git ${a} ${b}`, `--- ${a}${end}`, `+++ ${b}${end}`, ...hunks, ''].join('\n');
}

function gitPath(path: string): string {
  const escaped = path.replace(/["\\\p{Cc}]/gu, (character) =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(''),
  );
  return escaped === path ? path : `"${escaped}"`;
}
