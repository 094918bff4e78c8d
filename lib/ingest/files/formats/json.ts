import { z } from 'zod';
import { quote } from '../../rows/row';
import { isKnownColumn } from './columns';
import { peek } from './input-file';
import { readJsonValues, type JsonObject } from './json-values';
import { LIMITS, tooManyColumns } from './limits';
import { Refusal } from './refusal';
import { isResource, isRestAnswer, restSheet } from './rest-answers';
import type { ReadOptions, Sheet, SheetRow } from './sheet';

const statementSchema = z.object({
  manifest: z.object({
    schema: z.object({ columns: z.array(z.object({ name: z.string(), position: z.coerce.number().optional() })) }),
    total_row_count: z.coerce.number().optional(),
    truncated: z.boolean().nullish(),
  }),
  result: z
    .object({ data_array: z.array(z.array(z.unknown())).optional(), external_links: z.unknown().optional() })
    .optional(),
});

/** JSON Lines, an array of rows, an object with such an array for each table, or responses of the Statement API. */
export async function* readJson(
  name: string,
  text: AsyncIterable<string>,
  options: ReadOptions,
): AsyncGenerator<Sheet> {
  const { head, all } = await peek(readJsonValues(name, text), 1);
  const first = head.flat()[0];
  if (!first) return options.notice(`${name}: it has no rows.`);
  if ('manifest' in first || ('statement_id' in first && 'status' in first)) {
    for await (const responses of all) for (const response of responses) yield statementSheet(name, response, options);
    return;
  }
  const lists = listsOfRows(first);
  if (lists.length > 1) {
    for await (const objects of all) for (const object of objects) yield* sheetsOfLists(name, object);
  } else if (isRestAnswer(first)) yield restSheet(name, all);
  else yield objectSheet(name, all, lists[0]);
}

function* sheetsOfLists(file: string, object: JsonObject): Generator<Sheet> {
  for (const key of Object.keys(object).filter((key) => holdsObjects(object[key]))) {
    const [name, own] = [`${file}, list ${quote(key)}`, { [key]: object[key] }];
    yield isRestAnswer(own) ? restSheet(name, [[own]]) : objectSheet(name, [[own]], key);
  }
}

/** With a `wrapper`, each object is a page that holds its rows under that key. */
function objectSheet(
  name: string,
  all: AsyncIterable<JsonObject[]> | JsonObject[][],
  wrapper: string | undefined,
): Sheet {
  const columns: string[] = [];
  const indexes = new Map<string, number>();
  let number = 0;
  const rowOf = (object: unknown): SheetRow => {
    number += 1;
    if (!isObject(object))
      throw new Refusal({ file: name, row: number }, 'it is not a JSON object. Export the table again.');
    const values: unknown[] = [];
    for (const key in object) {
      let index = indexes.get(key);
      if (index === undefined) indexes.set(key, (index = columns.push(key) - 1));
      values[index] = object[key];
    }
    if (columns.length > LIMITS.columns) throw tooManyColumns(name);
    return { number, values };
  };
  async function* batches(): AsyncGenerator<SheetRow[]> {
    for await (const objects of all)
      yield (wrapper ? objects.flatMap((page) => page[wrapper] ?? []) : objects).map(rowOf);
  }
  return { name, columns, batches: batches() };
}

/** The keys under which an object that is no row or resource itself holds rows, as in `{"data": [...]}`. */
function listsOfRows(object: JsonObject): string[] {
  const keys = Object.keys(object).slice(0, LIMITS.columns);
  const lists = keys.filter((key) => holdsObjects(object[key]));
  const others = keys.filter((key) => !lists.includes(key));
  return others.filter(isKnownColumn).length < 2 && !isResource(object) ? lists : [];
}

function holdsObjects(value: unknown): boolean {
  return Array.isArray(value) && isObject(value[0]);
}

function statementSheet(name: string, response: JsonObject, { notice }: ReadOptions): Sheet {
  const { data } = statementSchema.safeParse(response);
  if (!data || data.result?.external_links) {
    throw new Refusal(
      { file: name },
      'this Statement API response is incomplete or holds no rows. Save one whose state is SUCCEEDED, with disposition INLINE and format JSON_ARRAY.',
    );
  }
  const { schema, total_row_count: total = 0, truncated } = data.manifest;
  const rows = data.result?.data_array ?? [];
  if (truncated || total > rows.length) {
    notice(
      `${name}: the response holds only part of its result, so it is cut off and totals may be too low. Export fewer days at a time.`,
    );
  }
  const columns = schema.columns.sort((a, b) => (a.position ?? 0) - (b.position ?? 0)).map((column) => column.name);
  return { name, columns, fixedWidth: true, batches: [rows.map((values, index) => ({ number: index + 1, values }))] };
}

function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
