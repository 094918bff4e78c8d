import { groupBy } from '@/lib/base/collections';
import { quote } from '../rows/row';
import { MASKED_ID } from '../tables/usage';
import { Refusal } from './formats/refusal';

const BLANKED = /^0[-0]+$|\*{3}/;
const UUID = /^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/i;
/** Exports that were joined end to end may hold two copies of a record, one of them rounded or with fewer fields. */
const MOST_COPIES = 2;

export interface IdentifiedRow {
  id: string;
  isCorrection: boolean;
  /** The same for a row that is repeated, or paired with another price. */
  usage: string;
}

/**
 * Not where a word stands in for them, or stars for a part of each. However a mask is spelt, it shows by standing on
 * rows of different usage. Only a correction may share the id of another row. Throws where only some are masked.
 */
export function areRecordIds(file: string, rows: IdentifiedRow[]): boolean {
  if (rows.every(({ id }) => id.length < 100 && (MASKED_ID.test(id) || BLANKED.test(id)))) return false;
  const byId = groupBy(rows, ({ id }) => id);
  const masks = [...byId].flatMap(([id, own]) => {
    const records = new Set(own.flatMap(({ isCorrection, usage }) => (isCorrection ? [] : usage)));
    return records.size > (byId.size === 1 && !UUID.test(id) ? 1 : MOST_COPIES) ? id : [];
  });
  if (masks.length === byId.size) return false;
  const mask = masks.find((id) => id !== '');
  if (mask === undefined) return true;
  throw new Refusal(
    { file },
    `the record_id ${quote(mask)} stands on rows of different usage, so it masks the id of some rows only. Export the ids as they are, or leave that column out.`,
  );
}
