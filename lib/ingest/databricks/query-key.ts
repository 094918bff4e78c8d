// Spark SQL cannot work out a shape, but it can tell which statements surely have the same one. `shapeOf` then needs
// one text of each, and stays the only thing that decides what is stored.
import { LONGEST_TEXT } from '../queries/shape';

const r = String.raw;

/** What `String.trim` takes away. */
const LEADING_SPACE = r`^[\t-\r \xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff]+`;

/** As `shapeOf` reads them. `*+` keeps Java from using its stack for each character. */
const VALUE = [
  r`[rR]\x27[^\x27]*\x27?`,
  r`[rR]\x22[^\x22]*\x22?`,
  r`[xX]?\x27(?:[^\x27\\]+|\\.?)*+\x27?`,
  r`\x22(?:[^\x22\\]+|\\.?)*+\x22?`,
  r`\.?\d(?:[eE][+-]\d|[\w.\u017f\u212a])*+`,
].join('|');
const VALUES = r`(?:${VALUE})(?: ?, ?(?:${VALUE}))*+`;
/** Only the mark that opens it is kept. */
const COMMENT = r`(--)(?:\\\r?\n|[^\n])*+|(/\*)(?:[^*]*[^*/])?\*/`;
/** After a comment that may nest, a dollar sign, or a foreign word that touches a value, all the rest is kept as it is. */
const KEPT = [
  r`[A-Za-z_]\w*`,
  r`\x60[^\x60]*\x60?`,
  r`(?:/\*|\x24).*`,
  r`[^\x00-\x7f](?:[\w.]|[^\x00-\x7f])*+(?:[\x22\x24\x27+-].*)?`,
].join('|');
const TOKEN = `(?s)${VALUES}|${COMMENT}|(${KEPT})`;

/** The part of a statement's text that its shape can depend on. */
export function cutText(text: string): string {
  return `substr(regexp_replace(COALESCE(${text}, ''), ${literal(LEADING_SPACE)}, ''), 1, ${LONGEST_TEXT})`;
}

/** Of a cut text. One of more bytes may be cut shorter still by `shapeOf`, so it shares its key only with its like. */
export function textKey(cut: string): string {
  const withoutValues = `regexp_replace(${cut}, ${literal(TOKEN)}, '"$3"$1$2')`;
  const form = `CASE WHEN octet_length(${cut}) <= ${LONGEST_TEXT} THEN concat('a', ${withoutValues}) ELSE concat('b', ${cut}) END`;
  return `substr(sha2(${form}, 256), 1, 16)`;
}

export function literal(pattern: string): string {
  return `'${pattern.replaceAll('\\', '\\\\')}'`;
}
