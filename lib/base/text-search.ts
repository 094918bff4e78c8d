export type Matcher = (...fields: (string | null | undefined)[]) => boolean;

/**
 * The one search, behind every filter: each word must be part of some field. Letter case and accents do not count, and
 * hyphens and underscores part words as spaces do.
 */
export function matcherOf(text: string): Matcher {
  const typed = folded(text).trim();
  const words = typed.match(/[^\s_-]+/g) ?? [typed];
  return (...fields) => {
    const all = folded(fields.join('\n'));
    return words.every((word) => all.includes(word));
  };
}

function folded(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}
