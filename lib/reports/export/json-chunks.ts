const ITEMS_PER_CHUNK = 200;

/** An answer whose list may be made as it is written. */
export type WithIterable<Answer extends Record<Field, unknown[]>, Field extends keyof Answer> = Omit<Answer, Field> &
  Record<Field, Iterable<Answer[Field][number]>>;

/**
 * The text of `JSON.stringify` in parts, so that a long answer is never held whole. A field of the answer may be any
 * iterable, and is then a list. With an indent, each part but the last ends a line.
 */
export function* jsonChunks(answer: object, indent: 0 | 2 = 0): Generator<string> {
  const fields = Object.entries(answer).filter(([, value]) => value !== undefined);
  if (Array.isArray(answer) || fields.length === 0) return yield JSON.stringify(answer, null, indent);
  const [newLine, pad] = indent ? ['\n', '  '] : ['', ''];
  const asField = (name: string, value: unknown) =>
    JSON.stringify({ [name]: value }, null, indent).slice(`{${newLine}`.length, -`${newLine}}`.length);
  let text = `{${newLine}`;
  for (const [place, [name, value]] of fields.entries()) {
    if (place > 0) text += `,${newLine}`;
    if (!isIterable(value)) {
      text += asField(name, value);
      continue;
    }
    const start = asField(name, []).slice(0, -1);
    const end = `${newLine}${pad}]`;
    let begun = false;
    for (const items of batchesOf(value)) {
      if (begun) yield `${text},${newLine}`;
      text = (begun ? '' : text) + asField(name, items).slice(begun ? (start + newLine).length : 0, -end.length);
      begun = true;
    }
    text += begun ? end : `${start}]`;
  }
  yield `${text}${newLine}}`;
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

function* batchesOf(items: Iterable<unknown>): Generator<unknown[]> {
  let batch = [];
  for (const item of items) {
    if (batch.push(item) < ITEMS_PER_CHUNK) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
