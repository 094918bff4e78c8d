// Long lists of like objects, as JSON that says each field's name once, and once a value that they all share.

type PackedValues = { same?: unknown } | { each: unknown[] } | { fields: [name: string, PackedValues][] };

export interface PackedList {
  length: number;
  values: PackedValues;
}

type Fields = Record<string, unknown>;

export function packList(items: unknown[]): PackedList {
  return { length: items.length, values: packValues(items) };
}

/** Items may share the objects that they shared before. */
export function unpackList({ length, values }: PackedList): unknown[] {
  if ('each' in values) return values.each;
  if (!('fields' in values)) return new Array<unknown>(length).fill(values.same);
  const shared = Object.fromEntries(values.fields.map(([name, own]) => [name, 'same' in own ? own.same : undefined]));
  const items = Array.from({ length }, (): Fields => ({ ...shared }));
  for (const [name, own] of values.fields.filter(([, its]) => !('same' in its))) {
    const column = unpackList({ length, values: own });
    items.forEach((item, at) => (item[name] = column[at]));
  }
  return items;
}

function packValues(values: unknown[]): PackedValues {
  const [first] = values;
  if (values.every((value) => value === first)) return { same: first };
  if (!hasFields(first)) return { each: values };
  const names = Object.keys(first);
  const isAlike = (value: unknown): boolean => {
    const own = hasFields(value) ? Object.keys(value) : null;
    return own?.length === names.length && own.every((name, at) => name === names[at]);
  };
  if (!values.every(isAlike)) return { each: values };
  return { fields: names.map((name) => [name, packValues(values.map((value) => (value as Fields)[name]))]) };
}

function hasFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
