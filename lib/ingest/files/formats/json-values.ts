import { formatBytes } from '@/lib/base/format';
import { DEEPEST_NESTING, parseJsonText } from '../../rows/json-text';
import { quote } from '../../rows/row';
import { LIMITS } from './limits';
import { Refusal } from './refusal';

export type JsonObject = Record<string, unknown>;

const [QUOTE, BACKSLASH, OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = Buffer.from('"\\{}[]');
const [BACKTICK, LINE_FEED, RETURN] = Buffer.from('`\n\r');
/** Besides white space and commas: a byte-order mark where files were joined, and the end-of-file mark of DOS. */
const BETWEEN_VALUES = new Set([...' \t\r\n,\uFEFF\x1A'].map((letter) => letter.charCodeAt(0)));

/** The objects in JSON Lines, or in an array of any length, a chunk's worth at a time. */
export async function* readJsonValues(file: string, text: AsyncIterable<string>): AsyncGenerator<JsonObject[]> {
  let count = 0;
  const refuse = (problem: string): Refusal => new Refusal({ file, row: count + 1 }, problem);
  const parse = (json: string): JsonObject => {
    try {
      return parseJsonText(json) as JsonObject;
    } catch {
      throw refuse(`the record that starts ${quote(json)} is not valid JSON. Export the table again.`);
    }
  };
  let [depth, inArray, inString, escaped, pending] = [0, false, false, false, ''];
  let inFence = false;
  for await (const chunk of text) {
    const objects: JsonObject[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at += 1) {
      const code = chunk.charCodeAt(at);
      if (inString) {
        if (escaped) escaped = false;
        else if (code === BACKSLASH) escaped = true;
        else if (code === QUOTE) inString = false;
      } else if (depth === 0) {
        // The line of a Markdown fence may name a language.
        if (inFence || code === BACKTICK) inFence = code !== LINE_FEED && code !== RETURN;
        else if (code === OPEN_OBJECT) [depth, start] = [1, at];
        else if (code === (inArray ? CLOSE_ARRAY : OPEN_ARRAY)) inArray = !inArray;
        else if (!BETWEEN_VALUES.has(code)) {
          throw refuse(
            `${quote(chunk.slice(at, at + 20))} is not a JSON object. Export the rows with their column names.`,
          );
        }
      } else if (code === QUOTE) inString = true;
      else if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
        if ((depth += 1) > DEEPEST_NESTING)
          throw refuse(`it nests over ${DEEPEST_NESTING} levels deep. Export the table again.`);
      } else if ((code === CLOSE_OBJECT || code === CLOSE_ARRAY) && (depth -= 1) === 0) {
        objects.push(parse(pending + chunk.slice(start, at + 1)));
        pending = '';
        count += 1;
      }
    }
    if (depth > 0) pending += chunk.slice(start);
    if (pending.length > LIMITS.jsonValueBytes) {
      throw refuse(
        `one JSON object is over the limit of ${formatBytes(LIMITS.jsonValueBytes)}. Export the rows as JSON Lines.`,
      );
    }
    yield objects;
  }
  if (depth > 0 || inArray)
    throw refuse('the JSON does not end, so the file is damaged or cut short. Download it again.');
}
