import { parseJsonText } from '../../rows/json-text';

export type TagPair = [key: string, value: string];

/**
 * Reads tags as the clouds and their tools write them: a JSON object, one without its braces, a list of `{key, value}`
 * or of pairs, any of these as Python prints it, or Athena's `{a=b, c=d}`. Null for anything else.
 */
export function pairsIn(text: string): TagPair[] | null {
  if (text === '') return [];
  const parsed = parsedOrNull(/^[[{]/.test(text) ? text : `{${text}}`) ?? parsedOrNull(text);
  if (typeof parsed === 'string' && parsed.length < text.length) return pairsIn(parsed);
  if (typeof parsed !== 'object' || parsed === null) return /^\{[^"]+=.*\}$/s.test(text) ? athenaPairsIn(text) : null;
  const entries = Array.isArray(parsed)
    ? parsed.map((entry: unknown[] | { key?: unknown; value?: unknown } | null) =>
        Array.isArray(entry) ? entry : [entry?.key, entry?.value],
      )
    : Object.entries(parsed);
  const pairs: TagPair[] = [];
  for (const [key, value] of entries) {
    if (typeof key !== 'string') return null;
    if (typeof value !== 'object' && value !== undefined) pairs.push([key, String(value)]);
  }
  return pairs;
}

function parsedOrNull(text: string): unknown {
  try {
    return parseJsonText(text);
  } catch {
    return null;
  }
}

function athenaPairsIn(text: string): TagPair[] {
  return text
    .slice(1, -1)
    .split(/, (?=[^,=]+=)/)
    .map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]);
}
