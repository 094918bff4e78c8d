// Who and what sent an hour's statements, in a bounded number of rows.
import { sum } from '@/lib/base/collections';
import type { CallerUse } from '@/lib/model/query-records';
import type { Tags } from '@/lib/model/records';
import { Foremost, Sums } from './crowd';
import { addHourly, joinSpells } from './hour-sums';
import { hasOwnTag, OWN_TAG } from './own-statements';

export const DBT_MODEL_TAG = '@@dbt_model_name';

const CALLERS_PER_HOUR = 100;
/** In a crowded hour, a tag with more values than this tells statements apart, not callers. */
const VALUES_PER_TAG = 25;
const TAGS_PER_CALLER = 20;
/** A longer one is left out whole, since an address that was cut short could not be found and erased. */
const LONGEST_TAG = 256;
/** A UUID or a time of day, such as the id of a request or a run. */
export const NEVER_AGAIN = {
  uuid: String.raw`[\da-fA-F]{8}(?:-?[\da-fA-F]{4}){3}-?[\da-fA-F]{12}`,
  time: String.raw`\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d`,
};
const PASSING = new RegExp(`^${NEVER_AGAIN.uuid}$|${NEVER_AGAIN.time}`);

/** The tags of a statement that can name its caller. */
export function lastingTags(tags: Tags): Tags {
  if (hasOwnTag(tags)) return { [OWN_TAG.key]: OWN_TAG.value };
  const lasting = Object.entries(tags).filter(
    ([key, value]) => key.length + value.length <= LONGEST_TAG && !PASSING.test(value),
  );
  return Object.fromEntries(lasting.filter(([key], index) => index < TAGS_PER_CALLER || key === DBT_MODEL_TAG));
}

export function callerSums(): Sums<CallerUse> {
  return new Sums(keyOf, addUses);
}

/** Brickwatch and the largest callers, then the others as one. */
export function fewCallers(callers: Sums<CallerUse>): CallerUse[] {
  const others: CallerUse[] = [];
  const largest = new Foremost<{ use: CallerUse; key: string; own: number; taskMs: number }>(
    CALLERS_PER_HOUR,
    (a, b) => b.own - a.own || b.taskMs - a.taskMs || (a.key < b.key ? -1 : 1),
    ({ use }) => (others[0] = others[0] ? addUses(others[0], use) : use),
  );
  for (const use of callers.hasMoreThan(CALLERS_PER_HOUR) ? withoutCrowdingTags(callers) : callers.values()) {
    largest.add({ use, key: keyOf(use), own: Number(hasOwnTag(use.tags)), taskMs: sum(use.taskMs, Number) });
  }
  const named = largest.finish().map(({ use }) => use);
  const nobody = { user: null, source: null, client: null, tags: {}, others: true } as const;
  return [...named, ...others.map((use) => ({ ...use, ...nobody }))];
}

function* withoutCrowdingTags(callers: Sums<CallerUse>): Generator<CallerUse> {
  const valuesOf = new Map<string, string[]>();
  for (const { tags } of callers.values()) {
    for (const [key, value] of Object.entries(tags)) {
      const values = valuesOf.get(key);
      if (!values) valuesOf.set(key, [value]);
      else if (values.length <= VALUES_PER_TAG && !values.includes(value)) values.push(value);
    }
  }
  const isCrowding = (key: string): boolean =>
    key !== DBT_MODEL_TAG && (valuesOf.get(key) ?? []).length > VALUES_PER_TAG;
  const merged = callerSums();
  try {
    for (const use of callers.values()) {
      const kept = Object.entries(use.tags).filter(([key]) => hasOwnTag(use.tags) || !isCrowding(key));
      merged.add({ ...use, tags: Object.fromEntries(kept) });
    }
    yield* merged.values();
  } finally {
    merged.close();
  }
}

function keyOf({ user, source, client, tags }: CallerUse): string {
  return JSON.stringify([user, source, client, tags]);
}

function addUses(a: CallerUse, b: CallerUse): CallerUse {
  return {
    ...a,
    runs: a.runs + b.runs,
    taskMs: addHourly(a.taskMs, b.taskMs),
    busy: joinSpells([...a.busy, ...b.busy]),
  };
}
