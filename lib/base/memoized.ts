const USUAL_ENTRIES = 1000;
const LONGEST_TEXT = 4000;
/** What is parsed from a long text, such as 40 tags, takes several times its size. */
const MOST_CHARACTERS = 4_000_000;

/** Neighbouring rows repeat their times, tags and structs. The results are shared, so they must not be changed. */
export function memoized<Result>(
  parse: (text: string) => Result,
  mostEntries = USUAL_ENTRIES,
): (text: string) => Result {
  let results = new Map<string, Result>();
  let characters = 0;
  return (text) => {
    let result = results.get(text);
    if (result !== undefined) return result;
    if (text.length > LONGEST_TEXT) return parse(text);
    const copy = copyOf(text);
    result = parse(copy);
    // A new map, since a cleared one links to its successor, which makes V8 keep every later entry until a full collection.
    if (results.size >= mostEntries || characters >= MOST_CHARACTERS) [results, characters] = [new Map(), 0];
    characters += copy.length;
    results.set(copy, result);
    return result;
  };
}

/** For text that is kept: a part of a string holds the whole of it, such as a very large row, in memory. */
export function copyOf(text: string): string {
  return ` ${text}`.slice(1);
}
