import type { ZodType } from 'zod';
import { StaleEdit } from '../errors';

/** A setting that is kept in the store. Each subject defines its own, beside the code that uses it. */
export interface StoredSetting<Value> {
  key: string;
  schema: ZodType<Value>;
  fallback: Value;
}

/** A form names an entry by its content, not its place, since someone else may have changed the list meanwhile. */
export function identityOf(entry: object): string {
  return JSON.stringify(entry);
}

export function placeOf(list: object[], identity: string): number {
  const place = list.findIndex((entry) => identityOf(entry) === identity);
  if (place < 0) throw new StaleEdit();
  return place;
}

export function without<Entry extends object>(list: Entry[], identity: string): Entry[] {
  return list.toSpliced(placeOf(list, identity), 1);
}

export function movedUp<Entry extends object>(list: Entry[], identity: string): Entry[] {
  const place = placeOf(list, identity);
  return list.toSpliced(place, 1).toSpliced(Math.max(0, place - 1), 0, list[place] as Entry);
}
