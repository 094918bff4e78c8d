// What stays of a submitted run's name from one run to the next.

const UUID = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/gi;
const LONG_NUMBER = /\d{4,}/g;
const TIME = String.raw`(?:[T _-]\d\d(?:[:_-]?\d\d){0,2}(?:\.\d+)?(?:Z|\+\d\d[:_]?\d\d)?)?(?!\d)`;
const [YEAR, MONTH, DAY] = [String.raw`(?:19|20)\d\d`, '(?:0[1-9]|1[0-2])', String.raw`(?:0[1-9]|[12]\d|3[01])`];

const LIKE_A_DATE = String.raw`\d{4}[-_/]?\d\d[-_/]?\d\d${TIME}`;
const LIKE_A_HASH = /(?<![a-z0-9])(?=[a-f]*\d)[0-9a-f]{8,}(?![a-z0-9])/gi;
const MAY_VARY = [UUID, new RegExp(String.raw`(?<!\d)\d*?${LIKE_A_DATE}`, 'g'), LIKE_A_HASH, LONG_NUMBER];
/** Released keys are made from what these leave, so they must not change. */
const LEFT_OUT_OF_KEYS = [UUID, new RegExp(LIKE_A_DATE, 'g'), LIKE_A_HASH, LONG_NUMBER];

const DATES = [
  `${YEAR}[-_/]?${MONTH}[-_/]?${DAY}`,
  `(?:${DAY}${MONTH}|${MONTH}${DAY})${YEAR}`,
  String.raw`20[1-3]\d${MONTH}`,
  // Six digits pass for a date only before a time of day.
  String.raw`\d\d${MONTH}\d\d(?=[T _-](?:[01]\d|2[0-3])[0-5]\d)`,
];
const HASH = /(?<![a-z0-9])(?=[a-f]*\d)(?=\d*[a-f])[0-9a-f]{8,}(?![a-z0-9])/gi;
const EPOCH = /(?<!\d)1[5-9]\d{8}(?:\d{3})?(?!\d)/g;

/** These go however many runs share them. */
export const STAMPS = [UUID, HASH, new RegExp(String.raw`(?<!\d)(?:${DATES.join('|')})${TIME}`, 'g'), EPOCH];

/** Without all that may be a date or an id. Short numbers stay, since `stage_1` and `stage_2` are different work. */
export function runNameStem(runName: string): string {
  return tidied(without(MAY_VARY, runName));
}

/** The stem, but for the first digits of a number of nine to eleven, which stay. */
export function keyStem(runName: string): string {
  return tidied(without(LEFT_OUT_OF_KEYS, runName));
}

/** Without its dates, hashes and the like, if it then has long numbers. Only other runs can tell whether they are ids. */
export function numberedName(runName: string): string | null {
  const name = without(STAMPS, runName);
  return name.search(LONG_NUMBER) >= 0 ? name : null;
}

export function numbersIn(numbered: string | null): string[] {
  return numbered?.match(LONG_NUMBER) ?? [];
}

/** `kept` has a place for each of `numbersIn`, which is empty for one that goes. */
export function nameWithNumbers(numbered: string, kept: string[]): string {
  let place = 0;
  return tidied(numbered.replace(LONG_NUMBER, () => kept[place++] ?? ''));
}

export function hasUuid(runName: string): boolean {
  return runName.search(UUID) >= 0;
}

export function hasStamp(runName: string): boolean {
  return STAMPS.some((stamp) => runName.search(stamp) >= 0);
}

function without(parts: RegExp[], runName: string): string {
  return parts.reduce((name, part) => name.replace(part, ''), runName);
}

function tidied(name: string): string {
  return name.replace(/([-_. :/])[-_. :/]+/g, '$1').replace(/^[-_. :/]|[-_. :/]$/g, '') || 'submitted runs';
}
